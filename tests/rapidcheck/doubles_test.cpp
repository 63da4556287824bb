// The double solvers against the exact one, on every question. The only tolerances are the bounds
// that the solvers prove. RC_PARAMS="max_success=5000 seed=7" runs more cases, and others.
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <cmath>

#include "rmdp/rapidcheck.hpp"
#include "tests/rapidcheck/any_family.hpp"

namespace rmdp::doubles_test {
namespace {

int infinity_at(const Result& result, Index s) {
  return result.infinite.empty() ? 0 : result.infinite[s];
}

void assert_encloses(const Result& result, const Result& exact) {
  RC_ASSERT(result.value.size() == exact.value.size());
  for (Index s = 0; s < exact.value.size(); ++s) {
    const Rational unit = exact.problem.relative ? abs(result.value[s]) : Rational(1);
    RC_ASSERT(infinity_at(result, s) == infinity_at(exact, s));
    RC_ASSERT(abs(result.value[s] - exact.value[s]) <= result.error_bound * unit);
  }
}

void assert_meets(const Result& result, const Rational& tolerance) {
  Rational scale = 1;
  for (const Rational& value : result.value) scale = std::max(scale, abs(value));
  RC_ASSERT(result.error_bound <= (result.problem.relative ? tolerance : tolerance * scale));
}

/// The bound must be finite.
Result as_result(const DoubleResult& found, const Problem& problem) {
  Result result;
  result.problem = problem;
  result.error_bound = found.error_bound;
  for (const double value : found.value) {
    RC_ASSERT(!std::isnan(value));
    result.value.emplace_back(std::isinf(value) ? 0.0 : value);
    result.infinite.push_back(!std::isinf(value) ? 0 : value > 0 ? 1 : -1);
  }
  return result;
}

RC_GTEST_PROP(Doubles, SolveMeetsItsToleranceAndItsBoundsHold, ()) {
  const Model model = *gen::model(test::any_family());
  const Problem problem = *gen::problem(model);
  const Rational tolerance = parse_number(*rc::gen::element("1e-9", "1e-3", "1e-13"));
  const Result exact = solve_exact(model, problem);
  const Result result =
      solve(model, problem, {.arithmetic = Arithmetic::binary64, .tolerance = tolerance});
  RC_TAG(to_string(result.arithmetic));
  assert_encloses(result, exact);
  assert_meets(result, tolerance);
  if (problem.policy) return;

  Problem following = problem;
  following.policy = result.policy;
  const Result attained = solve_exact(model, following);
  for (Index s = 0; s < model.states(); ++s) {
    RC_ASSERT(infinity_at(attained, s) == infinity_at(exact, s));
    RC_ASSERT(abs(attained.value[s] - exact.value[s]) <= result.policy_loss_bound.value());
  }
}

RC_GTEST_PROP(Doubles, AloneTheyGiveNoFalseBound, ()) {
  const Model model = *gen::model(test::any_family());
  const Problem problem = *gen::problem(model);
  const DoubleResult found = solve_double(model, problem);
  RC_PRE(!std::isinf(found.error_bound));
  assert_encloses(as_result(found, problem), solve_exact(model, problem));
}

// Rounding cannot show that a sum or a gain is exactly 0. So rewards have one sign here, and the
// bound on a gain is absolute.
RC_GTEST_PROP(Doubles, AloneTheyMeetTheToleranceOnWellScaledModels, ()) {
  constexpr double kTolerance = 1e-9;
  ModelFamily family = test::any_family();
  family.well_scaled = true;
  family.any_rewards = false;
  const Model model = *gen::model(family);
  const Problem problem = *gen::problem(model);
  RC_PRE(!problem.relative || problem.discount.has_value() || problem.reach.has_value());
  const DoubleResult found = solve_double(model, problem, kTolerance);
  RC_ASSERT(std::isfinite(found.error_bound));
  const Result result = as_result(found, problem);
  assert_encloses(result, solve_exact(model, problem));
  assert_meets(result, Rational(kTolerance));
}

// The property above found this. In state 4 nature gains the same by taking from state 3 or from
// state 4 itself. It can always move 1/2 to state 2, so the totals are easy to check by hand.
TEST(Doubles, AloneTheyBoundATotalWhereNatureTiesBetweenStayingAndLeaving) {
  const Rational half(1, 2);
  const Rational quarter(1, 4);
  const Model model =
      ModelBuilder(5)
          .add(0, {0, {{3, 1}}})
          .add(1, {1, {{0, 1}}})
          .add(2, {0, {{3, 1}}})
          .add(3, {half, {{0, quarter}, {1, half}, {4, quarter}}, half})
          .add(4, {half, {{0, {3, 10}}, {1, {1, 5}}, {3, quarter}, {4, quarter}}, half})
          .build();
  const DoubleResult found = solve_double(model, {.discount = 1, .until = {2}});
  ASSERT_LE(found.error_bound, 1e-9);
  EXPECT_THAT(found.value, testing::Pointwise(testing::DoubleNear(found.error_bound),
                                              std::vector<double>{1, 2, 0, 1, 1}));
}

}  // namespace
}  // namespace rmdp::doubles_test
