// What an assessor reads and requires: the question by its labels, the bounds at the initial
// states, a threshold's truth, sets given by labels, and a limit on the error.
#include <gtest/gtest.h>

#include <array>

#include "tests/support/program.hpp"
#include "tests/verify/cases.hpp"

namespace verify::checker_verdict_test {

using namespace cases;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

/// One step from state 0 reaches state 1 with a chance of 1/3.
Case toss() {
  return case_of(R"({"state": 0, "action": 0, "next": {"1": "1/3", "2": "2/3"}})",
                 R"("problem": {"reach": [1], "horizon": 1}, "value": ["1/3", 1, 0], "span": 1,
    "policy": [0, -1, -1])")
      .with_model(
          R"("labels": {"init": [0], "goal": [1], "trap": [2], "end": [2, 1, 2], "a|b": [1]})");
}

/// To 4 bits, the chance is from 10/32 to 11/32.
Case rough() {
  return toss().with(R"("arithmetic": "double", "witness": {"bits": 4}, "error_bound": 0.05,
    "policy_loss_bound": 0.05)");
}

Case stating(const Case& of, const std::string& relation, const std::string& bound) {
  return of.with_problem(R"("threshold": {"relation": ")" + relation + R"(", "bound": ")" + bound +
                         "\"}");
}

std::string words(const Case& of) { return of.verdict().message; }

TEST(CheckerVerdict, StatesTheQuestionThenTheBoundsThenTheThreshold) {
  const Case asked =
      stating(rough().with_model(R"("labels": {"a|b": null})"), ">=", "0.3")
          .with(
              R"("verdict": "holds", "problem": {"property": "P>=0.3 [F<=1 \"goal\"]", "minimize": true})");
  EXPECT_THAT(
      words(asked),
      StartsWith(
          R"(Problem: 3 states; minimise the chance of reaching the 1 state ("1") labelled "goal" within 1 step; )"
          "nominal support; the model's radii (all 0).\n"
          "Bounds: in the initial state \"0\", the least chance is from 0.3125 to 0.34375.\n"
          "Threshold: holds. In every initial state, the least chance is >= 3/10.\n"
          "Every value is within 1/20 of the optimal one.\n"));
  EXPECT_THAT(words(asked), HasSubstr("\nNot checked: that the problem above is what the property "
                                      R"("P>=0.3 [F<=1 "goal"]" means.)"));
  EXPECT_THAT(words(asked), Not(HasSubstr("ignores")));
}

TEST(CheckerVerdict, NamesASetOnlyByALabelThatHoldsExactlyItsStates) {
  const Case any =
      toss().with(R"("arithmetic": "double", "error_bound": 1, "problem": {"reach": null})");
  for (
      const auto& [problem, named] : std::vector<std::pair<std::string, std::string>>{
          {R"("stay": [0, 1])",
           R"(of staying in the 2 states ("0", "1") not labelled "trap" for 1 step;)"},
          {R"("occupy": [1, 2])",
           R"(of being in the 2 states ("1", "2") labelled "end" after 1 step;)"},
          {R"("reach": [1])", R"(labelled "a|b" and "goal" within)"},
          {R"("reach": [0, 1, 2])", R"(reaching 3 states ("0", "1", "2") within)"},
          {R"("reach": [])", "reaching no state within"},
          {R"("horizon": 2, "discount": 0.5, "until": [2])",
           R"(the reward of the first 2 steps at discount 1/2, stopping in the 1 state ("2") labelled "trap";)"}})
    EXPECT_THAT(words(any.with_problem(problem)), HasSubstr(named));
}

