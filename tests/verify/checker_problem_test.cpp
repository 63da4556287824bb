// Which question the checker's verdict is about: what it says it assumed, and --problem.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "tests/support/program.hpp"
#include "verify/certificate.hpp"

namespace verify::checker_problem_test {

using nlohmann::json;
using rmdp::test::run_verify;
using testing::AllOf;
using testing::EndsWith;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;
using Pairs = std::vector<std::pair<std::string, std::string>>;

std::string patched(const std::string& text, const std::string& keys) {
  json document = json::parse(text);
  document.merge_patch(json::parse('{' + keys + '}'));
  return document.dump();
}

// Every row earns 1. So every gain is 1, whatever the radius, the support, the policy and the sign.
std::string flat(const std::string& go = R"("next": {"a": 0.5, "b": 0.5})",
                 const std::string& back = R"("next": {"a": 1})") {
  return R"({"states": ["a", "b"], "radius": 0.1, "rows": [
    {"state": "b", "action": "back", "reward": 1, )" +
         back + R"(},
    {"state": "a", "action": "stay", "reward": 1, "next": {"a": 1}},
    {"state": "a", "action": "go", "reward": 1, )" +
         go + "}]}";
}

std::string average(const std::string& keys = "") {
  return patched(R"({"format": "rmdp-result/1", "arithmetic": "exact", "states": ["a", "b"],
    "problem": {}, "gain": [1, 1], "bias": [0, 0], "span": 0, "policy": ["stay", "back"],
    "error_bound": 0})",
                 keys);
}

// At discount 9/10, a reward of 1 for ever is worth 10.
std::string discounted() {
  return average(
      R"("problem": {"discount": "9/10"}, "gain": null, "bias": null, "value": [10, 10])");
}

const std::string mix = R"([{"stay": "1/4", "go": "3/4"}, "back"])";

std::string mixed() {
  return average(R"("problem": {"policy": )" + mix + R"(}, "policy": )" + mix);
}

/// The lines of an acceptance after the one on the span.
std::string remarks(const std::string& model, const std::string& result = average()) {
  const Verdict verdict = check(model, result);
  EXPECT_EQ(verdict.status, Status::accepted) << verdict.message;
  const std::size_t end = verdict.message.find('\n', verdict.message.find("The span"));
  return end == std::string::npos ? "" : verdict.message.substr(end + 1);
}

TEST(CheckerAssumptions, AreAbsentWhereNothingWasAssumed) {
  EXPECT_EQ(
      check(flat(), average(R"("notices": ["a row was rescaled"], "complete": true)")).message,
      "Problem: 2 states; maximise the long-run average; full support; the model's radii "
      "(all 1/10).\n"
      "Bounds: no state is labelled \"init\". In every state, the greatest gain is exactly 1.\n"
      "Every gain is exactly the optimal one.\n"
      "The policy is optimal.\n"
      "The bias solves the Bellman equation.\n"
      "The span, 0, is the greatest of the printed entries less the least.");
}

TEST(CheckerAssumptions, IncludeTheRadiiThatTheModelGivesOrLacks) {
  EXPECT_THAT(check(patched(flat(), R"("radius": null)"), average()).message,
              HasSubstr("the model's radii (all 0)."));
  EXPECT_THAT(check(flat(R"("radius": 0.25, "next": {"b": 1})"), average()).message,
              HasSubstr("the model's radii (from 1/10 to 1/4)."));
}

TEST(CheckerAssumptions, CountRescaledRowsAndNameTheFirstInTheFile) {
  const std::string go = R"("next": {"a": 0.333, "b": 0.666})";
  EXPECT_EQ(remarks(flat(go)),
            R"(Assumed: the probabilities do not sum to 1 in 1 row (state "a", action "go", )"
            "sum 0.999). Each such row was divided by its sum, and the verdict is about the model "
            "so rescaled.");
  EXPECT_THAT(remarks(flat(go, R"("next": {"a": 1.001})")),
              HasSubstr(R"(2 rows (first: state "b", action "back", sum 1.001))"));
}

