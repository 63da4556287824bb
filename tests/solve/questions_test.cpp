// Reachability, total reward, a helping nature and relative bounds, on models with closed forms.
#include <gmock/gmock.h>

#include "rmdp/error.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/result.hpp"
#include "tests/support/closed_forms.hpp"
#include "tests/support/roundings.hpp"
#include "tests/support/wider_questions.hpp"

namespace rmdp::test::questions {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using States = std::vector<Index>;

const Rational kHalf(1, 2);

TEST(Reach, TakesThePolicyThatArrivesAndNotTheOneThatWaits) {
  const Model model = parse_model(verify::test::kGamble);
  expect_values(model, {.reach = States{1}}, {Rational(1, 3), 1, 0});
  expect_values(model, {.reach = States{1}, .nature_helps = true}, {Rational(2, 3), 1, 0});
  expect_values(model, {.minimize = true, .reach = States{1}}, {0, 1, 0});
  expect_values(model, {.policy = Policy::deterministic({0, 0, 0}), .reach = States{1}}, {0, 1, 0});
  EXPECT_EQ(solve_double(model, {.reach = States{1}}).policy.actions()[0], 1U);
}

TEST(Reach, CountsAStateOfBothSetsAsReachedAndStopsAtTheOthers) {
  const Model model = walk(5, kHalf).build();
  expect_values(model, {.reach = States{4, 3}, .avoid = {3, 1}}, {0, 0, kHalf, 1, 1});
  expect_values(model, {.reach = States{4}, .until = {2}}, {0, 0, 0, kHalf, 1});
  expect_values(model, {.reach = States{4}, .until = {2, 4}}, {0, 0, 0, kHalf, 1});
  expect_values(model, {.reach = States{}}, {0, 0, 0, 0, 0});
}

TEST(Reach, KeepsItsTargetsFromNatureAndWarnsOfFullSupport) {
  const Model model = walk(3, kHalf).build().with_radius(Rational(1, 10));
  expect_values(model, {.reach = States{2}}, {0, Rational(2, 5), 1});
  expect_values(model, {.reach = States{2}, .nature_helps = true}, {1, 1, 1});
  EXPECT_THAT(solve(model, {.reach = States{2}}).notices,
              ElementsAre(HasSubstr("--support nominal")));
  EXPECT_THAT(solve(model.with_support(Support::nominal), {.reach = States{2}}).notices,
              ElementsAre());
}

// The gambler's ruin: from s, the top is reached with chance (9^s − 1)/(9^n − 1).
TEST(Relative, KeepsTheDigitsOfTinyChancesAndAnExactZero) {
  for (const Index top : {40U, 400U}) {
    std::vector<Rational> truth;
    for (Index s = 0; s <= top; ++s)
      truth.emplace_back(pow(Integer(9), s) - 1, pow(Integer(9), top) - 1);
    expect_values(walk(top + 1, Rational(1, 10)).build(), {.reach = States{top}, .relative = true},
                  truth);
  }
}

TEST(Relative, ServesDiscountedValuesAndGainsToo) {
  const Rational tiny(1, power_of_ten(30));
  const Model model =
      ModelBuilder(3).add(0, {1, {{0, 1}}}).add(1, {tiny, {{1, 1}}}).add(2, {0, {{2, 1}}}).build();
  expect_values(model, {.discount = kHalf, .relative = true}, {2, 2 * tiny, 0});
  expect_values(model, {.relative = true}, {1, tiny, 0});
}

// The rewards of a cycle nearly cancel, or in doubles wholly.
TEST(Relative, NeverTakesAValueThatDoublesLoseForZero) {
  for (const char* text : {"1e-12", "-1e-12", "1e-30", "-1e-30"}) {
    SCOPED_TRACE(text);
    const Rational gain = parse_number(text);
    const Model model =
        ModelBuilder(2).add(0, {1 + gain, {{1, 1}}}).add(1, {gain - 1, {{0, 1}}}).build();
    expect_values(model, {.relative = true}, {gain, gain});
    const DoubleResult alone = solve_double(model, {.relative = true});
    if (std::isinf(alone.error_bound)) continue;
    const Rational value(alone.value[0]);
    EXPECT_LE(abs(value - gain), Rational(alone.error_bound) * abs(value));
  }
}

TEST(Relative, GivesNoFiniteBoundForAZeroThatIsNotProved) {
  const Enclosure<double> around_zero{Objective({}), {.bias = {0}}, {}, {0}, -kHalf, kHalf};
  const DoubleResult result = double_result({.relative = true}, around_zero);
  EXPECT_THAT(result.value, ElementsAre(0));
  EXPECT_EQ(result.error_bound, INFINITY);
}

// In doubles, the lower ends of state 0 sum to 1.
TEST(Reach, LetsNatureSpendAMassBelowTheRounding) {
  const Rational tiny = two_to(-70);
  const Row stay = {
      0, {{.next = 0, .interval = Bounds{1 - tiny, 1}}, {.next = 1, .interval = Bounds{0, tiny}}}};
  const Model model = ModelBuilder(2).add(0, stay).add(1, {0, {{1, 1}}}).build();
  expect_values(model, {.reach = States{1}, .nature_helps = true}, {1, 1});
  expect_values(model, {.reach = States{1}}, {0, 1});
}

// The bounds are a few roundings apart and the truth is at one end, so the rounding of their
// centre to a double matters.
TEST(Reach, InDoublesAloneKeepsItsBoundBesideCertainty) {
  for (int bits = 30; bits < 70; ++bits) {
    const Rational chance = 1 - two_to(-bits) / 3;
    const DoubleResult alone = solve_double(walk(3, chance).build(), {.reach = States{2}});
    EXPECT_LE(abs(Rational(alone.value[1]) - chance), Rational(alone.error_bound)) << bits;
  }
}

TEST(Total, IsTheExpectedLengthOfAFairWalk) {
  constexpr Index kTop = 200;
  std::vector<Rational> steps;
  for (Index s = 0; s <= kTop; ++s) steps.emplace_back(s * (kTop - s));
  const Model model = walk(kTop + 1, kHalf, 1).build();
  expect_values(model, {.discount = 1}, steps);
  EXPECT_LT(solve_double(model, {.discount = 1}).error_bound, 1e-5);
}

TEST(Total, IsTheLimitOfDiscountingWhereRewardsCancel) {
  expect_values(parse_model(verify::test::kSeesaw), {.discount = 1}, {kHalf, -kHalf, 0},
                {0, 0, -1});
}

// Waiting and paying both solve the equation of gain and bias. Only the slope tells them apart.
TEST(Total, PrefersACycleThatEarnsNothingToALoss) {
  const Model model =
      ModelBuilder(2).add(0, {-1, {{1, 1}}}).add(0, {0, {{0, 1}}}).add(1, {0, {{1, 1}}}).build();
  expect_values(model, {.discount = 1, .until = {1}}, {0, 0});
  expect_values(model, {.discount = 1, .minimize = true, .until = {1}}, {-1, 0});
  EXPECT_THAT(solve(model, {.discount = 1, .until = {1}}).notices, ElementsAre(HasSubstr("PRISM")));
  EXPECT_THAT(solve(walk(4, kHalf).build(), {.discount = 1, .until = {0, 3}}).notices,
              ElementsAre());
}

TEST(Total, IsInfiniteInDoublesOnALargeModel) {
  constexpr Index kStates = 5000;
  ModelBuilder builder(kStates);
  builder.add(0, {0, {{0, 1}}}).add(kStates - 1, {1, {{kStates - 1, 1}}});
  for (Index s = 1; s + 1 < kStates; ++s) {
    builder.add(s, {1, {{s + 1, 1}}});
    if (s < 100) builder.add(s, {2, {{s - 1, 1}}});
  }
  const Model model = builder.build();
  const Result result = solve(model, {.discount = 1, .minimize = true});
  EXPECT_EQ(result.arithmetic, Arithmetic::binary64);
  for (Index s = 0; s < kStates; ++s) {
    ASSERT_EQ(infinity_at(result, s), s < 100 ? 0 : 1);
    ASSERT_LE(abs(result.value[s] - (s < 100 ? 2 * s : 0)), result.error_bound);
  }
  expect_certified(model, result);
}

TEST(Total, CarriesOnExactlyWhereOnlyAnExactSolveCanTell) {
  constexpr Index kStates = 3002;
  ModelBuilder builder(kStates);
  for (Index s = 0; s < kStates; ++s) builder.add(s, {s % 2 == 0 ? 1 : -1, {{s ^ 1U, 1}}});
  const Result result = solve(builder.build(), {.discount = 1});
  EXPECT_EQ(result.arithmetic, Arithmetic::exact);
  for (Index s = 0; s < kStates; ++s) ASSERT_EQ(result.value[s], Rational(s % 2 == 0 ? 1 : -1, 2));
}

TEST(Total, IsUndecidedWhereOnlyAnExactSolveCouldTellAndNoneIsAllowed) {
  // One reward of half a megabyte, and as much again below its line, enters nearly every total.
  constexpr Index kStates = 3002;
  ModelBuilder builder(kStates);
  builder.add(0, {1, {{1, 1}}}).add(1, {-1, {{0, 1}}});
  builder.add(2, {1 + Rational(Integer(1), Integer(1) << 4'000'000), {{0, 1}}});
  for (Index s = 3; s < kStates; ++s) builder.add(s, {0, {{2, 1}}});
  EXPECT_THAT([&] { solve(builder.build(), {.discount = 1}); },
              testing::ThrowsMessage<LimitError>(HasSubstr("both signs")));
}

// In doubles these rewards are infinite or the least that there is, and their sum has no true sign.
TEST(Total, KeepsItsBoundWhereRewardsOverflowOrUnderflow) {
  for (const auto& [own, moving] : {std::pair("1e400", "-1e500"), {"1e-400", "-1e-350"}}) {
    const Rational tenth(1, 10);
    const Model model =
        ModelBuilder(3)
            .add(0, {parse_number(own), {{1, tenth, parse_number(moving)}, {2, 1 - tenth}}})
            .add(1, {0, {{1, 1}}})
            .add(2, {0, {{2, 1}}})
            .build();
    expect_values(model, {.discount = 1}, {parse_number(own) + tenth * parse_number(moving), 0, 0});
  }
}

// In doubles the chance is the least that there is, so they propose a total that is far too large.
// It must fail its proof, also beside a total that is infinite.
TEST(Total, KeepsItsBoundWhereAChanceUnderflows) {
  const Rational chance = parse_number("1e-400");
  const Rational prize = parse_number("1e100");
  for (const int endless : {0, 1}) {
    const Model model = ModelBuilder(4)
                            .add(0, {0, {{1, chance}, {2, 1 - chance}}})
                            .add(1, {prize, {{2, 1}}})
                            .add(2, {0, {{2, 1}}})
                            .add(3, {endless * prize, {{3, 1}}})
                            .build();
    expect_values(model, {.discount = 1, .relative = true}, {chance * prize, prize, 0, 0},
                  endless == 0 ? std::vector<int>() : std::vector{0, 0, 0, 1});
  }
}

TEST(Until, StopsStatesUnderEveryObjective) {
  const Model model = ModelBuilder(2).add(0, {1, {{1, 1}}}).add(1, {5, {{0, 1}}, kHalf}).build();
  expect_values(model, {.until = {1}}, {0, 0});
  expect_values(model, {.discount = kHalf, .until = {1}}, {1, 0});
  expect_values(model, {.discount = 1, .until = {1}}, {1, 0});
}

TEST(Questions, ThatContradictThemselvesAreRefused) {
  const Model model = walk(3, kHalf).build();
  for (const Problem& problem : std::vector<Problem>{{.discount = kHalf, .reach = States{2}},
                                                     {.avoid = {0}},
                                                     {.reach = States{3}},
                                                     {.until = {3}},
                                                     {.discount = 2}}) {
    EXPECT_THROW(solve(model, problem), InputError);
  }
}

}  // namespace
}  // namespace rmdp::test::questions