TEST(CheckerVerdict, RoundsItsBoundsOutward) {
  const auto earning = [](const std::string& reward) {
    const std::string span = reward.substr(reward.starts_with('-') ? 1 : 0);
    return words(toss()
                     .with_row(0, R"("reward": ")" + reward + '"')
                     .with(R"("problem": {"reach": null}, "value": [")" + reward +
                           R"(", 0, 0], "span": ")" + span + '"'));
  };
  for (const auto& [reward, shown] : std::vector<std::pair<std::string, std::string>>{
           {"0", "exactly 0"},
           {"1200", "exactly 1200"},
           {"1/800", "exactly 1/800, which is 0.00125"},
           {"2/3", "exactly 2/3, which is from 0.666666666666666 to 0.666666666666667"},
           {"-200/3", "exactly -200/3, which is from -66.6666666666667 to -66.6666666666666"},
           {"0." + std::string(60, '9'), "from 0.999999999999999 to 1"},
           {"1e-70/3", "from 3.33333333333333e-71 to 3.33333333333334e-71"},
           {"-25e70", "-2.5e71"}})
    EXPECT_THAT(earning(reward), HasSubstr("the greatest value is " + shown + ".\n"));
}

TEST(CheckerVerdict, GivesARangeForManyInitialStatesOrForNone) {
  EXPECT_THAT(
      words(toss().with_model(R"("labels": {"init": []})")),
      HasSubstr(
          R"(no state is labelled "init". In every state, the greatest chance is from 0 to 1.)"));
  const Case four =
      toss()
          .with_model(R"("states": 4, "labels": {"init": [3, 2, 1, 0]})")
          .with(R"("states": [0, 1, 2, 3], "value": ["1/3", 1, 0, 0], "policy": [0, -1, -1, -1])");
  EXPECT_THAT(words(four),
              HasSubstr("state \"2\", the greatest chance is exactly 0.\n"
                        "Bounds: in all 4 initial states, the greatest chance is from 0 to 1.\n"));
}

/// The checker finds this truth, accepts it or "undecided" as the verdict, and rejects any other.
void expect_truth(const Case& asked, const std::string& truth) {
  SCOPED_TRACE(asked.result.dump());
  EXPECT_THAT(words(asked), HasSubstr("\nThreshold: " + truth + ". "));
  for (const std::string claimed : {"holds", "refuted", "undecided"}) {
    const Case claiming = asked.with(R"("verdict": ")" + claimed + '"');
    if (claimed == truth || claimed == "undecided") {
      EXPECT_EQ(words(claiming), words(asked));
    } else {
      EXPECT_THAT(claiming, IsRejectedFor("but the proved bounds give \"" + truth));
    }
  }
}

TEST(CheckerThreshold, IsJudgedByBothBoundsAndExactlyAtATie) {
  const std::string yes = "holds", no = "refuted", open = "undecided";
  for (const auto& [relation, at_tie, at_lower, at_upper] :
       std::vector<std::array<std::string, 4>>{{"<", no, no, open},
                                               {"<=", yes, open, yes},
                                               {">=", yes, yes, open},
                                               {">", no, open, no}}) {
    for (const char* aim : {R"("minimize": true)", R"("minimize": false)"}) {
      expect_truth(stating(toss().with_problem(aim), relation, "1/3"), at_tie);
      expect_truth(stating(rough().with_problem(aim), relation, "1/3"), open);
      expect_truth(stating(rough().with_problem(aim), relation, "10/32"), at_lower);
      expect_truth(stating(rough().with_problem(aim), relation, "11/32"), at_upper);
    }
  }
}

TEST(CheckerThreshold, IsAboutEveryInitialState) {
  const auto from = [](const std::string& states) {
    return stating(rough().with_model(R"("labels": {"init": )" + states + "}"), ">=", "1/3");
  };
  expect_truth(from("[1]"), "holds");
  expect_truth(from("[0, 1]"), "undecided");
  expect_truth(from("[0, 1, 2]"), "refuted");
  EXPECT_THAT(words(from("[0, 1, 2]")),
              HasSubstr(R"(refuted. In the initial state "2", it is false)"));
  EXPECT_THAT(from("[]"), IsMalformedFor(R"(no state with the label "init")"));
  EXPECT_THAT(from("null"), IsMalformedFor(R"(no state with the label "init")"));
}

