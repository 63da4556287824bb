// The exact solver against verify/'s brute force, which knows no Bellman equation.
#include "properties/frame/property.hpp"
#include "properties/frame/referee.hpp"
#include "properties/generators/tiny.hpp"
#include "properties/solver/problems.hpp"
#include "rmdp/ambiguity/sets.hpp"

namespace rmdp::properties::exact_solver {
namespace {

/// Intervals take most of the larger models out of reach, so half of the models are small.
Case generate(Draw& draw) {
  if (!draw.one_in(2)) return draw_problem(draw, 4, 2);
  const bool nasty = draw.one_in(2);
  const Model model = draw_tiny_model(draw, {.nasty = nasty,
                                             .any_rewards = draw.one_in(2),
                                             .nominal_support = true,
                                             .transition_rewards = true});
  return draw_problem_on(draw, model, nasty);
}

void compare_with(Trial& t, const char* part, const Result& result, const Problem& problem,
                  Support support) {
  const objective::Values truth = brute_force_answer(t.model().with_support(support), problem);
  t.each_state([&](Index s) { t.equal(part, result.value[s], truth.value[s]); });
  t.require("the same totals are infinite", result.infinite == truth.infinite);
}

void conclude(Trial& t, Support support) {
  Problem problem = problem_of(t);
  const Result result = solve_exact(t.model(), problem);
  compare_with(t, "the answer is that of brute force", result, problem, support);
  t.nontrivial_if(t.model().states() >= 3 && t.model().pairs() > t.model().states() &&
                  solve_exact(without_nature(t.model()), problem).value != result.value);
  if (problem.policy) return;
  problem.policy = result.policy;
  compare_with(t, "the policy attains it", result, problem, support);
}

const bool registered = register_claim(
    {.id = "solver-exact",
     .title = "The exact solver agrees with brute force",
     .statement = "On any tiny model and problem, the exact gains or values equal those found by "
                  "trying every policy against every choice of vertices, and the policy "
                  "returned attains them.",
     .twin = "brute force keeps nature to the nominal successors",
     .nontrivial =
         "there are three states or more and a choice of action, and nature changes the answer"},
    {.generator = generate,
     .hypotheses = [](Trial& t) { t.assume("a tiny model", is_tiny(t.model(), problem_of(t))); },
     .conclusion = [](Trial& t) { conclude(t, t.model().support()); },
     .twin_conclusion = [](Trial& t) { conclude(t, Support::nominal); },
     .cases = 400});

}  // namespace
}  // namespace rmdp::properties::exact_solver
