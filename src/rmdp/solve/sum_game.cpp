#include "rmdp/solve/sum_game.hpp"

#include "rmdp/certify/margins.hpp"
#include "rmdp/certify/proof.hpp"
#include "rmdp/propose/in_place.hpp"
#include "rmdp/solve/gains.hpp"

namespace rmdp {
namespace sum_game {
namespace {

/// Past a time limit. A proof is quick, but on ties it takes rationals.
constexpr std::chrono::milliseconds kGraceForAProof{500};
/// It stands for an infinity, so that both players rank that state as they should.
constexpr double kHuge = 1e100;
constexpr int kFinestAim = 1 << 10;  // roundings
/// In haste, margins are made for runs of so many steps.
constexpr int kHastyRun = 10'000;
constexpr int kMarginPasses = 60;

/// Where all rewards are small, so is what may be neglected.
template <class T>
T unit_of(const Mdp<T>& mdp) {
  return mdp.magnitude > 0 && mdp.magnitude < T(1) ? mdp.magnitude : T(1);
}

template <class T>
T accuracy_for(const Rational& tolerance) {
  // To aim past this precision would only spoil the bound that it can give.
  const auto finest = convert<Rational>(T(kFinestAim) * unit_roundoff<T>());
  return convert<T>(std::max(finest, std::min(tolerance, Rational(1, 1000000))) / 8);
}

template <class T>
Equation<T> equation_for(const PosedModel& posed, const T& near, const T& unit, bool relative,
                         const SumStart& start) {
  Equation<T> equation{Discounting<T>::of(posed.objective().leak())};
  if (posed.objective().must_arrive()) equation.endless = static_cast<Side>(posed.sign());
  equation.grain = std::max(equation.grain, convert<T>(start.grain));
  if (!relative) equation.negligible = equation.grain * near * unit;
  return equation;
}

/// MPFR has too many digits to find by passes.
template <class T>
bool suits_passes(const Component& component) {
  return std::is_same_v<T, double> || component.size() == 1;
}

}  // namespace
}  // namespace sum_game

template <class T>
SumGame<T>::SumGame(const Decomposition& order, const Rational& tolerance, bool relative,
                    const SumStart& start)
    : order_(order),
      mdp_(order.lower<T>()),
      near_(sum_game::accuracy_for<T>(tolerance / convert<Rational>(sum_game::unit_of(mdp_)))),
      equation_(
          sum_game::equation_for(order.posed(), near_, sum_game::unit_of(mdp_), relative, start)),
      game_(mdp_, first_values(start), equation_) {
  if (!start.options.empty()) game_.start_from({game_.potential(), start.options});
  if (order.posed().objective().value_is_gain()) {
    floor_ = ceiling_ = T(0);
    for (Index group = 0; group < order.first_open(); ++group) {
      floor_ = std::min(*floor_, game_.potential().bias[group]);
      ceiling_ = std::max(*ceiling_, game_.potential().bias[group]);
    }
    return;
  }
  const auto [gains, losses] = order.posed().signs();
  if (!losses) floor_ = T(0);
  if (!gains) ceiling_ = T(0);
}

template <class T>
Potential<T> SumGame<T>::first_values(const SumStart& start) const {
  std::vector<T> values = convert_all<T>(start.values);
  values.resize(order_.positions());
  for (Index group = 0; group < order_.first_open(); ++group) {
    const auto& [value, infinite] = order_.settled().groups[group];
    values[group] = keeping_sign<T>(value);
    if (infinite) values[group] *= T(sum_game::kHuge) * (T(1) + mdp_.magnitude);
  }
  return {.bias = std::move(values)};
}

template <class T>
bool SumGame<T>::estimate() {
  InPlaceIteration<T> in_place(mdp_, equation_, game_.potential().bias, game_.options());
  bool solved = true;
  for (Index c = 0; c < order_.components(); ++c) {
    const Component component = order_.component(c);
    // Only strategy iteration is sure to choose what arrives, where that ties with waiting.
    if (component.size() == 1 && in_place.solve(component, T(0), T(0))) continue;
    solved = game_.solve(component) && solved;
  }
  return solved && all_finite(game_.potential().bias);
}

template <class T>
std::optional<Enclosure<T>> SumGame<T>::propose(bool in_haste) {
  using namespace sum_game;
  if (!all_finite(game_.potential().bias)) return std::nullopt;
  InPlaceIteration<T> in_place(mdp_, equation_, game_.potential().bias, game_.options());
  const auto margins = [&](Side side) {
    Equation<T> equation = equation_;
    equation.side = side;
    return Margins<T>(mdp_, game_, std::move(equation), cap(side), near_);
  };
  Margins<T> lower = margins(Side::lower);
  Margins<T> upper = margins(Side::upper);
  const bool is_large = order_.posed().states() > kWorthSweeping;
  const T share = in_haste && is_large ? near_ / T(kHastyRun) : T(0);
  const T finer = share / T(4);
  for (Index c = 0; c < order_.components(); ++c) {
    const Component component = order_.component(c);
    // Doubles go on, since a small component costs them little and they are the first bound.
    if (std::is_same_v<T, Real> && Deadline::expired()) return std::nullopt;
    std::optional<T> lead = suits_passes<T>(component)
                                ? in_place.solve(component, finer, equation_.negligible, in_haste)
                                : std::nullopt;
    if (lead && lower.sweep(component, kMarginPasses, share, *lead) &&
        upper.sweep(component, kMarginPasses, share, *lead)) {
      was_hasty_ = was_hasty_ || (component.size() > 1 && !is_zero(share + *lead));
      continue;
    }
    lead = 0;
    if (in_haste) {
      lead = game_.solve_in_haste(component);
    } else {
      game_.solve(component);
    }
    was_hasty_ = was_hasty_ || !is_zero(*lead);
    if (!lower.build(component, *lead) || !upper.build(component, *lead)) return std::nullopt;
  }
  return Enclosure<T>{order_.posed().objective(), with_infinities(std::move(lower.bound())),
                      with_infinities(std::move(upper.bound())), game_.options()};
}

template <class T>
Potential<T> SumGame<T>::with_infinities(Potential<T> bound) const {
  for (Index group = 0; group < order_.first_open(); ++group) {
    const auto& [value, infinite] = order_.settled().groups[group];
    if (!infinite) continue;
    bound.gain.resize(order_.positions());
    bound.gain[group] = value.sign();
    bound.bias[group] = 0;
  }
  return bound;
}

template <class T>
bool SumGame<T>::prove(Enclosure<T>& proposal) const {
  const Objective& asked = order_.posed().objective();
  const Proof<T> proof(mdp_, asked.leak(), [&](Index s) { return order_.exact_rows(s); });
  for (const Side side : {Side::lower, Side::upper}) {
    Potential<T>& bound = proposal.own_triple(side);
    bool holds = false;
    Deadline::in_time(
        [&] { holds = proof.holds(side, bound, proposal.options, cap(side), equation_.endless); },
        sum_game::kGraceForAProof);
    if (holds) continue;
    if (!asked.value_is_gain()) return false;
    std::fill(bound.bias.begin() + order_.first_open(), bound.bias.end(), cap(side).value());
  }
  return true;
}

template class SumGame<Real>;
template class SumGame<double>;

}  // namespace rmdp
