// The checker on witnesses with ranks: true results of small chains, and a forgery of each
// condition. checker_strategies_test.cpp holds such witnesses to brute force.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/verify/cases.hpp"

namespace verify::checker_ranks_test {

using namespace cases;
using testing::HasSubstr;

std::string stuck_in(int state) {
  return "state \"" + std::to_string(state) + "\": the play need not make progress";
}

const std::string kNotAllowed = "ranks can prove only";

// A chance of 1 -----------------------------------------------------------------------------------

/// State 0 may wait, or go on to state 1. That falls back or reaches the target, state 2.
Case ladder() {
  return case_of(R"({"state": 0, "action": "go", "next": {"0": 0.5, "1": 0.5}},
    {"state": 0, "action": "wait", "next": {"0": 1}},
    {"state": 1, "action": "go", "next": {"0": 0.75, "2": 0.25}})",
                 R"("problem": {"reach": [2]}, "value": [1, 1, 1], "policy": ["go", "go", -1],
    "witness": {"lower": {"gain": [1, 1, 1], "rank": [3, 2, 1]}, "upper": {"gain": [1, 1, 1]}})");
}

TEST(CheckerRanks, ProveAChanceOfOneWithoutABias) {
  EXPECT_THAT(ladder(), IsAccepted());
  EXPECT_THAT(ladder().with_lower(R"("rank": ["1e30", "14/2", 1.0])"), IsAccepted());
  EXPECT_THAT(ladder().with_lower(R"("bias": [5, -7, 9], "slope": [1, 2, 3])"), IsAccepted());
  EXPECT_THAT(ladder().with_lower(R"("rank": null)"), IsRejectedFor(kFar));
  EXPECT_THAT(ladder().with_lower(R"("rank": [0, 0, 0])"), IsRejectedFor(kFar));
}

TEST(CheckerRanks, MustDescendStrictlyToARankedState) {
  EXPECT_THAT(ladder().with_lower(R"("rank": [2, 2, 1])"), IsRejectedFor(stuck_in(0)));
  EXPECT_THAT(ladder().with_lower(R"("rank": [3, 2, 2])"), IsRejectedFor(stuck_in(1)));
  EXPECT_THAT(ladder().with_lower(R"("rank": [3, 2, 0])"), IsRejectedFor(stuck_in(1)));
  EXPECT_THAT(ladder().with_problem(R"("avoid": [1])"), IsRejectedFor(stuck_in(1)));
  EXPECT_THAT(ladder().with_problem(R"("reach": [])"), IsRejectedFor(stuck_in(2)));
}

TEST(CheckerRanks, UseThePolicyOrEveryActionAsTheBoundDoes) {
  const std::string waits = R"("policy": ["wait", "go", -1])";
  const std::string mixes = R"("policy": [{"wait": 0.999, "go": 0.001}, "go", -1])";
  EXPECT_THAT(ladder().with(waits), IsRejectedFor(stuck_in(0)));
  EXPECT_THAT(ladder().with(mixes), IsAccepted());

  // The least chance is that of waiting, unless a policy is given.
  const Case least = ladder().with_problem(R"("minimize": true)");
  EXPECT_THAT(least, IsRejectedFor(stuck_in(0)));
  EXPECT_THAT(least.with_row(1, R"("next": {"2": 1})"), IsAccepted());
  EXPECT_THAT(least.with(mixes).with_problem(mixes), IsAccepted());
  EXPECT_THAT(least.with(waits).with_problem(waits), IsRejectedFor(stuck_in(0)));

  // The ranks of a given policy say nothing of the others, so its loss is up to 1.
  const Case given = least.with(mixes).with_problem(mixes);
  EXPECT_THAT(given.with(R"("policy_loss_bound": 1)"), IsAccepted());
  EXPECT_THAT(given.with(R"("policy_loss_bound": 0.999)"), IsRejectedFor("policy_loss_bound"));
}