TEST(CheckerThreshold, CutsTheBoundsOfAChanceButNotOfAReward) {
  // The witness proves only that the average lies from −1 to 3.
  const Case loose =
      toss().with(R"("arithmetic": "double", "problem": {"reach": null, "horizon": null},
    "value": null, "gain": [0, 0, 0], "bias": [0, 0, 0], "span": 0, "error_bound": 9, "policy_loss_bound": 9,
    "witness": {"lower": {"bias": [1, 0, 0]}, "upper": {"bias": [-3, 0, 0]}})");
  for (const auto& [relation, bound] : {std::pair{">=", "0"}, std::pair{"<=", "1"}}) {
    expect_truth(stating(loose, relation, bound), "undecided");
    expect_truth(stating(loose.with_problem(R"("occupy": [1])"), relation, bound), "holds");
  }
}

TEST(CheckerThreshold, PutsAnInfinityAboveEveryBound) {
  const Case lost = toss().with(R"("problem": {"reach": null, "horizon": null, "arrive": [1]},
    "value": ["inf", 0, "inf"], "span": 0, "witness": {"both": {"gain": [1, 0, 2]}})");
  expect_truth(stating(lost, ">", "1e99"), "holds");
  expect_truth(stating(lost, "<=", "1e99"), "refuted");
  EXPECT_THAT(words(lost), HasSubstr("which is infinite for a run that never arrives;"));
}

TEST(CheckerThreshold, MustBeWellFormed) {
  EXPECT_THAT(stating(toss(), "=", "1"), IsMalformedFor("expected < or <= or > or >="));
  EXPECT_THAT(stating(toss(), "<", "inf"), IsMalformedFor("expected a decimal"));
  EXPECT_THAT(stating(toss(), "<", "1").with_problem(R"("threshold": {"in": 1})"),
              IsMalformedFor("unknown key"));
  EXPECT_THAT(stating(toss(), "<", "1").with(R"("verdict": true)"),
              IsMalformedFor("expected holds"));
  EXPECT_THAT(toss().with(R"("verdict": "holds")"), IsRejectedFor("the problem has no threshold"));
  EXPECT_THAT(toss().with_problem(R"("property": 1)"), IsMalformedFor("expected a string"));
}

Verdict requiring(const std::string& keys, const Case& of = toss()) {
  return of.verdict({patched(toss().result["problem"], keys).dump()});
}

Verdict reaching(const json& set, const Case& of = toss()) {
  return requiring(R"("reach": )" + set.dump(), of);
}

TEST(CheckerRequirement, NamesASetByLabels) {
  for (const json& same : std::vector<json>{
           "goal", "end & !trap", R"( "end"&!"trap" )", "!(init | trap)", "goal | init & trap",
           "init & trap | goal", "!init & !trap", "!!goal", "a|b", R"("a|b" & true | false)", "1",
           json::array({"goal"}), json::array({1, "a|b"})})
    EXPECT_EQ(reaching(same).status, Status::accepted) << same;
  for (const json& other : std::vector<json>{"end", "!goal", "(goal | init) & trap", "true",
                                             json::array({"goal", "trap"})})
    EXPECT_THAT(reaching(other).message, HasSubstr(R"(For "reach" it has)")) << other;
  EXPECT_THAT(reaching("goal | gaol").message, HasSubstr(R"(no label or state "gaol")"));
  EXPECT_THAT(reaching(json::array({"gaol"})).message, HasSubstr(R"(no state "gaol")"));
  // A result lists its states.
  EXPECT_THAT(toss().with_problem(R"("reach": ["goal"])"), IsRejectedFor("no state"));
  EXPECT_THAT(toss().with_problem(R"("reach": "goal")"), IsMalformedFor("expected a list"));
}

TEST(CheckerRequirement, TakesANameForAStateInAListAndForALabelInAFormula) {
  const Case confusing = toss().with_model(R"("labels": {"1": [2], "2": [1]})");
  EXPECT_EQ(reaching(json::array({"1"}), confusing).status, Status::accepted);
  EXPECT_EQ(reaching("2", confusing).status, Status::accepted);
}

