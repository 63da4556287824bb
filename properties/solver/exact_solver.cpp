// The exact solver against verify/'s brute force, which knows no Bellman equation.
#include "properties/frame/property.hpp"
#include "properties/frame/referee.hpp"
#include "properties/solver/problems.hpp"

namespace rmdp::properties::exact_solver {
namespace {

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
     .twin = "brute force keeps nature to the nominal successors"},
    {.generator = [](Draw& draw) { return draw_problem(draw, 4, 2); },
     .hypotheses = [](Trial& t) { t.assume("a tiny model", is_tiny(t.model(), problem_of(t))); },
     .conclusion = [](Trial& t) { conclude(t, t.model().support()); },
     .twin_conclusion = [](Trial& t) { conclude(t, Support::nominal); },
     .cases = 400});

}  // namespace
}  // namespace rmdp::properties::exact_solver