TEST(CheckerRanks, LetNatureCutAnyStepThatItsSetAllows) {
  for (const char* keeps : {R"("radius": 0.249)", R"("next": {"0": [0, 1], "2": [1e-99, 1]})"})
    EXPECT_THAT(ladder().with_row(2, keeps), IsAccepted()) << keeps;
  for (const char* cuts : {R"("radius": 0.25)", R"("next": {"0": [0, 1], "2": [0, 1]})"}) {
    EXPECT_THAT(ladder().with_row(2, cuts), IsRejectedFor(stuck_in(1))) << cuts;
    EXPECT_THAT(ladder().with_row(2, cuts).with_problem(R"("nature": "best")"), IsAccepted());
  }
}

TEST(CheckerRanks, LetNatureReachAnyStateUnderFullSupport) {
  // State 0 is a trap, and state 1 leads to the target.
  const Case shortcut = ladder()
                            .with_row(0, R"("next": {"0": 1})")
                            .with_row(2, R"("next": {"2": 1}, "radius": 0.1)")
                            .with(R"("value": [0, 1, 1], "span": 1)")
                            .with_lower(R"("gain": [0, 1, 1], "rank": [0, 2, 1])")
                            .with_upper(R"("gain": [0, 1, 1])");
  EXPECT_THAT(shortcut, IsAccepted());
  EXPECT_THAT(shortcut.with_problem(R"("support": "full")"), IsRejectedFor(stuck_in(1)));

  const Case helped =
      shortcut.with_row(2, R"("next": {"1": 1})").with_problem(R"("nature": "best")");
  EXPECT_THAT(helped, IsRejectedFor(stuck_in(1)));
  EXPECT_THAT(helped.with_problem(R"("support": "full")"), IsAccepted());
}

TEST(CheckerRanks, LeaveTheOtherStatesToTheUsualTest) {
  // State 0 takes two steps on average to leave, so its bias must be 2 below that of state 1.
  const Case partly = ladder().with_lower(R"("rank": [0, 2, 1])");
  EXPECT_THAT(partly.with_lower(R"("bias": [-2, 0, 0])"), IsAccepted());
  EXPECT_THAT(partly.with_lower(R"("bias": [0, 2, 0])"), IsAccepted());
  EXPECT_THAT(partly.with_lower(R"("bias": [-1.999, 0, 0])"), IsRejectedFor(kFar));

  // Its residual is 1 here, but that of a ranked state is 0, and no chance is above 1.
  const Case above = partly.with_lower(R"("bias": [-4, 0, 0])")
                         .with(R"("arithmetic": "double", "value": [2, 2, 2], "error_bound": 0.5)");
  EXPECT_THAT(above, IsRejectedFor("both proved bounds, 1 and 1"));
}

TEST(CheckerRanks, NeedLevelsThatAreChances) {
  EXPECT_THAT(ladder().with_lower(R"("gain": [0.5, 1, 1])"), IsRejectedFor("must have the gain 1"));
  EXPECT_THAT(ladder().with_lower(R"("gain": null)"), IsRejectedFor("must have the gain 1"));
  for (const std::string level : {"1.001", "-0.001"}) {
    EXPECT_THAT(
        ladder().with_lower(R"("rank": [0, 2, 1], "gain": [)" + level + ", 1, 1]"),
        IsRejectedFor(R"(state "0": in a triple with ranks, the gain must be from 0 to 1)"));
  }
}

TEST(CheckerRanks, AreRefusedOnOtherBounds) {
  EXPECT_THAT(ladder().with_upper(R"("rank": [3, 2, 1])"), IsRejectedFor(kNotAllowed));
  EXPECT_THAT(ladder().with_upper(R"("rank": [0, 0, 0])"), IsAccepted());
  EXPECT_THAT(ladder().with(R"("witness": {"lower": null, "upper": null,
    "both": {"gain": [1, 1, 1], "rank": [3, 2, 1]}})"),
              IsRejectedFor(kNotAllowed));
  const Case inexact = ladder().with(R"("arithmetic": "double", "problem": {"reach": null})");
  EXPECT_THAT(inexact.with_problem(R"("discount": 0.5)"), IsRejectedFor(kNotAllowed));
  EXPECT_THAT(inexact.with(R"("value": null, "gain": [1, 1, 1], "bias": [0, 0, 0])"),
              IsRejectedFor(kNotAllowed));
}