TEST(CheckerAssumptions, NeverShowARescaledSumAsOne) {
  for (const auto& [next, sum] :
       Pairs{{R"("a": 0.99999999999999989)", "0.99999999999999989"},
             {R"("a": "2999/3000")", "2999/3000"},
             {R"("a": 1, "b": 1e-60)", "1 plus about 1e-60"},
             {R"("a": 0.)" + std::string(70, '9'), "1 minus about 1e-70"}}) {
    EXPECT_THAT(remarks(flat(R"("next": {)" + next + "}")), HasSubstr("sum " + sum + ")"));
  }
}

TEST(CheckerAssumptions, FollowARejectionThatMayRestOnThem) {
  // Without the division, the value at discount 1/2 would be 1 / (1 - 0.999/2) = 2000/1001.
  const Verdict verdict = check(
      R"({"states": 1, "rows": [{"state": 0, "action": 0, "reward": 1, "next": {"0": 0.999}}]})",
      patched(discounted(), R"("states": [0], "problem": {"discount": 0.5}, "policy": [0],
        "value": ["2000/1001"])"));
  EXPECT_EQ(verdict.status, Status::rejected);
  EXPECT_THAT(verdict.message, AllOf(StartsWith(R"(state "0": 2000/1001 is not within)"),
                                     HasSubstr("\nAssumed: "), HasSubstr("sum 0.999")));
}

TEST(CheckerAssumptions, NameStatesWithoutActions) {
  EXPECT_EQ(remarks(R"({"states": ["a", "b"], "rows": []})",
                    average(R"("gain": [0, 0], "policy": [-1, -1], "problem": {"radius": 1})")),
            R"(Assumed: there are no actions in 2 states (first: state "a"). Such a state stays )"
            "where it is and earns 0, whatever the radius.");
}

TEST(CheckerAssumptions, SayThatANumberWasTakenForAPosition) {
  EXPECT_EQ(remarks(flat(R"("next": {"1": 1})")),
            "Assumed: a number in place of a state's name is its position, counted from 0. "
            R"(So 1 is state "b".)");
  EXPECT_EQ(remarks(R"({"states": 1, "rows": [{"state": 0, "action": 0, "next": {"0": 1}}]})",
                    average(R"("states": [0], "gain": [0], "bias": [0], "policy": [0])")),
            "");
}

TEST(CheckerAssumptions, NameAveragedRewardsOnlyWhereNatureCouldHaveChangedThem) {
  // "go" is never better than "stay", so the gains are still 1.
  const std::string unequal =
      flat(R"("next": {"a": 0.5, "b": 0.5}, "transition_rewards": {"b": -2})");
  const std::string line =
      R"(Assumed: transition rewards were averaged in 1 row (state "a", action "go"). Under full )"
      "support a row earns their nominal expectation, whatever nature does.";
  EXPECT_EQ(remarks(unequal), line);
  EXPECT_EQ(remarks(flat(R"("next": {"b": 1}, "transition_rewards": {"b": -2})")), line);
  EXPECT_EQ(remarks(flat(R"("next": {"a": 1, "b": 0}, "transition_rewards": {"b": -2})")), line);
  EXPECT_EQ(remarks(unequal, average(R"("problem": {"radius": 0})")), "");
  EXPECT_EQ(remarks(unequal, average(R"("problem": {"support": "nominal"})")), "");
  EXPECT_EQ(
      remarks(flat(R"("next": {"a": 0.5, "b": 0.5}, "transition_rewards": {"a": -2, "b": -2})")),
      "");
}

TEST(CheckerAssumptions, NameListedZerosOnlyWhereTheyCloseAStateToNature) {
  const std::string model = flat(R"("next": {"a": 1, "b": 0})");
  EXPECT_EQ(remarks(model, average(R"("problem": {"support": "nominal"})")),
            R"(Assumed: a state is listed with probability 0 in 1 row (state "a", action "go"). )"
            "Under nominal support nature cannot move mass to it.");
  EXPECT_EQ(remarks(model, average(R"("problem": {"support": "nominal", "radius": 0})")), "");
  EXPECT_EQ(remarks(model), "");
}

TEST(CheckerAssumptions, SayWhatNatureKnowsOfAMixedPolicy) {
  EXPECT_EQ(remarks(flat(), mixed()),
            R"(Assumed: the policy mixes actions in 1 state (state "a"). Nature sees the action )"
            "that was drawn, and may use that row's whole radius.");
  EXPECT_EQ(remarks(flat(), patched(mixed(), R"("problem": {"radius": 0})")), "");
  EXPECT_EQ(remarks(flat(), average(R"("policy": [{"stay": 1, "go": 0}, "back"])")), "");
}

TEST(CheckerAssumptions, SayWhatTheResultLacksAndWhatInItWasNotChecked) {
  for (
      const auto& [keys, line] : Pairs{
          {R"("problem": null)",
           R"(Assumed: the result has no "problem", so every key of it is at its default.)"},
          {R"("complete": false)",
           "Not checked: the accuracy that the solver was asked for. The result says that it is "
           "not complete. The bounds above are proved all the same."},
          {R"("discount": 0.5)",
           R"(Not checked: the result's key "discount", which the checker ignores.)"},
          {R"("complete": 0, "q\nAccepted.": 1)",
           R"(Not checked: the result's keys "complete", "q?Accepted.", which the checker ignores.)"},
          {R"("a": 1, "b": 1, "c": 1, "d": 1, "e": 1, "f": 1, "g": 1)",
           R"(Not checked: the result's keys "a", "b", "c", "d", "e" and 2 more, which the )"
           "checker ignores."}}) {
    EXPECT_EQ(remarks(flat(), average(keys)), line);
  }
}

void expect_same(const std::string& result, const std::string& problem,
                 const std::string& model = flat()) {
  const Verdict verdict = check_for_problem(model, result, problem);
  EXPECT_EQ(verdict.status, Status::accepted) << problem << '\n' << verdict.message;
  EXPECT_THAT(verdict.message, HasSubstr("\nThe problem is the one required."));
}

/// The result is true, and is rejected for its problem alone.
void expect_other(const std::string& result, const std::string& problem, const std::string& cause,
                  const std::string& model = flat()) {
  EXPECT_EQ(check(model, result).status, Status::accepted) << result;
  const Verdict verdict = check_for_problem(model, result, problem);
  EXPECT_EQ(verdict.status, Status::rejected) << problem;
  EXPECT_EQ(verdict.message, "the result answers another problem. For " + cause + " is required.");
}

TEST(CheckerProblem, TakesAbsentAndNullKeysAtTheirDefaults) {
  expect_same(average(), "{}");
  expect_same(average(R"("problem": null)"), R"({"discount": null, "minimize": false,
    "radius": null, "support": null, "policy": null})");
  expect_other(discounted(), "{}", R"("discount" it has 9/10, but null (the long-run average))");
  expect_other(average(R"("problem": {"minimize": true})"), "{}",
               R"("minimize" it has true, but false)");
  expect_other(mixed(), "{}", R"("policy" it has a given policy, but null (the optimum))");
}

