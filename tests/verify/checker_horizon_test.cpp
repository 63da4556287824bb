// The checker and brute force on horizons: results worked out by hand, and a forgery of each part.
// checker_strategies_test.cpp holds the two judges to each other on random models.
#include <gtest/gtest.h>

#include "tests/support/wider_questions.hpp"
#include "tests/verify/cases.hpp"

namespace verify::checker_horizon_test {

using namespace cases;
using testing::HasSubstr;

/// State 0 may earn 1, or try for state 1, which earns 4 for ever. Nature gives that a chance of
/// 1/4, or 3/4 if it helps. With 1, 2 and 3 steps left, state 0 is worth 1, 2 and 7/2.
Case orchard() {
  return case_of(R"({"state": 0, "action": "cut", "reward": 1, "next": {"0": 1}},
    {"state": 0, "action": "grow", "radius": 0.25, "next": {"0": 0.5, "1": 0.5}},
    {"state": 1, "action": "pick", "reward": 4, "next": {"1": 1}})",
                 R"("problem": {"horizon": 3}, "value": [3.5, 12, 0], "span": 12,
    "policy": ["grow", "pick", -1], "policy_changes": [[1, 0, "cut"]])");
}

/// The same model, where state 0 plays one action throughout.
Case always(const std::string& action, const std::string& problem, const std::string& claims) {
  return orchard()
      .with(R"("policy_changes": null, "policy": [")" + action + R"(", "pick", -1])")
      .with_problem(problem)
      .with(claims);
}

std::vector<std::string> by_brute_force(const Case& asked) {
  const test::Question question(asked.model, asked.result["problem"]);
  return test::printed_values(brute_force(question.model, question.problem).value());
}

TEST(CheckerHorizon, ProvesEveryKindOfQuestionAsBruteForceAnswersIt) {
  for (const Case& asked : {
           orchard().with(R"("value": ["7/2", "12", "0"])"),
           always("cut", R"("horizon": 0)", R"("value": ["0", "0", "0"], "span": 0)"),
           always("cut", R"("horizon": "2")", R"("value": ["2", "8", "0"], "span": 8)"),
           always("cut", R"("discount": 0.5)", R"("value": ["7/4", "7", "0"], "span": 7)"),
           always("cut", R"("until": [1])", R"("value": ["3", "0", "0"], "span": 3)"),
           orchard()
               .with_problem(R"("nature": "best")")
               .with(R"("value": ["109/16", "12", "0"], "policy_changes": [[2, 0, "cut"]])"),
           orchard().with_problem(R"("minimize": true)").with(R"("value": ["2", "12", "0"],
             "policy": ["cut", "pick", -1], "policy_changes": [[2, 0, "grow"]])"),
           always("grow", R"("reach": [1])", R"("value": ["37/64", "1", "0"], "span": 1)"),
           always("grow", R"("reach": [1], "avoid": [0, 1])",
                  R"("value": ["0", "1", "0"], "span": 1)"),
           always("cut", R"("reach": [0], "horizon": 0)", R"("value": ["1", "0", "0"], "span": 1)"),
           always("grow", R"("stay": [0, 2], "minimize": true)",
                  R"("value": ["27/64", "0", "1"], "span": 1)"),
           always("grow", R"("occupy": [0], "minimize": true, "horizon": 1)",
                  R"("value": ["3/4", "0", "0"], "span": 0.75)"),
       }) {
    EXPECT_THAT(asked, IsAccepted()) << asked.result;
    EXPECT_EQ(json(by_brute_force(asked)), asked.result["value"]) << asked.result;
  }
}