TEST(CheckerRanks, MustBeOneWholeNumberForEachState) {
  for (const std::string rank : {"-1", "1.5", R"("1/2")"}) {
    const Verdict verdict = ladder().with_lower(R"("rank": [3, 2, )" + rank + ']').verdict();
    EXPECT_EQ(verdict.status, Status::malformed) << rank;
    EXPECT_THAT(verdict.message, HasSubstr(R"(["rank"][2]: expected an integer)"));
  }
  EXPECT_EQ(ladder().with_lower(R"("rank": 1)").verdict().status, Status::malformed);
  EXPECT_EQ(ladder().with_lower(R"("rank": [2, 1])").verdict().status, Status::rejected);
}

// An infinite total -------------------------------------------------------------------------------

/// States 0 and 1 alternate, and state 1 earns 1. State 2 earns nothing for ever.
Case mill() {
  return case_of(R"({"state": 0, "action": 0, "next": {"1": 1}},
    {"state": 1, "action": 0, "reward": 1, "next": {"0": 1}},
    {"state": 2, "action": 0, "next": {"2": 1}})",
                 R"("problem": {"discount": 1}, "value": ["inf", "inf", 0], "policy": [0, 0, 0],
    "witness": {"lower": {"gain": [1, 1, 0], "rank": [2, 1, 0]}, "upper": {"gain": [1, 1, 0]}})");
}

TEST(CheckerRanks, ProveAnInfiniteTotalWhateverItsGain) {
  EXPECT_THAT(mill(), IsAccepted());
  EXPECT_THAT(mill().with_problem(R"("minimize": true)"), IsAccepted());
  EXPECT_THAT(mill().with_row(1, R"("reward": "1e-99")"), IsAccepted());
  EXPECT_THAT(mill().with_lower(R"("gain": ["7/2", "7/2", 0], "bias": [9, -9, 0])"), IsAccepted());
  EXPECT_THAT(mill().with_lower(R"("rank": null)"), IsRejectedFor("the policy does worse"));
  EXPECT_THAT(mill().with_row(1, R"("reward": 0)"), IsRejectedFor(stuck_in(1)));
  EXPECT_THAT(mill().with_lower(R"("rank": [1, 1, 0])"), IsRejectedFor(stuck_in(0)));
  EXPECT_THAT(mill().with_lower(R"("bias": [0, 0, 1])"), IsRejectedFor("the policy does worse"));
}

TEST(CheckerRanks, MayFallInLevelOnlyWhereTheyMayRise) {
  EXPECT_THAT(mill().with_row(1, R"("next": {"0": 0.999, "2": 0.001})"),
              IsRejectedFor(stuck_in(1)));
  EXPECT_THAT(mill().with_lower(R"("gain": [1, 2, 0])"), IsRejectedFor(stuck_in(1)));

  // State 1 now earns for ever, and state 0 gets there with a small chance.
  const Case lottery =
      mill().with_row(0, R"("next": {"1": 0.001, "2": 0.999})").with_row(1, R"("next": {"1": 1})");
  EXPECT_THAT(lottery, IsRejectedFor(stuck_in(0)));
  const Case rising = lottery.with_lower(R"("gain": [1, 2, 0], "rank": [1, 1, 0])");
  EXPECT_THAT(rising, IsAccepted());
  EXPECT_THAT(rising.with_row(0, R"("radius": 0.0009)"), IsAccepted());
  EXPECT_THAT(rising.with_row(0, R"("radius": 0.001)"), IsRejectedFor(stuck_in(0)));

  const Case helped = rising.with_row(0, R"("next": {"2": 1}, "radius": 0.001)")
                          .with_problem(R"("nature": "best")");
  EXPECT_THAT(helped, IsRejectedFor(stuck_in(0)));
  EXPECT_THAT(helped.with_problem(R"("support": "full")"), IsAccepted());
}

