// The cost to arrive, the chance of staying, shares of time and thresholds, on closed forms.
#include <gmock/gmock.h>

#include "rmdp/error.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "tests/support/closed_forms.hpp"

namespace rmdp::test::arrival {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;
using States = std::vector<Index>;
using Relation = Threshold::Relation;
using Verdict = Threshold::Verdict;

const Rational kHalf(1, 2);

/// State 1 stays at no cost, or pays 4 to leave for state 0.
Model wait_or_go() {
  return ModelBuilder(2).add(0, {7, {{1, 1}}}).add(1, {0, {{1, 1}}}).add(1, {4, {{0, 1}}}).build();
}

States all_but(Index state, Index states) {
  States rest(states);
  std::iota(rest.begin(), rest.end(), 0);
  std::erase(rest, state);
  return rest;
}

TEST(Arrive, CountsWaitingForEverAsInfinite) {
  expect_values(wait_or_go(), {.minimize = true, .arrive = States{0}}, {0, 4});
  expect_values(wait_or_go(), {.arrive = States{0}}, {0, 0}, {0, 1});
  expect_values(wait_or_go(), {.minimize = true, .arrive = States{}}, {0, 0}, {1, 1});
  const Policy wait = Policy::deterministic({0, 0});
  expect_values(wait_or_go(), {.minimize = true, .policy = wait, .arrive = States{0}}, {0, 0},
                {0, 1});
}

TEST(Arrive, MakesNatureLeaveAFreeLoopOnlyIfItWantsTheCostSmall) {
  // Nature may keep the run in state 1, or pass it to state 2, which pays 3.
  const Model model = ModelBuilder(3)
                          .add(0, {0, {{0, 1}}})
                          .add(1, {0, {{1, kHalf}, {2, kHalf}}, kHalf})
                          .add(2, {3, {{0, 1}}})
                          .build()
                          .with_support(Support::nominal);
  for (const bool minimize : {false, true}) {
    expect_values(model, {.minimize = minimize, .nature_helps = minimize, .arrive = States{0}},
                  {0, 3, 3});
    expect_values(model, {.minimize = minimize, .nature_helps = !minimize, .arrive = States{0}},
                  {0, 0, 3}, {0, 1, 0});
  }
}

TEST(Arrive, TakesNoPaidTransitionForAFreeWayOut) {
  // Nature can remove the move to state 0, which alone pays, but then the run never arrives.
  const Model model = ModelBuilder(2)
                          .add(0, {0, {{0, 1}}})
                          .add(1, {0, {{0, kHalf, 5}, {1, kHalf}}, kHalf})
                          .build()
                          .with_support(Support::nominal);
  expect_values(model, {.arrive = States{0}}, {0, 5});
}

TEST(Arrive, FindsTheCheapestWayOutOfALargeFreeRegionInDoubles) {
  // A ring on which to move is free. State s may leave at a cost of 2 + s / 7, but state 1 cannot.
  constexpr Index kStates = 400;
  ModelBuilder builder(kStates);
  builder.add(0, {0, {{0, 1}}});
  for (Index s = 1; s < kStates; ++s) {
    builder.add(s, {0, {{s, kHalf}, {s % (kStates - 1) + 1, kHalf}}});
    if (s > 1) builder.add(s, {2 + Rational(s, 7), {{0, 1}}});
  }
  std::vector<Rational> truth(kStates, Rational(16, 7));
  truth[0] = 0;
  const Problem problem{.minimize = true, .arrive = States{0}};
  expect_values(builder.build(), problem, truth);
  EXPECT_LT(solve_double(builder.build(), problem).error_bound, 1e-9);
}

TEST(Arrive, GivesAFairWalksTimeAndExactZeros) {
  constexpr Index kStates = 101;
  std::vector<Rational> time;
  for (Index s = 0; s < kStates; ++s) time.emplace_back(s * (kStates - 1 - s));
  const Problem to_an_end{.relative = true, .arrive = States{0, kStates - 1}};
  expect_values(walk(kStates, kHalf, 1).build(), to_an_end, time);
  EXPECT_EQ(solve_double(walk(kStates, kHalf).build(), to_an_end).error_bound, 0);
  std::vector<int> may_miss(kStates, 1);
  may_miss[0] = 0;
  expect_values(walk(kStates, kHalf).build(), {.arrive = States{0}}, std::vector<Rational>(kStates),
                may_miss);
}

TEST(Arrive, IsNotMisledByACostPastItsFirstGuess) {
  const Rational vast(power_of_ten(60));
  const Model model = ModelBuilder(3)
                          .add(0, {0, {{0, 1}}})
                          .add(1, {0, {{2, 1}}})
                          .add(2, {0, {{1, 1}}})
                          .add(2, {1, {{0, 1 / vast}, {1, 1 - 1 / vast}}})
                          .build();
  expect_values(model, {.minimize = true, .arrive = States{0}}, {0, vast, vast});
}

TEST(Arrive, RefusesANegativeRewardOutsideTheSet) {
  const Model model = ModelBuilder(2).add(0, {-1, {{0, 1}}}).add(1, {2, {{0, 1}}}).build();
  expect_values(model, {.arrive = States{0}}, {0, 2});
  EXPECT_THAT([&] { solve(model, {.arrive = States{1}}); },
              ThrowsMessage<InputError>(HasSubstr("has a negative reward")));
}

TEST(Stay, KeepsTheDigitsOfATinyChance) {
  // The gambler's ruin: from s, the top comes before 0 with chance (9^s − 1) / (9^n − 1).
  constexpr Index kStates = 70;
  std::vector<Rational> truth;
  for (Index s = 0; s < kStates; ++s)
    truth.emplace_back(pow(Integer(9), s) - 1, pow(Integer(9), kStates - 1) - 1);
  for (const bool minimize : {false, true}) {
    for (const bool relative : {false, true}) {
      expect_values(walk(kStates, Rational(1, 10)).build(),
                    {.minimize = minimize, .relative = relative, .stay = all_but(0, kStates)},
                    truth);
    }
  }
}

TEST(Occupy, IsTheShareOfTimeWhateverTheRewards) {
  const Model model = ModelBuilder(2)
                          .add(0, {5, {{0, kHalf, 9}, {1, kHalf}}})
                          .add(1, {-8, {{0, 1}}})
                          .add(1, {3, {{1, 1}}})
                          .build();
  expect_values(model, {.occupy = States{0}}, {Rational(2, 3), Rational(2, 3)});
  expect_values(model, {.minimize = true, .occupy = States{0}}, {0, 0});
}

TEST(Threshold, DecidesATieOnALargeModelAndNeedsEveryInitialState) {
  constexpr Index kStates = 3301;
  // Each state of a ring wins with chance 1/4, and loses with 1/2. So its chance is 1/3.
  const Rational quarter(1, 4);
  ModelBuilder builder(kStates);
  builder.add(0, {0, {{0, 1}}}).add(kStates - 1, {0, {{kStates - 1, 1}}});
  for (Index s = 1; s + 1 < kStates; ++s)
    builder.add(s, {0, {{0, kHalf}, {s % (kStates - 2) + 1, quarter}, {kStates - 1, quarter}}});
  const Model model = builder.label("init", {1, kStates - 1}).build();
  const auto verdict = [&](Relation relation, const Rational& bound, Arithmetic needed) {
    const Result result =
        solve(model, {.reach = States{kStates - 1}, .threshold = Threshold{relation, bound}});
    EXPECT_EQ(result.arithmetic, needed);
    expect_certified(model, result);
    return result.verdict;
  };
  const Rational third(1, 3);
  EXPECT_EQ(verdict(Relation::at_least, third, Arithmetic::exact), Verdict::holds);
  EXPECT_EQ(verdict(Relation::above, third, Arithmetic::exact), Verdict::refuted);
  EXPECT_EQ(verdict(Relation::above, third - parse_number("1e-20"), Arithmetic::mpfr),
            Verdict::holds);
  EXPECT_EQ(verdict(Relation::at_most, third, Arithmetic::binary64), Verdict::refuted);
  EXPECT_EQ(verdict(Relation::at_most, 1, Arithmetic::binary64), Verdict::holds);
}

TEST(Threshold, IsUndecidedWhenTimeRunsOutAndRefusedWithoutAnInitialState) {
  const Problem tie{.reach = States{30},
                    .threshold = Threshold{Relation::at_least, Rational(1, 3)}};
  const SolveOptions no_time{.arithmetic = Arithmetic::binary64, .time_limit = 0};
  EXPECT_EQ(solve(walk(31, kHalf).label("init", {10}).build(), tie, no_time).verdict,
            Verdict::undecided);
  EXPECT_THAT([&] { solve(walk(31, kHalf).build(), tie); },
              ThrowsMessage<InputError>(HasSubstr("\"init\"")));
}

}  // namespace
}  // namespace rmdp::test::arrival