TEST(CheckerHorizon, TellsBeingInASetFromStayingInItAndFromReachingIt) {
  const auto asking = [](const std::string& problem, const std::string& values) {
    return always("grow", problem, R"("span": 1, "value": )" + values)
        .with_row(0, R"("next": {"1": 1})")
        .with_row(1, R"("next": {"1": 1})")
        .with_row(2, R"("next": {"0": 1})");
  };
  EXPECT_THAT(asking(R"("occupy": [0])", "[0, 1, 0]"), IsAccepted());
  EXPECT_THAT(asking(R"("reach": [0])", "[1, 1, 0]"), IsAccepted());
  EXPECT_THAT(asking(R"("stay": [0, 2])", "[0, 0, 1]"), IsAccepted());
  EXPECT_THAT(asking(R"("stay": [0, 2])", "[0, 1, 1]"), IsRejectedFor(kFar));
}

TEST(CheckerHorizon, RejectsAWrongValueOrHorizon) {
  for (const char* values : {"[3.4999, 12, 0]", "[3.5001, 12, 0]", "[3, 12, 0]"})
    EXPECT_THAT(orchard().with(R"("value": )" + std::string(values)), IsRejectedFor(kFar));
  for (const char* keys : {R"("horizon": 2)", R"("horizon": 4)", R"("discount": 0.99)"})
    EXPECT_THAT(orchard().with_problem(keys), IsRejectedFor(kFar)) << keys;
  EXPECT_THAT(orchard().with(R"("value": ["inf", 12, 0])"), IsMalformedFor("infinite"));
  EXPECT_THAT(orchard().with(R"("gain": [1, 4, 0])"), IsRejectedFor("not the long-run average"));
}

Case changing(const std::string& changes) {
  return orchard().with(R"("policy_changes": )" + changes);
}

TEST(CheckerHorizon, FollowsEachChangeOfPolicyFromItsOwnStep) {
  EXPECT_THAT(changing(R"([[1, 1, "pick"], [1, "0", {"cut": 1}], [2, 0, "cut"]])"), IsAccepted());
  for (const char* wrong : {"null", R"([[2, 0, "cut"]])", R"([[1, 0, "cut"], [2, 0, "grow"]])",
                            R"([[1, 0, {"cut": 0.999, "grow": 0.001}]])"})
    EXPECT_THAT(changing(wrong), IsRejectedFor(kFar)) << wrong;

  // Never to cut earns 11/4, which loses 3/4.
  const Case rough = changing("null").with(R"("arithmetic": "double", "error_bound": 0.75)");
  EXPECT_THAT(rough.with(R"("policy_loss_bound": 0.75)"), IsAccepted());
  EXPECT_THAT(rough.with(R"("policy_loss_bound": 0.749)"), IsRejectedFor("policy_loss_bound"));
}

TEST(CheckerHorizon, RefusesChangesThatMakeNoPolicy) {
  EXPECT_THAT(changing(R"([[0, 0, "cut"]])"), IsRejectedFor("above 0 and below the horizon"));
  EXPECT_THAT(changing(R"([[3, 0, "cut"]])"), IsRejectedFor("above 0 and below the horizon"));
  EXPECT_THAT(changing(R"([[1, 3, "cut"]])"), IsRejectedFor(R"([0][1]: no state "3")"));
  EXPECT_THAT(changing(R"([[1, 1, "cut"]])"), IsRejectedFor(R"(no action "cut")"));
  EXPECT_THAT(changing(R"([[1, 0, {"cut": 2}]])"), IsRejectedFor("do not sum to 1"));
  EXPECT_THAT(changing(R"([[2, 0, "cut"], [1, 0, "cut"]])"), IsMalformedFor("not ordered"));
  EXPECT_THAT(changing(R"([[1, 0, "grow"], [1, 0, "cut"]])"), IsMalformedFor("repeated step"));
  EXPECT_THAT(changing(R"([[1, 0]])"), IsMalformedFor("expected [step, state, choice]"));
  EXPECT_THAT(changing(R"([[1.5, 0, "cut"]])"), IsMalformedFor("whole number"));
  EXPECT_THAT(orchard().with_problem(R"("horizon": null, "discount": 0.5)"),
              IsRejectedFor("no horizon"));
}

