// A large model gets sweeps first, which finish it if it mixes fast and else give a start. If it is
// mostly one strong component, Newton steps speed them up. Strategy iteration does the rest.
#include "rmdp/solve/gains.hpp"

#include "rmdp/certify/gain_bounds.hpp"
#include "rmdp/propose/sweeps.hpp"

namespace rmdp {
namespace gains {
namespace {

constexpr std::size_t kBiasSteps = 64;
constexpr double kJudgingTolerance = 1e-6;

bool is_mostly_one_component(const Decomposition& order) {
  return order.largest_component() > order.positions() / 8;
}

Strategies<double> strategies_of(const Decomposition& order, const Sweeps& sweeps) {
  return {{std::vector<double>(order.positions(), (sweeps.low + sweeps.high) / 2),
           order.by_position(sweeps.vector)},
          order.by_position(sweeps.options)};
}

template <class To, class From>
Strategies<To> converted(const Strategies<From>& start) {
  return {start.potential.template converted<To>(), start.options};
}

/// The values up to a constant. Centring halves the entries, and with them their rounding.
template <class T>
std::vector<T> one_vector(const Potential<T>& potential, const T& leak) {
  std::vector<T> v = potential.bias;
  for (Index s = 0; s < v.size() && !is_zero(leak); ++s)
    v[s] += (potential.gain[s] - potential.gain[0]) / leak;
  const T centre = (least(v) + greatest(v)) / T(2);
  return shifted(std::move(v), -centre);
}

template <class T>
std::optional<Enclosure<T>> narrower(std::optional<Enclosure<T>> a, std::optional<Enclosure<T>> b) {
  return !a || (b && b->width() < a->width()) ? std::move(b) : std::move(a);
}

}  // namespace

/// Strategy iteration on every component. It keeps references to its arguments.
template <class T>
struct Game {
  Game(const Decomposition& order, const Equation<T>& equation, std::optional<Strategies<T>> start)
      : mdp(order.lower<T>()),
        iteration(mdp, start ? start->potential : settled_gains<T>(order), equation) {
    if (start) iteration.start_from(std::move(*start));
  }

  [[nodiscard]] bool fits() const { return is_finite(mdp.magnitude * T(16)); }

  bool solve(const Decomposition& order) {
    bool solved = true;
    for (Index c = 0; c < order.components(); ++c)
      solved = iteration.solve(order.component(c)) && solved;
    return solved;
  }

  [[nodiscard]] std::optional<Strategies<T>> strategies() {
    const Potential<T>& found = iteration.potential();
    if (!all_finite(found.gain) || !all_finite(found.bias)) return std::nullopt;
    return Strategies<T>{found, iteration.options()};
  }

