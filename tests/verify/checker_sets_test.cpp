// The checker and brute force on `arrive`, `stay` and `occupy` without a horizon: results worked
// out by hand, and a forgery of each condition.
#include <gtest/gtest.h>

#include "tests/support/wider_questions.hpp"
#include "tests/verify/cases.hpp"

namespace verify::checker_sets_test {

using namespace cases;
using Texts = std::vector<std::string>;

Texts by_brute_force(const Case& asked) {
  const test::Question question(asked.model, asked.result["problem"]);
  return test::printed_values(brute_force(question.model, question.problem).value());
}

// Arrival -----------------------------------------------------------------------------------------

const std::string kNeedNotArrive = R"(state "0": the play may earn more than the upper bias)";
const std::string kMayArrive = R"(state "0": the lower gain does not prove)";
const std::string kForLess = R"(state "0": the play may earn less)";

/// State 0 may wait for nothing, or pay 2 for an even chance to arrive in state 2. State 1 is a
/// trap.
Case errand() {
  return case_of(R"({"state": 0, "action": "go", "reward": 2, "next": {"0": 0.5, "2": 0.5}},
    {"state": 0, "action": "wait", "next": {"0": 1}},
    {"state": 2, "action": "on", "reward": -7, "next": {"1": 1}})",
                 R"("problem": {"arrive": [2], "minimize": true}, "value": [4, "inf", 0], "span": 4,
    "policy": ["go", -1, "on"], "witness": {"lower": {"gain": [0, 1, 0], "bias": [4, 0, 0]},
    "upper": {"gain": [0, 1, 0], "bias": [4, 0, 0], "rank": [1, 0, 0]}})");
}

/// Both the result and its witness give state 0 this total.
Case costing(const std::string& total, const Case& of = errand()) {
  const bool finite = total != "inf";
  const std::string triple = finite ? R"("gain": [0, 1, 0], "bias": [")" + total + R"(", 0, 0])"
                                    : R"("gain": [1, 1, 0], "bias": null)";
  return of
      .with(R"("value": [")" + total + R"(", "inf", 0], "span": ")" + (finite ? total : "0") + '"')
      .with_lower(triple)
      .with_upper(triple);
}

TEST(CheckerArrival, ProvesTheLeastCostOfTheRunsThatArrive) {
  EXPECT_EQ(by_brute_force(errand()), (Texts{"4", "inf", "0"}));
  EXPECT_THAT(errand(), IsAccepted());
  EXPECT_THAT(costing("3.999"), IsRejectedFor(kNeedNotArrive));
  EXPECT_THAT(costing("4.001"), IsRejectedFor(kForLess));
  EXPECT_THAT(costing("inf"), IsRejectedFor(kMayArrive));
  EXPECT_THAT(errand().with(R"("value": [3, "inf", 0], "span": 3)"), IsRejectedFor(kFar));
  EXPECT_THAT(errand().with(R"("value": [4, 0, 0])"), IsRejectedFor(kFar));
  EXPECT_THAT(errand().with(R"("value": [4, "-inf", 0])"), IsRejectedFor(kFar));
  EXPECT_THAT(errand().with(R"("witness": null)"), IsMalformedFor("witness"));
}

TEST(CheckerArrival, RejectsAPolicyThatWaitsForEver) {
  const std::string waits = R"("policy": ["wait", -1, "on"])";
  for (const char* total : {"0", "4"})
    EXPECT_THAT(costing(total).with(waits), IsRejectedFor(kNeedNotArrive));
  EXPECT_THAT(errand().with(R"("policy": [{"wait": 0.999, "go": 0.001}, -1, "on"])"), IsAccepted());

  // If it is given, its cost is infinite, and so is its loss.
  const Case given = costing("inf").with(waits).with_problem(waits);
  EXPECT_EQ(by_brute_force(given), (Texts{"inf", "inf", "0"}));
  EXPECT_THAT(given, IsAccepted());
  EXPECT_THAT(given.with(R"("policy_loss_bound": 1e9)"), IsRejectedFor(kMayArrive));
}

TEST(CheckerArrival, LetsAnAgentWhoMaximisesWaitForEver) {
  const Case greatest = errand().with_problem(R"("minimize": false)");
  EXPECT_EQ(by_brute_force(greatest), (Texts{"inf", "inf", "0"}));
  EXPECT_THAT(greatest, IsRejectedFor(kNeedNotArrive));
  EXPECT_THAT(costing("inf", greatest), IsRejectedFor(kMayArrive));
  EXPECT_THAT(costing("inf", greatest).with(R"("policy": ["wait", -1, "on"])"), IsAccepted());
}

