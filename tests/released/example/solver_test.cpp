// Builds a model, solves it, and audits a solver of one's own.
#include <gtest/gtest.h>

#include <algorithm>
#include <limits>
#include <rmdp/rmdp.hpp>

namespace {

using rmdp::Index;
using rmdp::Rational;

/// The solver under test: value iteration for a discounted model of radius 0.
rmdp::Answer value_iteration(const rmdp::Model& model, const rmdp::Problem& problem) {
  const double discount = rmdp::to_double(problem.discount.value());
  std::vector<double> value(model.states());
  for (int sweep = 0; sweep < 200; ++sweep) {
    for (Index s = 0; s < model.states(); ++s) {
      double best = std::numeric_limits<double>::lowest();
      for (Index a = 0; a < model.actions(s); ++a) {
        const rmdp::Row row = model.row(s, a);
        double worth = rmdp::to_double(row.reward);
        for (const rmdp::Transition& to : row.transitions) {
          worth += discount * rmdp::to_double(to.probability) * value[to.next];
        }
        best = std::max(best, worth);
      }
      value[s] = best;
    }
  }
  return {.value = value};
}

/// A machine earns 1 while it works, breaks with probability 1/5 and is mended with 2/5.
rmdp::Model machine() {
  return rmdp::ModelBuilder(2)
      .add(0, {.reward = 1, .transitions = {{0, Rational(4, 5)}, {1, Rational(1, 5)}}})
      .add(1, {.reward = 0, .transitions = {{0, Rational(2, 5)}, {1, Rational(3, 5)}}})
      .build();
}

const rmdp::Problem kDiscounted = {.discount = Rational(9, 10)};

TEST(Machine, WorksHalfOfTheTimeInTheWorstCase) {
  EXPECT_EQ(rmdp::solve(machine()).value[0], Rational(2, 3));
  EXPECT_EQ(rmdp::solve(machine().with_radius(Rational(1, 10))).value[0], Rational(1, 2));
}

TEST(ValueIteration, SolvesTheMachine) {
  const rmdp::Audit audit =
      rmdp::audit(machine(), kDiscounted, value_iteration(machine(), kDiscounted));
  EXPECT_TRUE(audit.passed()) << audit;
}

TEST(ValueIteration, SolvesGeneratedModelsOfRadiusZero) {
  const rmdp::SolverAudit audit =
      rmdp::audit_solver(value_iteration, kDiscounted, {.models = {.radius = 0}, .cases = 20});
  EXPECT_TRUE(audit.passed()) << audit;
}

TEST(ValueIteration, IsCaughtIgnoringNature) {
  const rmdp::SolverAudit audit = rmdp::audit_solver(value_iteration, kDiscounted);
  ASSERT_FALSE(audit.passed());
  EXPECT_LE(audit.failure->model.states(), 3U) << audit;
}

}  // namespace
