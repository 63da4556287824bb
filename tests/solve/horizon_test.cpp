// Finite horizons, on models with closed forms.
#include <gmock/gmock.h>

#include "instances/structured.hpp"
#include "rmdp/error.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "tests/support/closed_forms.hpp"

namespace rmdp::test::horizon {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;
using States = std::vector<Index>;

const Rational kHalf(1, 2);

/// State 0 takes 2 a step, or gives up one step to earn 3 a step from then on.
Model investment() {
  return ModelBuilder(2).add(0, {2, {{0, 1}}}).add(0, {0, {{1, 1}}}).add(1, {3, {{1, 1}}}).build();
}

/// Each step moves up with chance 1/2, and else stays.
Model ladder(Index states) {
  ModelBuilder builder(states);
  for (Index s = 0; s + 1 < states; ++s) builder.add(s, {0, {{s, kHalf}, {s + 1, kHalf}}});
  return builder.add(states - 1, {0, {{states - 1, 1}}}).build();
}

/// The chance of at least so many heads in so many tosses.
Rational at_least(Index heads, Index tosses) {
  Integer sum = 0;
  Integer ways = 1;
  for (Index k = 0; k <= tosses; ++k) {
    if (k >= heads) sum += ways;
    ways = ways * (tosses - k) / (k + 1);
  }
  return {sum, Integer(1) << tosses};
}

TEST(Horizon, InvestsOnlyWhileEnoughStepsAreLeft) {
  expect_values(investment(), {.horizon = 0}, {0, 0});
  expect_values(investment(), {.horizon = 2}, {4, 6});
  expect_values(investment(), {.horizon = 10}, {27, 30});
  expect_values(investment(), {.discount = kHalf, .horizon = 3}, {Rational(7, 2), Rational(21, 4)});
  expect_values(investment(), {.minimize = true, .horizon = 2}, {2, 6});
  expect_values(investment(), {.until = {1}, .horizon = 10}, {20, 0});
  // With three steps left the two actions tie, and an exact policy takes the first.
  const Policy policy = solve_exact(investment(), {.horizon = 10}).policy;
  EXPECT_THAT(policy.actions(), ElementsAre(1, 0));
  EXPECT_THAT(policy.changes(), ElementsAre(Policy::Change{7, 0, 0}));
}

TEST(Horizon, EvaluatesAPolicyThatDependsOnTheStep) {
  const Policy take = Policy::deterministic({0, 0});
  const Policy invest = Policy::deterministic({1, 0});
  const Policy toss = Policy::randomised({{{0, kHalf}, {1, kHalf}}, {{0, 1}}});
  const auto of = [](const std::vector<Policy>& steps) {
    return Problem{.policy = Policy::by_step(steps), .horizon = 4};
  };
  expect_values(investment(), of({take, take, invest, take}), {7, 12});
  expect_values(investment(), of({take, toss, take, invest}), {7, 12});
  expect_values(investment(), of({toss, take, take, take}), {Rational(17, 2), 12});
  EXPECT_EQ(Policy::by_step({take, toss, toss, invest}).at_step(2), toss);
  EXPECT_EQ(take.with_changes({{2, 0, 0}, {3, 1, 0}}), take);
  EXPECT_THAT(
      [&] {
        solve(investment(), of({take, take, take, take, invest}));
      },
      ThrowsMessage<InputError>(HasSubstr("changes at step 4")));
  EXPECT_THAT(
      [&] {
        solve(investment(), {.policy = Policy::by_step({take, invest})});
      },
      ThrowsMessage<InputError>(HasSubstr("needs --horizon")));
}

TEST(Horizon, GivesBinomialTailsByTheKernelAndToTheirLastDigits) {
  constexpr Index kStates = 150;
  constexpr Index kSteps = 120;
  std::vector<Rational> within;
  std::vector<Rational> never;
  for (Index s = 0; s < kStates; ++s) {
    within.push_back(at_least(kStates - 1 - s, kSteps));
    never.push_back(1 - within.back());
  }
  States below(kStates - 1);
  std::iota(below.begin(), below.end(), 0);
  for (const bool relative : {false, true}) {
    expect_values(ladder(kStates),
                  {.reach = States{kStates - 1}, .relative = relative, .horizon = kSteps}, within);
    expect_values(ladder(kStates), {.relative = relative, .horizon = kSteps, .stay = below}, never);
  }
  const Problem tiny{.reach = States{kStates - 1}, .relative = true, .horizon = kSteps};
  EXPECT_LT(solve_double(ladder(kStates), tiny).error_bound, 1e-9);
}

TEST(Horizon, CountsOnlyTheLastStepForTheChanceOfBeingInASet) {
  expect_values(ladder(4), {.horizon = 3, .occupy = States{1}},
                {Rational(3, 8), Rational(1, 8), 0, 0});
  expect_values(ladder(4), {.horizon = 0, .occupy = States{1}}, {0, 1, 0, 0});
}

TEST(Horizon, ShowsInDoublesThatNatureLeavesNoChance) {
  const Model model = ladder(80).with_support(Support::nominal).with_radius(Rational(6, 10));
  const DoubleResult result =
      solve_double(model, {.reach = States{79}, .relative = true, .horizon = 90});
  EXPECT_EQ(result.error_bound, 0);
  EXPECT_EQ(std::ranges::count(result.value, 0.0), 79);
}

TEST(Horizon, SkipsStepsThatHaveBecomeAlike) {
  constexpr Index kSteps = 4'000'000'000;
  // Each step tosses a fair coin, and heads pays 1.
  const Model coin = ModelBuilder(2)
                         .add(0, {0, {{0, kHalf}, {1, kHalf}}})
                         .add(1, {1, {{0, kHalf}, {1, kHalf}}})
                         .build();
  for (const Arithmetic arithmetic : {Arithmetic::exact, Arithmetic::mpfr, Arithmetic::binary64}) {
    const Result sum = solve(coin, {.horizon = kSteps}, {arithmetic});
    EXPECT_TRUE(sum.complete);
    EXPECT_LE(abs(sum.value[0] - Rational(kSteps - 1, 2)), sum.error_bound);
    if (arithmetic == Arithmetic::exact) continue;
    // The steps past the horizon would add less than any bound.
    const Result discounted =
        solve(coin, {.discount = Rational(99, 100), .horizon = kSteps}, {arithmetic});
    EXPECT_TRUE(discounted.complete);
    EXPECT_LE(abs(discounted.value[0] - Rational(99, 2)), discounted.error_bound);
  }
}

TEST(Horizon, KeepsATrueBoundWhenTimeRunsOut) {
  for (const Index states : {20, 100}) {
    const Model model = instances::river(states);
    const Problem problem{.discount = Rational(99, 100), .horizon = 60};
    const Result cut = solve(model, problem, {.arithmetic = Arithmetic::binary64, .time_limit = 0});
    EXPECT_FALSE(cut.complete);
    EXPECT_LE(sup_norm(difference(cut.value, solve_exact(model, problem).value)), cut.error_bound);
    expect_certified(model, cut);
  }
}

TEST(Horizon, HoldsNoChangeOfPolicyThatOnlyRoundingMakes) {
  // Both actions are worth the same, but their sums are rounded differently.
  for (const Index states : {30, 300}) {
    ModelBuilder builder(states);
    for (Index s = 0; s < states; ++s) {
      builder.add(s, {Rational(1, 3),
                      {{(s + 1) % states, Rational(1, 3)}, {(s + 7) % states, Rational(2, 3)}}});
      builder.add(s, {Rational(1, 3),
                      {{(s + 2) % states, Rational(s + 1, 701)},
                       {(s + 5) % states, Rational(700 - s, 701)}}});
    }
    const Result result = solve(builder.build(), {.horizon = 500}, {Arithmetic::binary64});
    EXPECT_LE(abs(result.value[0] - Rational(500, 3)), result.error_bound);
    EXPECT_THAT(result.policy.changes(), testing::IsEmpty());
  }
}

TEST(Horizon, LetsNoHugePenaltyHideAnError) {
  constexpr Index kStates = 100;
  ModelBuilder builder(kStates);
  for (Index s = 0; s < kStates; ++s)
    builder.add(s, {-Rational(power_of_ten(14)), {{s, 1}}})
        .add(s, {Rational(1, 3), {{(s + 1) % kStates, 1}}});
  const Result result = solve(builder.build(), {.horizon = 10}, {Arithmetic::binary64});
  EXPECT_EQ(result.arithmetic, Arithmetic::binary64);
  EXPECT_LT(abs(result.value[0] - Rational(10, 3)), Rational(1, 1'000'000'000));
}

TEST(Horizon, RefusesToGuessWhetherTheModelsDiscountApplies) {
  const Model model = investment().with_discount(kHalf);
  EXPECT_THAT([&] { solve(model, {.horizon = 3}); },
              ThrowsMessage<InputError>(HasSubstr("--discount 1 for the plain sum")));
  EXPECT_THAT(solve(model, {.discount = 1, .horizon = 3}).value, ElementsAre(6, 9));
}

}  // namespace
}  // namespace rmdp::test::horizon
