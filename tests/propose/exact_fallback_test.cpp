// The ways round that the exact solver takes when its usual one fails, on models with closed forms
// that are built to need them. Rewards past the range of doubles deny it a start.
#include <gtest/gtest.h>

#include "rmdp/numbers/decimal.hpp"
#include "tests/support/certified.hpp"
#include "tests/support/roundings.hpp"

namespace rmdp::test::exact_fallback {
namespace {

constexpr Index kSink = 0;
const Rational kHuge(power_of_ten(320));

constexpr Index kGoal = 1;
constexpr Index kPatient = 2;
constexpr Index kPathEnd = 50;

/// Each state of a path may quit or pay a toll to go on toward the goal. Strategy iteration learns
/// that this is worth it one state a step, so it runs out of steps and turns to discounts. One more
/// state may toss a coin for the goal, or wait 2^patience steps to reach it surely. Only discounts
/// as near to 1 as that prefer to wait.
Model long_path(long patience, const Rational& goal_reward, const Rational& prize) {
  const Rational half(1, 2);
  const Rational rate = two_to(-patience);
  ModelBuilder builder(kPathEnd + 1);
  builder.add(kSink, {0, {{kSink, 1}}}).add(kGoal, {goal_reward, {{kGoal, 1}}});
  builder.add(kPatient, {0, {{kSink, half}, {kGoal, half, prize}}});
  builder.add(kPatient, {0, {{kPatient, 1 - rate}, {kGoal, rate, prize}}});
  for (Index s = kPatient + 1; s <= kPathEnd; ++s) {
    builder.add(s, {0, {{kSink, 1}}});
    builder.add(s, {-1, {s == kPathEnd ? Transition{kGoal, 1, prize} : Transition{s + 1, 1}}});
  }
  return builder.build();
}

TEST(ExactFallback, RaisesTheDiscountUntilItsChoicesSolveTheAverage) {
  for (const long patience : {1, 12, 24, 48, 96, 300}) {
    SCOPED_TRACE(patience);
    const Model model = long_path(patience, kHuge, 0);
    const Result result = solve_exact(model);
    for (Index s = kGoal; s <= kPathEnd; ++s) ASSERT_TRUE(result.value[s] == kHuge) << s;
    expect_certified(model, result);
  }
}

TEST(ExactFallback, RaisesTheDiscountUntilItsChoicesSolveTheTotal) {
  for (const long patience : {1, 12, 48, 300}) {
    SCOPED_TRACE(patience);
    const Model model = long_path(patience, 0, kHuge);
    const Result result = solve_exact(model, {.discount = 1});
    ASSERT_TRUE(result.value[kPatient] == kHuge);
    for (Index s = kPatient + 1; s <= kPathEnd; ++s) {
      ASSERT_TRUE(result.value[s] == kHuge - (kPathEnd + 1 - s)) << s;
    }
    expect_certified(model, result);
  }
}

// Most states only pay a fraction, and no common denominator of them all would fit.
TEST(ExactFallback, ComparesEveryLevelWithoutACommonDenominator) {
  constexpr Index kStates = 500;
  const Rational half(1, 2);
  ModelBuilder builder(kStates);
  builder.add(kSink, {0, {{kSink, 1}}}).add(1, {-3, {{kSink, 1}}}).add(2, {kHuge, {{2, 1}}});
  // State 3 takes 1 and then loses 3, or waits. Only the slope tells which is better.
  builder.add(3, {1, {{1, 1}}}).add(3, {0, {{3, 1}}});
  // Nature moves 1/4 to state 1, which is worth 4 − 3 here, from the sink, which is worth 2.
  builder.add(4, {0, {{kSink, half, 2}, {1, half, 4}}, Rational(1, 4)});
  // State 5 takes 1, or stakes it on a gain.
  builder.add(5, {1, {{kSink, 1}}}).add(5, {0, {{kSink, half}, {2, half}}});
  for (Index s = 6; s < kStates; ++s) builder.add(s, {1 / (two_to(600) + s), {{kSink, 1}}});
  const Model model = builder.build().with_support(Support::nominal);
  const Result result = solve_exact(model, {.discount = 1});
  EXPECT_EQ(result.value[3], 0);
  EXPECT_EQ(result.value[4], Rational(5, 4));
  EXPECT_EQ(result.infinite.at(5), 1);
  expect_certified(model, result);
}

}  // namespace
}  // namespace rmdp::test::exact_fallback
