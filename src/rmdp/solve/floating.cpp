// A large model gets sweeps first, which finish it if it mixes fast and else give a start.
// Strategy iteration on the problem itself usually settles in a few steps. Where it cycles, or
// meets a policy whose bias is past the precision, the horizon is raised by stages: a discounted
// problem is well behaved, and its strategies start the next.
#include "rmdp/solve/floating.hpp"

#include "rmdp/linear/exact/forecast.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/greedy_chain.hpp"
#include "rmdp/solve/iteration.hpp"
#include "rmdp/solve/levels.hpp"
#include "rmdp/solve/sweeps.hpp"
#include "rmdp/solve/totals/totals.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/watch.hpp"

namespace rmdp {
namespace {

/// Below this, strategy iteration costs next to nothing and gives all the digits that doubles have.
constexpr Index kWorthSweeping = 64;  // states
constexpr int kSpareGrain = 64;
constexpr std::size_t kBiasSteps = 64;
constexpr int kPolishSteps = 8;
constexpr std::size_t kStageSteps = 10'000;
constexpr double kJudgingTolerance = 1e-6;

/// Shows `accept` each finished iteration, until it takes one or one is as good as this precision
/// allows. Returns the last potential that can be trusted.
template <class T, class Accept>
std::optional<Potential<T>> search(const Mdp<T>& mdp, const T& leak, Potential<T> start,
                                   Accept accept) {
  if (!is_finite(mdp.magnitude * T(16))) return std::nullopt;
  const auto direct_steps = static_cast<std::size_t>(40 + 4 * std::sqrt(mdp.states()));
  const auto finishes = [&](StrategyIteration<T>& iteration, std::size_t steps) {
    const bool stable = iteration.run(leak, steps);
    return accept(iteration, stable) || (stable && iteration.is_sound()) || Watch::expired();
  };
  {
    StrategyIteration<T> direct(mdp, leak, std::move(start));
    // The strategies that doubles found are nearly always right, or wrong by less than is asked.
    const bool polishes = std::is_same_v<T, Real> && mdp.states() > kWorthSweeping;
    for (int step = 0; polishes && step < kPolishSteps && direct.assess(leak); ++step) {
      if (accept(direct, false)) return direct.potential();
      if (direct.run(leak, 1)) break;
    }
    if (finishes(direct, direct_steps)) return direct.potential();
  }
  std::optional<Potential<T>> trusted;
  const T smallest = unit_roundoff<T>() * T(1 << 16);
  T stage = T(0x1p-4);
  StrategyIteration<T> staged(mdp, stage, Potential<T>::zero(mdp.states()));
  for (; stage > leak && stage > smallest; stage *= std::min(stage, T(0x1p-4))) {
    if (!staged.run(stage, kStageSteps) || !staged.is_sound()) break;
    trusted = staged.potential();
    if (leak > 0) continue;
    if (StrategyIteration<T> trial = staged; finishes(trial, direct_steps))
      return trial.potential();
  }
  return leak > 0 && finishes(staged, kStageSteps) ? staged.potential() : trusted;
}

/// The bias that goes with gains that were found as a sum. Their options are a good start, but
/// where gains tie, only strategy iteration finds the choices that solve the Bellman equation. That
/// can wander where gains are down to noise, and the start is then kept.
template <class T>
std::vector<Rational> bias_of(const Mdp<T>& mdp, const std::vector<Index>& options,
                              const std::vector<T>& gain) {
  Potential<T> start{gain, std::vector<T>(gain.size())};
  Chain<T> chain{chain_at(mdp, gain, options), {}};
  for (Index s = 0; s < mdp.states(); ++s) chain.reward.push_back(mdp.reward[mdp.first_row[s]]);
  ChainHints hints;
  if (auto evaluated = evaluate(chain, T(0), start, hints)) start = std::move(*evaluated);
  StrategyIteration<T> iteration(mdp, T(0), start);
  const bool settled = iteration.run(T(0), kBiasSteps) && iteration.is_sound();
  return convert_all<Rational>((settled ? iteration.potential() : start).bias);
}

/// A bound is about proportional to the unit of rounding, so that of doubles tells which unit would
/// do. If MPFR has fallen short too, the next precision takes only the values.
template <class T>
void keep_start(Attempt& attempt, const std::vector<T>& values, const Problem& problem,
                const Rational& tolerance) {
  SumStart& start = attempt.sum_start;
  start = {values.empty() ? std::move(start.values) : convert_all<Rational>(values)};
  const std::optional<Enclosure>& found = attempt.enclosure;
  if (!std::is_same_v<T, double> || values.empty() || !found || !found->meets(Rational(1, 1000)))
    return;
  start.options = found->options;
  if (!problem.relative)
    start.grain = tolerance * found->scale() / found->width() * Rational(0x1p-53) / kSpareGrain;
}

std::optional<Sweeps> sweep_if_large(const Model& model, const Problem& problem, double tolerance,
                                     const std::optional<Enclosure>& earlier = std::nullopt) {
  if (model.states() <= kWorthSweeping) return std::nullopt;
  return iterate_sweeps(
      model, problem, tolerance,
      earlier ? convert_all<double>(earlier->witness.vector) : std::vector<double>());
}

}  // namespace

template <class T>
bool solve_floating(const Model& model, const Problem& problem, const Rational& tolerance,
                    Attempt& attempt) {
  const Rational leak = Objective(problem).leak();
  bool met = false;
  // Says whether the enclosure was kept.
  const auto consider = [&](std::optional<Enclosure> enclosure) {
    if (!enclosure) return false;
    met = enclosure->meets(tolerance, problem.relative);
    if (!met && attempt.enclosure && enclosure->width() >= attempt.enclosure->width()) return false;
    attempt.enclosure = std::move(enclosure);
    attempt.arithmetic = std::is_same_v<T, Real> ? Arithmetic::mpfr : Arithmetic::binary64;
    return true;
  };
  if (is_sum(problem) || (model.states() > kWorthSweeping && gain_is_a_sum(model, problem))) {
    SumBounds<T> found = enclose_sum<T>(model, problem, tolerance, attempt.sum_start);
    const bool kept = consider(std::move(found.enclosure));
    if (kept && !is_sum(problem) && !found.estimate.empty()) {
      attempt.enclosure->own_bias =
          bias_of(lower<T>(model, problem), attempt.enclosure->options, found.estimate);
    }
    if (!met) keep_start(attempt, found.estimate, problem, tolerance);
    if (attempt.enclosure || is_sum(problem)) return met;
  }
  if constexpr (std::is_same_v<T, double>) {
    if (const auto sweeps =
            sweep_if_large(model, problem, to_double(tolerance), attempt.enclosure)) {
      consider(sweeps->enclosure(leak));
      if (met || Watch::expired()) return met;
      const bool floor = sweeps->end == Sweeps::End::floor;
      if (floor) consider(enclose(lower<T>(model, problem), leak, sweeps->vector));
      if (!met) attempt.start = Potential<Rational>::from(sweeps->potential());
      if (floor) return met;
    }
  }
  const Mdp<T> mdp = lower<T>(model, problem);
  std::optional<Mdp<Rational>> exact;
  const auto accept = [&](const StrategyIteration<T>& iteration, bool stable) {
    const Potential<T>& found = iteration.potential();
    // Centring halves the entries, and with them the allowance for rounding.
    const T centre = (least(found.bias) + greatest(found.bias)) / T(2);
    consider(enclose(mdp, leak, shifted(found.bias, -centre)));
    if (!met && stable && leak == 0 && span(found.gain) > 0) {
      if (!exact) exact = lower<Rational>(model, problem);
      consider(enclose_levels(mdp, *exact, iteration, tolerance));
    }
    return met;
  };
  const auto reached =
      search(mdp, convert<T>(leak),
             attempt.start ? Potential<T>::from(*attempt.start) : Potential<T>::zero(mdp.states()),
             accept);
  if (reached && !met) attempt.start = Potential<Rational>::from(*reached);
  return met;
}

std::optional<Start> propose(const Model& model, const Problem& problem) {
  const double leak = to_double(Objective(problem).leak());
  const auto judge = [&](const Start& start) {
    if (model.states() <= limits::kSmallExactStates) return;
    const Mdp<double> mdp = lower<double>(model, problem);
    const StrategyIteration<double> first(mdp, leak, start.potential, Depth::bias, start.options);
    exact_system::refuse_if_hopeless(first.chain().rows, start.potential.bias);
  };
  if (auto start = is_sum(problem) ? estimate_sum(model, problem) : std::nullopt) {
    judge(*start);
    return start;
  }
  // The last digits cost the most, and hardly change the shape of the chain.
  auto sweeps = sweep_if_large(model, problem, kJudgingTolerance);
  if (sweeps && sweeps->end != Sweeps::End::slow) {
    judge({sweeps->potential(), sweeps->options});
    sweeps = iterate_sweeps(model, problem, 0, std::move(sweeps->vector));
  }
  if (sweeps && sweeps->end != Sweeps::End::slow) return Start{sweeps->potential()};
  auto found = search(lower<double>(model, problem), leak,
                      sweeps ? sweeps->potential() : Potential<double>::zero(model.states()),
                      [](const auto&, bool) { return false; });
  if (!found) return std::nullopt;
  Start start{std::move(*found)};
  judge(start);
  return start;
}

template bool solve_floating<double>(const Model&, const Problem&, const Rational&, Attempt&);
template bool solve_floating<Real>(const Model&, const Problem&, const Rational&, Attempt&);

}  // namespace rmdp