TEST(CheckerRanks, CountATransitionRewardOnlyIfNatureCannotAvoidIt) {
  const Case paid = mill().with_row(1, R"("reward": 0, "transition_rewards": {"0": 1},
    "next": {"0": 0.5, "1": 0.5}, "radius": 0.499)");
  EXPECT_THAT(paid, IsAccepted());
  const Case avoided = paid.with_row(1, R"("radius": 0.5)");
  EXPECT_THAT(avoided, IsRejectedFor(stuck_in(1)));
  EXPECT_THAT(avoided.with_problem(R"("nature": "best")"), IsAccepted());
  EXPECT_THAT(avoided.with_problem(R"("minimize": true)"), IsAccepted());
  EXPECT_THAT(avoided.with_problem(R"("minimize": true, "nature": "best")"),
              IsRejectedFor(stuck_in(1)));
}

TEST(CheckerRanks, AllowNoNegativeRewardInARowThatIsUsed) {
  const std::string negative = R"(state "0", action "0": a ranked state must have no negative)";
  // The rewards then cancel, though each step descends or earns.
  EXPECT_THAT(mill().with_row(0, R"("reward": -0.5)").with_row(1, R"("reward": 0.5)"),
              IsRejectedFor(negative));
  const Case fined = mill().with_row(0, R"("reward": 1, "transition_rewards": {"1": -1})");
  EXPECT_THAT(fined, IsRejectedFor(negative));
  EXPECT_THAT(fined.with_problem(R"("support": "full")"), IsAccepted());  // One reward, of 0.

  Case unused = mill();
  unused.model["rows"].push_back(
      json::parse(R"({"state": 0, "action": 1, "reward": -1, "next": {"0": 1}})"));
  EXPECT_THAT(unused, IsAccepted());
  const Case cost = unused.with_problem(R"("minimize": true)");
  EXPECT_THAT(cost, IsRejectedFor(R"(action "1": a ranked state must have no negative)"));
  const Case given = cost.with_problem(R"("policy": [0, 0, 0])");
  EXPECT_THAT(given, IsAccepted());
  EXPECT_THAT(given.with(R"("policy_loss_bound": 0)"), IsRejectedFor("no negative reward"));
}

TEST(CheckerRanks, AreOnExactlyTheStatesOfPositiveLevel) {
  for (const char* keys : {R"("gain": [1, 1, 1])", R"("gain": [1, 1, -1])", R"("rank": [2, 1, 1])"})
    EXPECT_THAT(mill().with_lower(keys), IsRejectedFor(R"(state "2": in a triple with ranks)"));
  EXPECT_THAT(mill().with_upper(R"("rank": [2, 1, 0])"), IsRejectedFor("must be negative"));
}

TEST(CheckerRanks, AreMirroredInTheUpperTriple) {
  const Case drain = mill()
                         .with_row(1, R"("reward": -1)")
                         .with(R"("value": ["-inf", "-inf", 0])")
                         .with_lower(R"("gain": [-1, -1, 0], "rank": null)")
                         .with_upper(R"("gain": [-1, -1, 0], "rank": [2, 1, 0])");
  for (const char* keys : {"", R"("minimize": true)"}) {
    const Case asked = drain.with_problem(keys);
    EXPECT_THAT(asked, IsAccepted());
    EXPECT_THAT(asked.with_row(1, R"("reward": 0)"), IsRejectedFor(stuck_in(1)));
    EXPECT_THAT(asked.with_upper(R"("gain": [-1, -2, 0])"), IsRejectedFor(stuck_in(1)));
    EXPECT_THAT(asked.with_upper(R"("rank": [1, 2, 0])"), IsRejectedFor(stuck_in(0)));
    EXPECT_THAT(asked.with_row(0, R"("reward": 1)"), IsRejectedFor("no positive reward"));
  }
}

}  // namespace verify::checker_ranks_test