TEST(CheckerArrival, RejectsAPolicyThatArrivesForLessThanTheGreatest) {
  const Case greatest =
      errand().with_row(1, R"("next": {"2": 1})").with_problem(R"("minimize": false)");
  EXPECT_THAT(greatest, IsAccepted());
  EXPECT_THAT(greatest.with(R"("policy": ["wait", -1, "on"])"), IsRejectedFor(kForLess));
}

TEST(CheckerArrival, NeedsRanksThatDescendWhereTheBiasTies) {
  for (const char* ranks : {"null", "[1, 0, 1]", "[1, 0, 2]"})
    EXPECT_THAT(errand().with_upper(R"("rank": )" + std::string(ranks)),
                IsRejectedFor(kNeedNotArrive));
  EXPECT_THAT(errand()
                  .with_upper(R"("rank": null, "bias": [4.5, 0, 0])")
                  .with(R"("arithmetic": "double", "error_bound": 0.5, "policy_loss_bound": 0.5)"),
              IsAccepted());
}

TEST(CheckerArrival, RequiresLevelsThatAreNotNegativeAndZerosInTheSet) {
  EXPECT_THAT(errand().with_upper(R"("gain": [0, 1, -1])"), IsRejectedFor("must not be negative"));
  EXPECT_THAT(costing("inf").with_lower(R"("gain": [1, 1, 1])"),
              IsRejectedFor("must be 0 in the set"));
  EXPECT_THAT(errand().with_lower(R"("bias": [5, 0, 1])"), IsRejectedFor("must be 0 in the set"));
  EXPECT_THAT(errand().with_upper(R"("bias": [3, 0, -1])"), IsRejectedFor("must be 0 in the set"));
  EXPECT_THAT(errand().with_upper(R"("gain": null)"), IsRejectedFor(R"(state "1": the play may)"));
}

TEST(CheckerArrival, LetsNatureDelayTheRunOrTrapIt) {
  const Case slow = errand().with_row(0, R"("radius": 0.25)");
  EXPECT_EQ(by_brute_force(slow).front(), "8");
  EXPECT_THAT(costing("8", slow), IsAccepted());
  EXPECT_THAT(costing("8/3", slow).with_problem(R"("nature": "best")"), IsAccepted());
  EXPECT_THAT(costing("inf", slow), IsRejectedFor(kMayArrive));
  EXPECT_THAT(costing("inf", slow).with_row(0, R"("radius": 0.5)"), IsAccepted());

  // Under full support the run may fall into the trap, which must then be on a higher level.
  const Case trapped = slow.with_problem(R"("support": "full")");
  EXPECT_EQ(by_brute_force(trapped).front(), "inf");
  EXPECT_THAT(costing("8", trapped), IsRejectedFor(kNeedNotArrive));
  EXPECT_THAT(costing("inf", trapped), IsRejectedFor(kMayArrive));
  EXPECT_THAT(costing("inf", trapped).with_lower(R"("gain": [1, 2, 0])"), IsAccepted());
}

TEST(CheckerArrival, GivesMassToTheGreatestRankAmongEqualTotals) {
  // Every total is 0. Under full support, nature can keep state 1 where it is.
  const Case free =
      case_of(R"({"state": 1, "action": 0, "radius": 1, "next": {"0": 1}})",
              R"("problem": {"arrive": [0, 2]}, "value": [0, 0, 0], "policy": [-1, 0, -1],
    "witness": {"both": {"rank": [0, 1, 0]}})");
  for (const std::string keys : {R"("minimize": true, "nature": "worst")", R"("nature": "best")"}) {
    const Case full = free.with_problem(keys + R"(, "support": "full")");
    EXPECT_THAT(free.with_problem(keys), IsAccepted());
    EXPECT_THAT(full, IsRejectedFor(R"(state "1": the play may)"));
    EXPECT_THAT(full.with_row(0, R"("radius": 0.999)"), IsAccepted());
  }
}

TEST(CheckerArrival, IsMalformedWithANegativeRewardOrAnotherQuestion) {
  for (const char* keys : {R"("reward": -1e-9)", R"("reward": 5, "transition_rewards": {"0": -1})"})
    EXPECT_THAT(errand().with_row(1, keys),
                IsMalformedFor(R"(negative reward in state "0", action "wait")"));
  for (const char* keys : {R"("discount": 1)", R"("average": true)", R"("until": [1])",
                           R"("reach": [1])", R"("stay": [1])", R"("occupy": [1])"})
    EXPECT_THAT(errand().with_problem(keys), IsMalformedFor("this excludes")) << keys;
}

// Staying, and the share of time ------------------------------------------------------------------