TEST(CheckerProblem, ComparesDiscountsAsExactNumbers) {
  for (const std::string discount : {"0.9", R"("0.9")", R"("9/10")", R"("18/20")", "90e-2"}) {
    expect_same(discounted(), R"({"discount": )" + discount + "}");
  }
  expect_other(discounted(), R"({"discount": 0.90000000000000001})",
               R"("discount" it has 9/10, but 90000000000000001/100000000000000000)");
  const std::string zeros(58, '0');
  const std::string close =
      patched(discounted(), R"("problem": {"discount": "0.9)" + zeros + R"(1"})");
  EXPECT_THAT(check_for_problem(flat(), close, R"({"discount": 0.9)" + zeros + "3}").message,
              EndsWith("it has about 0.9, but about 0.9 (about 2e-60 more) is required."));
}

TEST(CheckerProblem, NamesEveryKeyThatDiffers) {
  expect_other(average(), R"({"discount": 0.5, "minimize": true})",
               R"("discount" it has null (the long-run average), but 1/2 is required. )"
               R"(For "minimize" it has false, but true)");
}

TEST(CheckerProblem, ComparesTheRadiusOfEveryRow) {
  const std::string tenth = average(R"("problem": {"radius": "1/10"})");
  expect_same(tenth, R"({"radius": 0.1})");
  expect_same(tenth, "{}");
  expect_same(average(), R"({"radius": 0.1})");
  expect_other(tenth, R"({"radius": 0})", R"("radius" it has 1/10, but 0)");
  expect_other(average(R"("problem": {"radius": 0})"), "{}",
               R"("radius" in state "a", action "stay" it has 0, but the model's 1/10)");

  const std::string uneven = flat(R"("radius": 0.25, "next": {"b": 1})");
  expect_same(average(), "{}", uneven);
  expect_same(tenth, R"({"radius": 0.1})", uneven);
  expect_other(tenth, "{}",
               R"("radius" in state "a", action "go" it has 1/10, but the model's 1/4)", uneven);
  expect_other(average(), R"({"radius": 0.1})",
               R"("radius" in state "a", action "go" it has the model's 1/4, but 1/10)", uneven);

  // No override reaches a state without actions, so its radius of 0 is no difference.
  expect_same(patched(tenth, R"("gain": [0, 0], "policy": [0, -1])"), "{}",
              R"({"states": ["a", "b"], "radius": 0.1, "rows": [
                {"state": "a", "action": 0, "next": {"b": 1}}]})");
}

