// solve_double, with no higher precision to fall back on. An infinite bound contains any answer, so
// on well-conditioned problems it must also meet the tolerance.
#include "properties/frame/property.hpp"
#include "properties/solver/problems.hpp"
#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/bellman/mdp.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp::properties::double_alone {
namespace {

/// Every number is a fraction of small terms, so that none is tiny, huge or nearly tied.
bool is_well_conditioned(const Model& model, const Problem& problem) {
  const auto plain = [](const Rational& x) { return denominator(x) <= 1000 && abs(x) <= 100; };
  const bool by_step = problem.policy && !problem.policy->changes().empty();
  const Mdp<Rational> mdp = lower<Rational>(model, by_step ? without_policy(problem) : problem);
  for (const auto* numbers :
       {&mdp.reward, &mdp.sets.radius, &mdp.sets.room, &mdp.share, &mdp.probability, &mdp.bonus}) {
    if (!std::all_of(numbers->begin(), numbers->end(), plain)) return false;
  }
  const Objective objective(problem);
  if (!plain(objective.discount())) return false;
  if (!problem.relative && !objective.can_be_infinite()) return true;
  // A large value that nature takes out of a row still sets the rounding of what is left.
  if (objective.horizon() && has_nature(model)) return false;
  // Rounding cannot show that a sum is exactly 0, unless all its terms are.
  std::vector<Rational> rewards = mdp.reward;
  rewards.insert(rewards.end(), mdp.bonus.begin(), mdp.bonus.end());
  const bool none_cancel =
      mdp.reward_size.empty() ||
      std::ranges::equal(mdp.reward, mdp.reward_size, {}, [](const Rational& x) { return abs(x); });
  return !objective.has_bias() && none_cancel && (least(rewards) >= 0 || greatest(rewards) <= 0);
}

void conclude(Trial& t, bool must_meet_tolerance) {
  constexpr double kTolerance = 1e-9;
  const Problem problem = problem_of(t);
  const DoubleResult result = solve_double(t.model(), problem, kTolerance);
  const bool bounded = is_finite(result.error_bound);
  t.require("the bound is finite, or the problem ill-conditioned", bounded || !must_meet_tolerance);
  if (!bounded) return;
  Result same;
  same.problem = problem;
  for (const double value : result.value) {
    t.require("each value is a number", !std::isnan(value));
    same.value.emplace_back(is_finite(value) ? value : 0.0);
    same.infinite.push_back(is_finite(value) ? 0 : value > 0 ? 1 : -1);
  }
  const Rational bound(result.error_bound);
  const Interval error = true_error(t.analysis(), same);
  t.at_most("error ≤ error bound", error, bound);
  t.nontrivial_if(must_meet_tolerance && exceeds(error, 0));
  if (!must_meet_tolerance) return;
  t.at_most("error bound ≤ tolerance × scale", bound, Rational(kTolerance) * scale_of(same));
}

const bool registered = register_claim(
    {.id = "solver-double-alone",
     .title = "The double solvers are right without falling back",
     .statement =
         "solve_double returns gains or values within its error bound of the exact ones. "
         "If every number of the problem is at most 100 in size, with a denominator of at "
         "most 1000, that bound is at most 1e-9 times the scale. For a total or a relative bound, "
         "that needs rewards of one sign, and it leaves out a relative bound on a gain, "
         "or on a horizon against nature.",
     .twin = "the tolerance is met on every problem",
     .nontrivial = "the bound must meet the tolerance, and the answer is not the exact one"},
    {.generator = [](Draw& draw) { return draw_problem(draw); },
     .conclusion = [](Trial& t) { conclude(t, is_well_conditioned(t.model(), problem_of(t))); },
     .twin_conclusion = [](Trial& t) { conclude(t, true); },
     .cases = 400});

}  // namespace
}  // namespace rmdp::properties::double_alone
