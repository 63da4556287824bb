// The deterministic half of the confidence bounds: they hold for every kernel that is plausible.
// Samples seldom put the truth at the edge of its intervals, so these cases put it there.
#include "properties/frame/property.hpp"
#include "properties/generators/models.hpp"
#include "rmdp/learn/confidence.hpp"

namespace rmdp::properties::confidence_bounds {
namespace {

/// For each transition: whether it went unseen, and how far its interval reaches below and above.
Case generate(Draw& draw) {
  const Model model = draw_any_model(draw, false, 4, 2);
  const Rational width = draw.tiny(3);
  Case given{.model = model, .numbers = {{"exact", draw.one_in(2) ? 1 : 0}}};
  for (std::size_t e = 0; e < model.transitions(); ++e) {
    Draw own = draw.part(e);
    given.vectors["unseen"].emplace_back(own.one_in(12) ? 1 : 0);
    given.vectors["below"].push_back(own.one_in(2) ? width : 0);
    given.vectors["above"].push_back(own.one_in(2) ? width : 0);
  }
  return given;
}

std::vector<PlausibleRows> around_the_truth(const Trial& t, const Rational& unseen_share) {
  const Model& model = t.model();
  std::vector<PlausibleRows> kernels;
  std::size_t e = 0;
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) {
      PlausibleRows& rows = kernels.emplace_back(PlausibleRows{.unseen = 0});
      for (const Transition& move : model.row(s, a).transitions) {
        const Rational& p = move.probability;
        const Bounds ends{std::max<Rational>(0, p - abs(t.vector("below").at(e))),
                          std::min<Rational>(1, p + abs(t.vector("above").at(e)))};
        if (t.vector("unseen").at(e++) == 0) {
          rows.seen.push_back({move.next, ends});
        } else {
          rows.unseen += p;
        }
      }
      if (rows.seen.empty()) continue;
      // What the twin takes from the unseen states goes to a seen one, so that a row remains.
      Rational& upper = rows.seen.front().probability.upper;
      upper = std::min<Rational>(1, upper + (1 - unseen_share) * rows.unseen);
      rows.unseen *= unseen_share;
    }
  }
  return kernels;
}

void conclude(Trial& t, const Rational& unseen_share) {
  const Arithmetic arithmetic =
      t.whole("exact", 0, 1) == 1 ? Arithmetic::exact : Arithmetic::binary64;
  const ConfidenceResult found =
      bounds_over(t.model(), around_the_truth(t, unseen_share), arithmetic);
  const Interval own = min_of(t.analysis().robust_values({.policy = found.policy}));
  const Interval best = max_of(t.analysis().robust_values());
  t.in_order("lower bound ≤ ρ(π,σ)", found.lower_bound, own);
  t.in_order("ρ*σ ≤ upper bound", best, found.upper_bound);
  const Rational gap = found.upper_bound - found.lower_bound;
  const Rational slack =
      std::min<Rational>(own.lower() - found.lower_bound, found.upper_bound - best.upper());
  t.nontrivial_if(1'000'000 * gap > 1 && 10 * slack < gap);
}

const bool registered = register_claim(
    {.id = "solver-confidence-bounds",
     .title = "Confidence bounds hold for every plausible kernel",
     .statement = "Let each probability of a successor that was seen lie in its interval, and let "
                  "the other states have at most their allowance. Then the policy's robust gain is "
                  "at least `lower_bound` and the optimal one at most `upper_bound`, in every "
                  "state, for any rewards and either kind of support.",
     .twin = "the states that were not seen are allowed only 0.9 of their mass",
     .nontrivial = "the bounds are over 10^-6 apart, and one comes within a tenth of that gap of "
                   "the truth"},
    {.generator = generate,
     .conclusion = [](Trial& t) { conclude(t, 1); },
     .twin_conclusion = [](Trial& t) { conclude(t, Rational(9, 10)); },
     .cases = 1000});

}  // namespace
}  // namespace rmdp::properties::confidence_bounds