TEST(CheckerProblem, ComparesTheSupportInForce) {
  const std::string nominal = average(R"("problem": {"support": "nominal"})");
  const std::string nominal_model = patched(flat(), R"("support": "nominal")");
  expect_same(average(), R"({"support": "full"})");
  expect_same(nominal, "{}", nominal_model);
  expect_other(nominal, "{}", R"("support" it has nominal, but the model's full)");
  expect_other(average(), R"({"support": "full"})",
               R"("support" it has the model's nominal, but full)", nominal_model);
  expect_other(nominal, R"({"support": "full"})", R"("support" it has nominal, but full)",
               patched(flat(), R"("radius": 0)"));
}

TEST(CheckerProblem, ComparesPoliciesAsDistributions) {
  expect_same(mixed(), R"({"policy": [{"go": 0.75, "stay": 0.25}, {"back": 1}]})");
  expect_same(average(R"("problem": {"policy": ["stay", "back"]})"),
              R"({"policy": [{"stay": 1, "go": 0}, "back"]})");
  expect_other(mixed(), R"({"policy": ["go", "back"]})",
               R"("policy" in state "a", action "stay" it has probability 1/4, but 0)");
  expect_other(average(), R"({"policy": ["stay", "back"]})",
               R"("policy" it has null (the optimum), but a given policy)");
  const Verdict misfit = check_for_problem(flat(), mixed(), R"({"policy": ["fly", "back"]})");
  EXPECT_EQ(misfit.status, Status::rejected);
  EXPECT_EQ(misfit.message, R"(problem: ["policy"][0]: no action "fly")");
}

// A result's policy must be its problem's, and that the required one.
TEST(CheckerProblem, TellsPoliciesApartByAnyTwoProbabilities) {
  json model = json::parse(flat());
  json even;
  for (const char* action : {"stay", "go", "x", "y"}) even[action] = "1/4";
  for (const char* action : {"x", "y"}) {
    model["rows"].push_back(
        {{"state", "a"}, {"action", action}, {"reward", 1}, {"next", {{"a", 1}}}});
  }
  const auto key = [](const json& choice) {
    return R"("policy": [)" + choice.dump() + R"(, "back"])";
  };
  const std::string result = average(R"("problem": {)" + key(even) + "}, " + key(even));
  expect_same(result, '{' + key(even) + '}', model.dump());
  for (const auto& [more, less] : Pairs{{"stay", "go"}, {"go", "x"}, {"x", "y"}, {"y", "stay"}}) {
    json uneven = even;
    uneven[more] = "0.2500000000000000000000001";
    uneven[less] = "0.2499999999999999999999999";
    EXPECT_EQ(check(model.dump(), patched(result, key(uneven))).status, Status::rejected) << more;
    EXPECT_EQ(check_for_problem(model.dump(), result, '{' + key(uneven) + '}').status,
              Status::rejected)
        << more;
  }
}