TEST(CheckerRequirement, RefusesAFaultyFormulaWithItsColumn) {
  for (const auto& [formula, cause] : std::vector<std::pair<std::string, std::string>>{
           {"", "expected a label at column 1"},
           {"goal &", "expected a label at column 7"},
           {"(goal", "expected ) at column 6"},
           {"goal trap", "expected & or | at column 6"},
           {"\"goal", "expected a closing quote at column 6"},
           {std::string(100'000, '('), "nested too deeply"}}) {
    EXPECT_EQ(reaching(formula).status, Status::malformed);
    EXPECT_THAT(reaching(formula).message, HasSubstr(cause));
  }
}

TEST(CheckerRequirement, ComparesEveryKeyThatChangesTheValues) {
  EXPECT_THAT(requiring(R"("horizon": 2)").message, HasSubstr(R"("horizon" it has 1, but 2 is)"));
  EXPECT_THAT(requiring(R"("horizon": null)").message,
              HasSubstr(R"("horizon" it has 1, but null)"));
  for (const std::string key : {"arrive", "stay", "occupy"}) {
    EXPECT_THAT(requiring(R"("horizon": null, "reach": null, ")" + key + R"(": "goal")").message,
                HasSubstr("For \"" + key + "\" it has null, but a target of 1 state"));
  }
  EXPECT_EQ(requiring(R"("avoid": "goal")").status, Status::accepted);
  EXPECT_EQ(requiring(R"("avoid": "end")").status, Status::rejected);

  // Under a horizon, no discount is a discount of 1.
  const Case sum = toss().with(R"("problem": {"reach": null}, "value": [0, 0, 0], "span": 0)");
  EXPECT_EQ(requiring(R"("reach": null, "discount": 1)", sum).status, Status::accepted);
  EXPECT_EQ(requiring(R"("reach": null, "discount": 0.5)", sum).status, Status::rejected);
}

TEST(CheckerRequirement, ComparesAThresholdAndAPropertyOnlyIfItGivesThem) {
  const Case asked = stating(toss(), ">", "1/4").with_problem(R"("property": "P>0.25")");
  const std::string same = R"("threshold": {"relation": ">", "bound": 0.25})";
  for (const std::string& keys : {std::string(), same, std::string(R"("property": "P>0.25")")})
    EXPECT_EQ(requiring(keys, asked).status, Status::accepted) << keys;
  for (const char* keys :
       {R"("threshold": {"relation": ">=", "bound": 0.25})",
        R"("threshold": {"relation": ">", "bound": 0.2})", R"("property": "P>0.2")"})
    EXPECT_EQ(requiring(keys, asked).status, Status::rejected) << keys;
  EXPECT_THAT(requiring(same).message,
              HasSubstr(R"("threshold" it has null, but > 1/4 is required)"));
}

TEST(CheckerRequirement, LimitsTheErrorBound) {
  EXPECT_EQ(toss().verdict({.within = 0}).status, Status::accepted);
  EXPECT_EQ(rough().verdict({.within = mpq_class(1, 21)}).message,
            "error_bound is 1/20, but at most 1/21 is required");

  const rmdp::test::Scratch scratch;
  const std::string model = scratch.write("m.json", rough().model.dump());
  const std::string result = scratch.write("r.json", stating(rough(), ">", "0.9").result.dump());
  const auto run = [&](std::vector<std::string> flags) {
    flags.insert(flags.end(), {model, result});
    return rmdp::test::run_verify(flags);
  };
  EXPECT_EQ(run({"--within", "0.05"}).status, 0);  // Though the threshold is refuted.
  EXPECT_THAT(run({"--within=1/20"}).out,
              HasSubstr("The error bound is at most 1/20, as required."));
  EXPECT_EQ(run({"--within=4.9e-2"}).status, 1);
  for (const char* wrong : {"", "-1", "tight", "--help"}) {
    EXPECT_EQ(run({"--within", wrong}).status, 2) << wrong;
    EXPECT_THAT(run({"--within", wrong}).err, StartsWith("error: --within: "));
  }
  EXPECT_THAT(run({"--within=1", "--within=2"}).err, HasSubstr("--within is given more than once"));
}

}  // namespace verify::checker_verdict_test