/// From state 0, "hold" ends in state 1 or in state 2 alike, and "jump" in state 2.
Case ledge() {
  return case_of(
      R"({"state": 0, "action": "hold", "reward": 9, "next": {"0": 0.5, "1": 0.25, "2": 0.25}},
    {"state": 0, "action": "jump", "next": {"2": 1}},
    {"state": 2, "action": "climb", "next": {"0": 1}})",
      R"("problem": {"stay": [0, 1]}, "value": [0.5, 1, 0], "span": 1,
    "policy": ["hold", -1, "climb"], "witness": {"lower": {"gain": [0.5, 1, 0], "bias": [1, 0, 0]},
    "upper": {"gain": [0.5, 1, 0], "bias": [1, 0, 0]}})");
}

TEST(CheckerStay, ProvesTheChanceOfNeverLeaving) {
  EXPECT_EQ(by_brute_force(ledge()), (Texts{"1/2", "1", "0"}));
  EXPECT_THAT(ledge(), IsAccepted());
  EXPECT_THAT(ledge().with(R"("value": [0.5, 0, 1])"), IsRejectedFor(kFar));
  EXPECT_THAT(ledge().with(R"("policy": ["jump", -1, "climb"])"), IsRejectedFor("worse chance"));
  EXPECT_THAT(ledge().with_upper(R"("bias": [-1, 0, 0])"), IsRejectedFor(kFar));
  EXPECT_THAT(ledge().with_problem(R"("minimize": true)"), IsRejectedFor("better chance"));
  EXPECT_THAT(ledge().with_problem(R"("average": true)"), IsMalformedFor("this excludes"));

  // Nature moves 1/8 from state 1 to state 2, or the other way.
  const auto ball = [](const std::string& chance, const std::string& bias) {
    const std::string triple = R"("gain": [)" + chance + R"(, 1, 0], "bias": [)" + bias + ", 0, 0]";
    return ledge()
        .with_row(0, R"("radius": 0.125)")
        .with(R"("value": [)" + chance + ", 1, 0]")
        .with_lower(triple)
        .with_upper(triple);
  };
  EXPECT_THAT(ball("0.25", "1.5"), IsAccepted());
  EXPECT_THAT(ball("0.75", "0.5"), IsRejectedFor("worse chance"));
  EXPECT_THAT(ball("0.75", "0.5").with_problem(R"("nature": "best")"), IsAccepted());
}

TEST(CheckerStay, TakesRanksForAChanceOfZero) {
  const Case least =
      ledge()
          .with(
              R"("problem": {"minimize": true}, "value": [0, 1, 0], "policy": ["jump", -1, "climb"])")
          .with_lower(R"("gain": [0, 1, 0], "bias": null)")
          .with_upper(R"("gain": [0, 1, 0], "bias": null, "rank": [2, 0, 1])");
  EXPECT_EQ(by_brute_force(least), (Texts{"0", "1", "0"}));
  EXPECT_THAT(least, IsAccepted());
  EXPECT_THAT(least.with_upper(R"("rank": null)"), IsRejectedFor(kFar));
  EXPECT_THAT(least.with_upper(R"("rank": [1, 0, 1])"), IsRejectedFor("need not make progress"));
  EXPECT_THAT(least.with_upper(R"("rank": [2, 3, 1])"), IsRejectedFor("must have the gain 0"));
  EXPECT_THAT(least.with_lower(R"("rank": [2, 0, 1])"), IsRejectedFor("only an upper bound"));
}

TEST(CheckerStay, TakesARelativeErrorFromTheChanceOfStaying) {
  const Case rough = ledge().with(
      R"("arithmetic": "double", "problem": {"relative": true}, "value": [0.4, 1, 0])");
  EXPECT_THAT(rough.with(R"("error_bound": 0.25)"), IsAccepted());
  EXPECT_THAT(rough.with(R"("error_bound": 0.2)"), IsRejectedFor(kFar));
}

TEST(CheckerOccupy, IsTheAverageOfARewardOfOneInTheSet) {
  // To jump and climb spends half the time in state 2. State 1 has no actions, and counts too.
  const Case share = ledge().with(R"("problem": {"stay": null, "occupy": [1, 2], "minimize": true},
    "witness": null, "gain": [0.5, 1, 0.5], "value": null, "bias": [0, 0, 0.5], "span": 0.5,
    "policy": ["jump", -1, "climb"])");
  EXPECT_EQ(by_brute_force(share), (Texts{"1/2", "1", "1/2"}));
  EXPECT_THAT(share, IsAccepted());
  EXPECT_THAT(share.with(R"("value": ["1/2", 1, 0.5], "problem": {"average": true})"),
              IsAccepted());
  EXPECT_THAT(share.with(R"("value": [0.5, 1, 0.4])"), IsRejectedFor("[2]: this is not the gain"));
  EXPECT_THAT(share.with_problem(R"("occupy": [2])"), IsRejectedFor(kFar));
  EXPECT_THAT(share.with_problem(R"("minimize": false)"), IsRejectedFor("better gain"));
}

}  // namespace verify::checker_sets_test