TEST(CheckerProblem, DoesNotExcuseAFalseResult) {
  EXPECT_EQ(check_for_problem(flat(), average(R"("gain": [2, 2])"), "{}").status, Status::rejected);
}

TEST(CheckerProblem, IsMalformedWithItsCauseEvenBesideAResultThatDoesNotFit) {
  for (const auto& [problem, cause] :
       Pairs{{"", "expected JSON text"},
             {"problem.json", "expected JSON text"},
             {"{discount: 0.9}", "line 1, column 2"},
             {"null", "expected an object"},
             {"[]", "expected an object"},
             {R"({"gamma": 0.9})", R"(["gamma"]: unknown key)"},
             {R"({"gamma": null})", R"(["gamma"]: unknown key)"},
             {R"({"radius": 0, "radius": 0})", "repeated key"},
             {R"({"discount": "high"})", "expected a decimal or a fraction"},
             {R"({"discount": 2})", "between 0 and 1"},
             {R"({"minimize": 1})", "false or true"},
             {R"({"support": "all"})", "full or nominal"}}) {
    const Verdict verdict = check_for_problem(flat(), average(R"("states": ["b", "a"])"), problem);
    EXPECT_EQ(verdict.status, Status::malformed) << problem;
    EXPECT_THAT(verdict.message,
                AllOf(StartsWith("problem: "), HasSubstr(cause), Not(HasSubstr("convert"))));
  }
}

TEST(CheckerProblem, IsAFlagInAnyPosition) {
  const rmdp::test::Scratch scratch;
  const std::string model = scratch.write("m.json", flat(R"("next": {"b": 0.999})"));
  const std::string result = scratch.write("r.json", discounted());
  const auto placings = [&](const std::string& problem) {
    return std::vector<std::vector<std::string>>{{model, result, "--problem", problem},
                                                 {model, "--problem", problem, result},
                                                 {"--problem", problem, model, result},
                                                 {model, "--problem=" + problem, result}};
  };
  for (const auto& words : placings(R"({"discount": 0.9})")) {
    const auto run = run_verify(words);
    EXPECT_EQ(run.status, 0);
    EXPECT_THAT(run.out, AllOf(StartsWith("Accepted.\n"), HasSubstr("sum 0.999")));
  }
  for (const auto& words : placings("{}")) {
    const auto run = run_verify(words);
    EXPECT_EQ(run.status, 1);
    EXPECT_THAT(run.out, StartsWith("Rejected: the result answers another problem."));
  }
  // A value that is empty or looks like a flag must not turn the requirement off.
  for (const char* problem : {"", "--help", "{"}) {
    for (const auto& words : placings(problem)) {
      const auto run = run_verify(words);
      EXPECT_EQ(run.status, 2);
      EXPECT_THAT(run.err, StartsWith("error: --problem: "));
    }
  }
}

TEST(CheckerProblem, IsInTheUsageThatAFaultyCommandLineGets) {
  const auto expect_fault = [](const std::vector<std::string>& words, const std::string& cause) {
    const auto run = run_verify(words);
    EXPECT_EQ(run.status, 2);
    EXPECT_THAT(run.err, StartsWith("error: " + cause + "\nUsage: "));
  };
  expect_fault({"m", "r", "--problem"}, "--problem needs a value");
  expect_fault({"m", "r", "--problem={}", "--problem", "{}"}, "--problem is given more than once");
  expect_fault({"m", "r", "--problme", "{}"}, R"(unknown option "--problme")");
  expect_fault({"m", "--problem", "{}"}, "expected two files");
  EXPECT_THAT(run_verify({"--help"}).out, HasSubstr("--problem JSON"));
}

}  // namespace verify::checker_problem_test
