// An exact solve is limited by the length of its answer, not by the number of states.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "instances/random.hpp"
#include "rmdp/error.hpp"
#include "rmdp/linear/exact/budget.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/propose/advantage.hpp"
#include "rmdp/solve.hpp"
#include "rmdp/solve/result.hpp"
#include "rmdp/support/deadline.hpp"
#include "rmdp/support/limits.hpp"
#include "tests/support/certified.hpp"

namespace rmdp::test::exact_size {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

/// A fair walk that pays 1 a step until it meets 0 or `last`.
Model fair_walk(Index last) {
  ModelBuilder builder(last + 1);
  builder.add(0, {0, {{0, 1}}});
  for (Index s = 1; s < last; ++s) {
    builder.add(s, {1, {{s - 1, Rational(1, 2)}, {s + 1, Rational(1, 2)}}});
  }
  return builder.add(last, {0, {{last, 1}}}).build();
}

TEST(ExactSize, ManyStatesWithShortAnswersAreSolved) {
  constexpr Index kLast = 5000;
  const Model model = fair_walk(kLast);
  const Result chance = solve_exact(model, {.reach = std::vector{kLast}});
  const Result time = solve_exact(model, {.discount = 1});
  for (Index s = 0; s <= kLast; ++s) {
    ASSERT_EQ(chance.value[s], Rational(s, kLast));
    ASSERT_EQ(time.value[s], s * (kLast - s));
  }
  expect_certified(model, chance);
}

TEST(ExactSize, AnEnormousAnswerIsRefused) {
  // The value of state s has a denominator of 300 s digits.
  constexpr Index kStates = 5000;
  ModelBuilder builder(kStates);
  builder.add(0, {0, {{0, 1}}});
  for (Index s = 1; s < kStates; ++s) builder.add(s, {1, {{s - 1, 1}}});
  const Model model = builder.build();
  const Problem problem{.discount = Rational(Integer(1), Integer(1) << 1000)};
  const auto says_why =
      ThrowsMessage<LimitError>(AllOf(HasSubstr("fractions"), HasSubstr("--arith mpfr")));
  EXPECT_THAT([&] { solve_exact(model, problem); }, says_why);
}

TEST(ExactSize, UnrelatedDenominatorsAreNotMultipliedTogether) {
  // State s reaches state 0 with a chance of 1 / (2^40 + s), or half that, and else state 1.
  constexpr Index kStates = 4000;
  const auto chance = [](Index s) { return Rational(Integer(1), (Integer(1) << 40) + s); };
  ModelBuilder builder(kStates);
  builder.add(0, {0, {{0, 1}}}).add(1, {0, {{1, 1}}});
  for (Index s = 2; s < kStates; ++s) {
    for (const Rational& p : {chance(s) / 2, chance(s)}) builder.add(s, {0, {{0, p}, {1, 1 - p}}});
  }
  const Model model = builder.build();
  const Result result = solve_exact(model, {.reach = std::vector<Index>{0}});
  for (Index s = 2; s < kStates; ++s) ASSERT_EQ(result.value[s], chance(s));
  const Mdp<Rational> mdp = lower<Rational>(model);
  const Potential<Rational> chances{result.value, std::vector<Rational>(kStates)};
  Advantages<Rational> advantages(mdp, chances);
  EXPECT_EQ(advantages.scale(), 1);
  EXPECT_EQ(advantages.of(2, 0).gain, -chance(2) / 2);
}

TEST(ExactSize, AChanceIsCertifiedWhereTiedChoicesArriveAtDifferentTimes) {
  // Each action of state 0 waits for a while, and then ends in state 1 or 2 with equal chances.
  const auto waiting = [](int sixteenths) {
    const Rational go = Rational(16 - sixteenths, 32);
    return Row{0, {{0, 1 - 2 * go}, {1, go}, {2, go}}};
  };
  for (int first = 1; first < 16; first += 3) {
    for (int second = 1; second < 16; ++second) {
      ModelBuilder builder(3);
      builder.add(0, waiting(first)).add(0, waiting(second));
      const Model model = builder.add(1, {0, {{1, 1}}}).add(2, {0, {{2, 1}}}).build();
      for (const bool minimize : {false, true}) {
        const Result result =
            solve_exact(model, {.minimize = minimize, .reach = std::vector<Index>{1}});
        EXPECT_EQ(result.value[0], Rational(1, 2));
        expect_certified(model, result);
      }
    }
  }
}

TEST(ExactSize, EveryStageOfAnExactSolveMindsTheTimeLimit) {
  const Model model = fair_walk(10);
  const Deadline deadline(Deadline::Clock::now(), {});
  // Outside an exact solve they must go on: they judge the result that a time limit leaves.
  const Mdp<Rational> mdp = lower<Rational>(model);
  const auto zero = Potential<Rational>{.bias = std::vector<Rational>(model.states())};
  const auto appraise = [&] { return Advantages<Rational>(mdp, zero).scale(); };
  EXPECT_EQ(appraise(), 1);
  const auto expect_stop = [](const std::function<void()>& stage) {
    const ExactBudget budget({limits::kExactWork, limits::kExactBytes});
    EXPECT_THAT(stage, ThrowsMessage<LimitError>(HasSubstr("time limit")));
  };
  expect_stop([&] { lower<Rational>(model); });
  expect_stop(appraise);
  const Problem average;
  expect_stop([&] {
    exact_result(
        PosedModel(model, average), {},
        {Objective(average), {zero.bias, zero.bias}, {}, std::vector<Index>(model.states())});
  });
}

TEST(ExactSize, TheCheckerAcceptsLongAnswers) {
  const Model model = instances::random_model({120, 3, 4});
  for (const Problem& problem : {Problem{}, Problem{.discount = Rational(99, 100)},
                                 Problem{.discount = 1, .until = {0, 1}}}) {
    expect_certified(model, solve_exact(model, problem));
  }
}

}  // namespace
}  // namespace rmdp::test::exact_size