TEST(CheckerHorizon, EvaluatesAGivenPolicyThatChanges) {
  // It cuts, grows and cuts: 1 + (3/4 + 4/4) = 11/4.
  const std::string policy =
      R"("policy": ["cut", "pick", -1], "policy_changes": [[1, 0, "grow"], [2, 0, "cut"]])";
  const Case given = orchard().with(policy).with_problem(policy).with(R"("value": [2.75, 12, 0])");
  EXPECT_THAT(given, IsAccepted());
  EXPECT_EQ(by_brute_force(given).front(), "11/4");
  EXPECT_THAT(given.with(R"("value": [3.5, 12, 0])"), IsRejectedFor(kFar));
  EXPECT_THAT(given.with(R"("policy_loss_bound": 0.75)"), IsAccepted());
  EXPECT_THAT(given.with(R"("policy_loss_bound": 0.749)"), IsRejectedFor("policy_loss_bound"));
  for (const char* other :
       {"null", R"([[2, 0, "grow"]])", R"([[1, 0, "grow"], [2, 0, {"cut": 0.5, "grow": 0.5}]])"}) {
    const std::string changes = R"("policy_changes": )" + std::string(other);
    EXPECT_THAT(given.with_problem(changes), IsRejectedFor("not the one that the problem gives"));
    const json required = patched(given.result["problem"], changes);
    EXPECT_THAT(given.verdict({required.dump()}).message,
                HasSubstr(R"(For "policy_changes" in state "0" at step )"));
  }
  EXPECT_EQ(given.verdict({given.result["problem"].dump()}).status, Status::accepted);
}

TEST(CheckerHorizon, ComparesAGivenPolicyByWhatItPlaysAtEachStep) {
  // States 0 and 1 each have two actions that do nothing, so every policy earns 0.
  const Case idle = case_of(
      R"({"state": 0, "action": 0, "next": {"0": 1}},
    {"state": 0, "action": 1, "next": {"0": 1}}, {"state": 1, "action": 0, "next": {"1": 1}},
    {"state": 1, "action": 1, "next": {"1": 1}})",
      R"("problem": {"horizon": 3, "policy": [0, 0, -1]}, "value": [0, 0, 0], "policy": [0, 0, -1])");
  const auto pair = [&](const std::string& given, const std::string& printed) {
    return idle.with_problem(R"("policy_changes": )" + given)
        .with(R"("policy_changes": )" + printed);
  };
  EXPECT_THAT(pair("[[1, 0, 1], [1, 1, 1]]", "[[1, 1, 1], [1, 0, 1], [2, 0, 1]]"), IsAccepted());
  EXPECT_THAT(pair("[[1, 0, 1]]", "[[2, 0, 1]]"), IsRejectedFor("not the one"));
  EXPECT_THAT(pair("[[1, 0, 1]]", "[[1, 1, 1]]"), IsRejectedFor("not the one"));
}

TEST(CheckerHorizon, RoundsEachStepOutward) {
  // To 4 bits, 1/3 lies from 10/32 to 11/32. Then 10/32 + 1/3 falls to 10/16, and 11/32 + 1/3 rises
  // to 11/16.
  for (const std::string sign : {"", "-"}) {
    for (const bool minimize : {true, false}) {
      Case thirds =
          case_of(R"({"state": 0, "action": 0, "next": {"0": 1}})",
                  R"("arithmetic": "double", "policy": [0, -1, -1], "witness": {"bits": 4},
        "span": "21/32", "error_bound": "1/32", "policy_loss_bound": "1/16")");
      thirds.model["rows"][0]["reward"] = sign + "1/3";
      thirds.result["value"] = {sign + "21/32", 0, 0};
      thirds.result["problem"] = {{"horizon", 2}, {"minimize", minimize}};
      EXPECT_THAT(thirds.verdict().message,
                  HasSubstr(sign.empty() ? "from 0 to 0.6875." : "from -0.6875 to 0."));
      EXPECT_THAT(thirds.with(R"("error_bound": 0.031)"), IsRejectedFor(kFar));
      EXPECT_THAT(thirds.with(R"("policy_loss_bound": 0.062)"), IsRejectedFor("policy_loss_bound"));
      EXPECT_THAT(thirds.with(R"("error_bound": "1/96", "witness": null)"), IsAccepted());
    }
  }
  EXPECT_THAT(orchard().with(R"("witness": {"bits": 3})"), IsAccepted());
  EXPECT_THAT(orchard().with(R"("witness": {"bits": 2})"), IsRejectedFor(kFar));
  EXPECT_THAT(orchard().with(R"("witness": {"bits": 1e9})"), IsMalformedFor("whole number"));
}

