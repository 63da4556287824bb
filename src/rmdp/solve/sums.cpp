// Where rewards have both signs, the graph cannot show which totals are infinite. They are first
// taken to be finite. If that gives no bounds, the average reward shows where they are not, and the
// rest are solved again.
#include "rmdp/solve/sums.hpp"

#include "rmdp/certify/gain_bounds.hpp"
#include "rmdp/certify/proof.hpp"
#include "rmdp/support/deadline.hpp"

namespace rmdp {
namespace sums {
namespace {

constexpr int kSpareGrain = 64;
constexpr std::chrono::milliseconds kGraceForInfinities{500};

/// A bound is about proportional to the unit of rounding, so that of doubles tells which unit would
/// do. If MPFR has fallen short too, the next precision takes only the values.
template <class T>
void keep_start(SumStart& start, Strategies<T> found, const std::optional<Enclosure<T>>& proved,
                const Rational& tolerance, bool relative) {
  const std::vector<T>& values = found.potential.bias;
  const bool usable = proved && all_finite(values);
  start = {usable ? convert_all<Rational>(values) : std::move(start.values)};
  if (!std::is_same_v<T, double> || !usable || !proved->meets(Rational(1, 1000))) return;
  start.options = std::move(found.options);
  if (!relative)
    start.grain = tolerance * proved->scale() / proved->width() * Rational(0x1p-53) / kSpareGrain;
}

/// The sum is then the triples' gain. The rounding of the paying states' rewards is its only slack,
/// beside the question's origin.
template <class T>
void restate_as_gain(const Decomposition& order, Enclosure<T>& found) {
  const Settled& settled = order.settled();
  for (Potential<T>* triple : {&found.lower, &found.upper.value()}) triple->gain.swap(triple->bias);
  for (Index group = 0; group < settled.groups.size(); ++group) {
    const Rational miss = settled.groups[group].value - convert<Rational>(found.lower.gain[group]);
    found.low = std::min(found.low, miss);
    found.high = std::max(found.high, miss);
  }
  found.low += order.posed().origin();
  found.high += order.posed().origin();
}

/// Each state of a gain that is proved not to be 0 is a group, and the others are open.
template <class T>
Settled settle_by_gains(const PosedModel& posed, const Enclosure<T>& gains) {
  Settled settled = settle_stops(posed);
  const Rational largest = gains.scale();
  gains.for_each_base([&](Index s, const T& below, const T& above) {
    const Rational lower = convert<Rational>(below) + gains.low;
    if (lower > 0 || convert<Rational>(above) + gains.high < 0)
      settled.fix(posed.states(), s, settled.add_group({lower / largest, true}), gains.options[s]);
  });
  return settled;
}

template <class T>
std::optional<Enclosure<T>> enclose_with_infinities(const PosedModel& posed,
                                                    const Rational& tolerance) {
  const long bits = std::is_same_v<T, Real> ? Precision::bits() : 53;
  const Rational enough(Integer(1), Integer(1) << static_cast<unsigned>(bits / 2 + 4));
  const Problem of_gain = for_the_gain(posed.problem());
  const PosedModel average(posed.model(), of_gain);
  std::optional<Enclosure<T>> gains = GainMethod(average).enclose<T>(enough);
  if (!gains) return std::nullopt;
  // A little more slack makes each bound on a gain hold strictly.
  gains->low -= enough * enough;
  gains->high += enough * enough;
  Settled settled = settle_by_gains(posed, *gains);
  if (std::ranges::none_of(settled.groups, &Settled::Worth::infinite)) return std::nullopt;
  const Decomposition order(posed, std::move(settled));
  auto proposal = SumGame<T>(order, tolerance, posed.problem().relative).propose(false);
  if (!proposal) return std::nullopt;

  Enclosure<T> found = by_state(order, std::move(*proposal));
  const std::vector<int> signs = found.infinities();
  const Mdp<Rational> exact = lower<Rational>(posed, 0, posed.states());
  for (const Side side : {Side::lower, Side::upper}) {
    Potential<T>& bound = found.own_triple(side);
    if (!all_finite(bound.bias)) return std::nullopt;
    const Potential<T>& proved = gains->triple(side);
    for (Index s = 0; s < posed.states(); ++s) {
      if (signs[s] != 0) bound.bias[s] = proved.bias[s];
    }
    Potential<Rational> triple = bound.template converted<Rational>();
    std::vector<Rational>& levels = found.infinite_gain[side == Side::upper ? 1 : 0];
    for (Index s = 0; s < posed.states(); ++s) {
      if (signs[s] == 0) continue;
      triple.gain[s] = gains->offset(side);
      if (!proved.is_sum()) triple.gain[s] += convert<Rational>(proved.gain[s]);
    }
    if (!Proof<Rational>(exact, 0).holds(side, triple, found.options)) return std::nullopt;
    levels = std::move(triple.gain);
  }
  return found;
}

}  // namespace
}  // namespace sums

template <class T>
std::optional<Enclosure<T>> SumMethod::enclose_if_finite(const Rational& tolerance) {
  const Objective& asked = order_.posed().objective();
  const bool relative = order_.posed().problem().relative;
  std::optional<Enclosure<T>> found;
  std::vector<T> gain;
  for (const bool in_haste : {true, false}) {
    SumGame<T> game(order_, tolerance, relative, start_);
    std::optional<Enclosure<T>> own = game.propose(in_haste && std::is_same_v<T, double>);
    if (own && !game.prove(*own)) own.reset();
    if (own && asked.value_is_gain()) sums::restate_as_gain(order_, *own);
    const bool met = own && own->meets(tolerance, relative);
    if (!met) sums::keep_start(start_, game.strategies(), own, tolerance, relative);
    if (own && (met || !found || own->width() < found->width())) {
      found = std::move(own);
      if (asked.has_bias()) gain = order_.by_state(game.strategies().potential.bias);
    }
    if (met || !game.was_hasty() || Deadline::expired()) break;
    start_.grain = 0;
  }
  if (!found) return std::nullopt;
  found = by_state(order_, std::move(*found));
  if (asked.has_bias()) {
    found->own_bias =
        all_finite(gain) ? gains_.bias_of(gain, found->options) : std::vector<T>(gain.size());
  }
  return found;
}

template <class T>
std::optional<Enclosure<T>> SumMethod::enclose(const Rational& tolerance) {
  std::optional<Enclosure<T>> found = enclose_if_finite<T>(tolerance);
  const PosedModel& posed = order_.posed();
  if (!found && posed.objective().can_be_infinite() && !settled().rest_is_finite &&
      !Deadline::expired()) {
    Deadline::in_time([&] { found = sums::enclose_with_infinities<T>(posed, tolerance); },
                      sums::kGraceForInfinities);
  }
  return found;
}

template std::optional<Enclosure<double>> SumMethod::enclose(const Rational&);
template std::optional<Enclosure<Real>> SumMethod::enclose(const Rational&);

}  // namespace rmdp