  Mdp<T> mdp;
  StrategyIteration<T> iteration;
};

}  // namespace gains

const Decomposition& GainMethod::order() { return order_ ? *order_ : order_.emplace(posed_); }

template <class T>
std::optional<Enclosure<T>> GainMethod::enclose(const Rational& tolerance) {
  using namespace gains;
  if constexpr (std::is_same_v<T, double>) {
    const Problem& problem = posed_.problem();
    // A little under the width that Enclosure::meets allows, which has the last word.
    const double aim = 0.99 * kWidthShare * to_double(tolerance);
    if (auto sweeps = posed_.states() > kWorthSweeping
                          ? iterate_sweeps(posed_.model(), problem, aim, std::move(swept_),
                                           [&] { return is_mostly_one_component(order()); })
                          : std::nullopt) {
      swept_ = sweeps->vector;
      std::optional<Enclosure<T>> found =
          Enclosure<T>{posed_.objective(), {.bias = swept_},      std::nullopt,
                       sweeps->options,    Rational(sweeps->low), Rational(sweeps->high)};
      const auto is_enough = [&] {
        return found->meets(tolerance, problem.relative) || Deadline::expired();
      };
      if (is_enough()) return found;
      const bool at_floor = sweeps->end == Sweeps::End::floor;
      if (at_floor) {
        const Mdp<T> mdp = lower<T>(posed_, 0, posed_.states());
        found = narrower(std::move(found), enclose_by_residual(mdp, posed_.objective(), swept_));
        if (is_enough()) return found;
      }
      start_ = converted<Rational>(strategies_of(order(), *sweeps));
      return at_floor ? found : narrower(std::move(found), by_iteration<T>(tolerance));
    }
  }
  return by_iteration<T>(tolerance);
}

template <class T>
std::optional<Enclosure<T>> GainMethod::by_iteration(const Rational& tolerance) {
  using namespace gains;
  const Objective& asked = posed_.objective();
  const bool relative = posed_.problem().relative;
  Equation<T> equation{Discounting<T>::of(asked.leak())};
  // The strategies that doubles found are nearly always right, or wrong by less than is asked.
  const bool polishes = std::is_same_v<T, Real> && !relative && posed_.states() > kWorthSweeping;
  if (polishes) equation.least_lead = convert<T>(Rational(tolerance * asked.gain_per_unit() / 4));
  Game<T> game(order(), equation, start_ ? std::optional(converted<T>(*start_)) : std::nullopt);
  if (!game.fits()) return std::nullopt;
  const Potential<T>& potential = game.iteration.potential();
  const auto by_residual = [&] {
    return enclose_by_residual(game.mdp, asked, one_vector(potential, equation.discount.leak));
  };
  if (polishes && start_ && is_mostly_one_component(order())) {
    for (Index c = 0; c < order().components(); ++c) game.iteration.polish(order().component(c), 0);
    if (auto found = by_residual(); found && found->meets(tolerance))
      return by_state(order(), std::move(*found));
  }
  const bool solved = game.solve(order());
  auto found = by_residual();
  const auto is_enough = [&] { return found && found->meets(tolerance, relative); };
  if (is_enough()) return by_state(order(), std::move(found.value()));
  const auto strategies = game.strategies();
  // These bounds say nothing of the bias, so they need an iteration that has settled.
  if (strategies && asked.has_bias() && span(potential.gain) > 0 && solved) {
    Deadline::in_time([&] {
      auto each = enclose_each_gain(order(), game.mdp, game.iteration, tolerance);
      found = narrower(std::move(found), std::move(each));
    });
  }
  if (strategies && !is_enough()) start_ = converted<Rational>(*strategies);
  if (!found) found = enclose_by_residual(game.mdp, asked, std::vector<T>(game.mdp.states()));
  return found ? std::optional(by_state(order(), std::move(*found))) : std::nullopt;
}

/// Where gains tie, only strategy iteration finds the choices that solve the Bellman equation. That
/// can wander where gains are down to noise, and the given options are then kept.
template <class T>
std::vector<T> GainMethod::bias_of(const std::vector<T>& gain, const std::vector<Index>& options) {
  gains::Game<T> game(order(), {},
                      Strategies<T>{{order().by_position(gain), std::vector<T>(gain.size())},
                                    order().by_position(options)});
  for (Index c = 0; c < order().components(); ++c)
    game.iteration.polish(order().component(c), gains::kBiasSteps);
  return order().by_state(game.iteration.potential().bias);
}

std::optional<Strategies<double>> estimate_gains(
    const Decomposition& order, const std::function<void(const Strategies<double>&)>& judge) {
  using namespace gains;
  const PosedModel& posed = order.posed();
  std::optional<Strategies<double>> start;
  const auto sweep = [&](double tolerance, std::vector<double> from) {
    auto sweeps = iterate_sweeps(posed.model(), posed.problem(), tolerance, std::move(from),
                                 [&] { return is_mostly_one_component(order); });
    if (sweeps) start = strategies_of(order, *sweeps);
    return sweeps && sweeps->end != Sweeps::End::slow ? sweeps : std::nullopt;
  };
  // The last digits cost the most, and hardly change the shape of the chain.
  if (posed.states() > kWorthSweeping && order.first_open() == 0) {
    if (auto rough = sweep(kJudgingTolerance, {})) {
      judge(start.value());
      if (sweep(0, std::move(rough->vector))) return start;
    }
  }
  Game<double> game(order, {Discounting<double>::of(posed.objective().leak())}, std::move(start));
  if (!game.fits()) return std::nullopt;
  game.solve(order);
  start = game.strategies();
  if (start) judge(*start);
  return start;
}

template std::optional<Enclosure<double>> GainMethod::enclose(const Rational&);
template std::optional<Enclosure<Real>> GainMethod::enclose(const Rational&);
template std::vector<double> GainMethod::bias_of(const std::vector<double>&,
                                                 const std::vector<Index>&);
template std::vector<Real> GainMethod::bias_of(const std::vector<Real>&, const std::vector<Index>&);

}  // namespace rmdp