TEST(CheckerHorizon, RoundsLargeAndSmallNumbersToTheSameBits) {
  // 1,000,000 lies between 15 and 16 times 2^16, and 1/1000 between 8 and 9 times 2^-13.
  for (const auto& [reward, bounds] :
       {std::pair{"1e6", "from 983040 to 1048576."},
        std::pair{"1e-3", "from 0.0009765625 to 0.0010986328125."}}) {
    const Case once = always("cut", R"("horizon": 1, "until": [1])",
                             R"("arithmetic": "double", "value": [0, 0, 0],
      "span": 0, "error_bound": 1e9, "policy_loss_bound": 1e9, "witness": {"bits": 4})");
    EXPECT_THAT(once.with_row(0, R"("reward": )" + std::string(reward))
                    .with_model(R"("labels": {"init": [0]})")
                    .verdict()
                    .message,
                HasSubstr(bounds));
  }
}

TEST(CheckerHorizon, SkipsStepsThatChangeNothingButNoChangeOfPolicy) {
  // The policy waits, except for one step in the middle that reaches the target with chance 1/4.
  const std::string policy = R"("policy_changes": [[2000000000, 0, "grow"], [2000000001, 0, "cut"]],
    "policy": ["cut", "pick", -1])";
  const Case once = always("cut", R"("horizon": 4294967295, "reach": [1], )" + policy,
                           R"("value": [0.25, 1, 0], "span": 1, )" + policy);
  EXPECT_THAT(once, IsAccepted());
  EXPECT_THAT(once.with(R"("value": [0, 1, 0])"), IsRejectedFor(kFar));
  // Rounded steps come to rest, though exact ones never do.
  EXPECT_THAT(always("grow", R"("horizon": 4294967295, "reach": [1])",
                     R"("arithmetic": "double", "value": [1, 1, 0], "span": 1, "error_bound": 1e-15,
    "policy_loss_bound": 1e-15, "witness": {"bits": 64})"),
              IsAccepted());
}

TEST(CheckerHorizon, GivesUpAtALimitOnWork) {
  const Verdict verdict =
      always("grow", R"("horizon": 4294967295, "discount": "1e-900")", R"("span": 12)").verdict();
  EXPECT_EQ(verdict.status, Status::undecided);
  EXPECT_THAT(verdict.message, HasSubstr("the horizon is too long"));
}

TEST(CheckerHorizon, IsMalformedUnlessItMakesOneQuestion) {
  for (const char* steps : {"-1", "2.5", "4294967296"})
    EXPECT_THAT(orchard().with_problem(R"("horizon": )" + std::string(steps)),
                IsMalformedFor("whole number"));
  for (const char* keys : {R"("average": true)", R"("arrive": [1])", R"("stay": [1], "reach": [1])",
                           R"("stay": [1], "occupy": [1])", R"("occupy": [1], "reach": [1])",
                           R"("stay": [1], "discount": 1)", R"("stay": [1], "until": [])",
                           R"("occupy": [1], "discount": 0.5)", R"("occupy": [1], "until": [2])"})
    EXPECT_THAT(orchard().with_problem(keys), IsMalformedFor("this excludes")) << keys;
  EXPECT_THAT(orchard().with_problem(R"("policy_changes": [])"),
              IsMalformedFor(R"(needs "policy")"));
  EXPECT_THAT(orchard().with_problem(
                  R"("horizon": null, "policy": ["cut", "pick", -1], "policy_changes": [])"),
              IsMalformedFor(R"(needs "horizon")"));
}

}  // namespace verify::checker_horizon_test
