// Tests conjectures on generated models. RapidCheck shrinks a counterexample and prints it.
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <rmdp/rapidcheck.hpp>

RC_GTEST_PROP(Conjecture, NoPolicyBeatsTheOptimalGain, (const rmdp::Model& model)) {
  const rmdp::Policy policy = *rmdp::gen::policy(model);
  const rmdp::Rational gain = rmdp::solve_exact(model, {.policy = policy}).value[0];
  RC_ASSERT(gain <= rmdp::solve_exact(model).value[0]);
}

RC_GTEST_PROP(Conjecture, AUnichainModelHasOneGain, ()) {
  const rmdp::Model model = *rmdp::gen::model({.most_states = 5, .unichain = true});
  const std::vector<rmdp::Rational> gains = rmdp::solve_exact(model).value;
  RC_ASSERT(gains.front() == gains.back());
}

// A solver of your own would stand in the place of rmdp::solve.
RC_GTEST_PROP(Solver, AnswersEveryQuestion, ()) {
  const rmdp::Model model = *rmdp::gen::model({.well_scaled = true, .intervals = true});
  const rmdp::Problem problem = *rmdp::gen::problem(model);
  const rmdp::Result found = rmdp::solve(model, problem, {.arithmetic = rmdp::Arithmetic::mpfr});
  const rmdp::Audit audit =
      rmdp::audit(model, problem, {.value = found.value, .infinite = found.infinite});
  RC_LOG() << audit;
  RC_ASSERT(audit.passed());
}
