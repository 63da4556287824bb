// The deterministic half of the confidence bounds: they hold for every kernel that is plausible.
// Samples seldom put the truth at the edge of its intervals, so these cases put it there.
#include "properties/frame/property.hpp"
#include "properties/generators/models.hpp"
#include "properties/solver/problems.hpp"
#include "properties/solver/true_values.hpp"
#include "rmdp/ambiguity/sets.hpp"

namespace rmdp::properties::confidence_bounds {
namespace {

/// For each transition: whether it went unseen, and how far its interval reaches below and above.
Case generate(Draw& draw) {
  Case given = draw_problem_with_balls(draw, draw_any_model(draw, false, 4, 2), false);
  const Rational width = draw.tiny(3);
  given.numbers["exact"] = draw.one_in(2) ? 1 : 0;
  for (std::size_t e = 0; e < given.model.value().transitions(); ++e) {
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
      PlausibleRows& rows = kernels.emplace_back();
      Rational unseen = 0;
      for (const Transition& move : model.row(s, a).transitions) {
        const Rational& p = move.probability;
        const Rational lower = std::max<Rational>(0, p - abs(t.vector("below").at(e)));
        const Rational upper = std::min<Rational>(1, p + abs(t.vector("above").at(e)));
        if (t.vector("unseen").at(e++) == 0) {
          rows.seen.push_back(
              {move.next, to_mass(lower, Rounding::down), to_mass(upper, Rounding::up)});
        } else {
          unseen += p;
        }
      }
      if (rows.seen.empty()) continue;
      // What the twin takes from the unseen states goes to a seen one, so that a row remains.
      Mass& upper = rows.seen.front().upper;
      upper = std::min(kWholeMass, upper + to_mass((1 - unseen_share) * unseen, Rounding::up));
      rows.unseen = to_mass(unseen_share * unseen, Rounding::up);
    }
  }
  return kernels;
}

void conclude(Trial& t, const Rational& unseen_share) {
  const bool exact = t.whole("exact", 0, 1) == 1 && !is_irrational(t.model());
  const Problem problem = problem_of(t);
  const std::vector<PlausibleRows> kernels = around_the_truth(t, unseen_share);
  const StateBounds found = bounds_over(
      t.model(), problem, [&](Index row) { return kernels[row]; },
      exact ? Arithmetic::exact : Arithmetic::binary64);
  t.require("the true values lie between the bounds",
            !misses_the_truth(t.analysis(), problem, found));
  t.nontrivial_if(are_close(found));
}

const bool registered = register_claim(
    {.id = "solver-confidence-bounds",
     .title = "Confidence bounds hold for every plausible kernel",
     .statement =
         "Let each probability of a successor that was seen lie in its interval, and let "
         "the other states have at most their allowance. Then the policy's value and the optimal "
         "one lie between each state's bounds, for every question and every kind of ball.",
     .twin = "the states that were not seen are allowed only 0.9 of their mass",
     .nontrivial = kCloseBounds},
    {.generator = generate,
     .conclusion = [](Trial& t) { conclude(t, 1); },
     .twin_conclusion = [](Trial& t) { conclude(t, Rational(9, 10)); },
     .cases = 1000});

}  // namespace
}  // namespace rmdp::properties::confidence_bounds
