#include "rmdp/solve/witness.hpp"

#include "rmdp/model/reward_range.hpp"
#include "rmdp/propose/improvement.hpp"

namespace rmdp {
namespace witness {
namespace {

/// A chance needs a bias only for its bound toward 0: see kChanceStretch.
void stretch_bias(const PosedModel& posed, Enclosure<Rational>& chance) {
  chance.upper = Potential<Rational>{chance.lower.gain};
  chance.lower.bias = scaled(std::move(chance.lower.bias), Rational(kChanceStretch));
  if (posed.sign() < 0) std::swap(chance.lower, *chance.upper);
}

/// In an exact solve that must arrive, every move that ties may lead to a smaller slope. So the
/// slopes' order ranks the open states, above those that the graph has ranked.
void rank_by_slope(const Settled& settled, const std::vector<Rational>& slope, int sign,
                   std::vector<Index>& rank) {
  std::vector<Index> open;
  for (Index s = 0; s < slope.size(); ++s) {
    if (settled.is_open(s)) open.push_back(s);
  }
  sort_ticking(open.begin(), open.end(), [&](Index s, Index t) {
    return sign > 0 ? slope[s] < slope[t] : slope[s] > slope[t];
  });
  Index next = greatest(rank);
  for (const Index s : open) rank[s] = ++next;
}

/// Adds what the graph has proved. A level shows the side of an infinity that is toward 0, and any
/// gain above every reward the other.
void add_ranks(const PosedModel& posed, const Settled& settled, Witness& witness) {
  if (settled.rank.empty()) return;
  if (!witness.upper) witness.upper = witness.lower;
  const bool gains = posed.objective().must_arrive() ? posed.sign() > 0 : !posed.signs().losses;
  const int sign = gains ? 1 : -1;
  Witness::Triple& inner = gains ? witness.lower : *witness.upper;
  Witness::Triple& outer = gains ? *witness.upper : witness.lower;
  if (posed.objective().must_arrive()) {
    outer.rank = settled.rank;
    rank_by_slope(settled, outer.slope, sign, outer.rank);
    inner.slope = outer.slope = {};
  } else {
    inner.rank = settled.rank;
  }
  if (settled.level.empty()) return;
  const Rational ample = sign * (1 + largest_reward(posed.model()));
  for (Index s = 0; s < posed.states(); ++s) {
    if (settled.level[s] == 0) continue;
    inner.gain[s] = sign * Rational(settled.level[s]);
    outer.gain[s] = ample;
  }
}

}  // namespace
}  // namespace witness

Witness witness_of(const PosedModel& posed, const Settled& settled, Enclosure<Rational> found,
                   bool exact) {
  using namespace witness;
  // A horizon's vectors prove nothing. They are kept only as each state's own bounds.
  if (posed.objective().horizon() && (!found.upper || found.low != 0 || found.high != 0))
    return {.bits = found.bits};
  if (exact && posed.objective().is_lasting_chance()) stretch_bias(posed, found);
  const auto triple = [&](Potential<Rational>& own, std::vector<Rational>& infinite_gain) {
    if (posed.origin() != 0) own.gain = shifted(std::move(own.gain), Rational(posed.origin()));
    return Witness::Triple{std::move(infinite_gain.empty() ? own.gain : infinite_gain),
                           std::move(own.bias), std::move(own.slope)};
  };
  Witness made{.lower = triple(found.lower, found.infinite_gain[0]), .bits = found.bits};
  if (found.upper) made.upper = triple(*found.upper, found.infinite_gain[1]);
  add_ranks(posed, settled, made);
  if (!posed.problem().minimize) return made;
  const auto negate = [](Witness::Triple& own) {
    for (std::vector<Rational>* list : {&own.gain, &own.bias, &own.slope}) {
      for (Rational& x : *list) x.backend().negate();
    }
  };
  negate(made.lower);
  if (made.upper) {
    negate(*made.upper);
    std::swap(made.lower, *made.upper);
  }
  return made;
}

}  // namespace rmdp
