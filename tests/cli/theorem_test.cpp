// What rmdp theorem prints. That Coq accepts it is tested by scripts/prove.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <string>
#include <utility>

#include "tests/support/program.hpp"

namespace rmdp::theorem_test {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using testing::Not;

constexpr const char* kModel = R"json({"states": ["a *) \"b", "end"], "labels": {"init": [1]},
  "rows": [
  {"state": 0, "action": 5, "reward": -1, "next": {"0": "1/3", "1": "2/3"}},
  {"state": 0, "action": 7, "next": {"1": 1}, "transition_rewards": {"1": 0.25}}]})json";

/// A result that is well formed and false.
json forged() {
  return json::parse(R"json({"format": "rmdp-result/1", "arithmetic": "exact",
    "states": ["a *) \"b", "end"], "gain": ["22/7", "0"], "bias": ["1", "0"], "span": "1",
    "policy": [7, -1], "error_bound": "0"})json");
}

test::Run theorem(const json& result) {
  const test::Scratch scratch;
  return test::run_rmdp({"theorem", scratch.write("model.json", kModel), "-"}, result.dump());
}

TEST(Theorem, StatesAForgedResultAsItStands) {
  const test::Run run = theorem(forged());
  EXPECT_EQ(run.status, 0) << run.err;
  for (const char* part :
       {"(* action 0: 5 *) reward -1 radius 0 support Full next [0 ~> 1/3; 1 ~> 2/3]",
        "next [1 ~> 1] paying [1 ~> 0.25]", "asked := AverageReward;", "*) 22/7;", "*) [1 ~> 1];",
        "policy_loss_bound := Some (0)", ":= Exact [", "Theorem the_claim_is_true"}) {
    EXPECT_THAT(run.out, HasSubstr(part));
  }
}

TEST(Theorem, KeepsLabelsInsideTheirComments) {
  EXPECT_THAT(theorem(forged()).out, HasSubstr("(* state 0: a ?) ?b *)"));
}

TEST(Theorem, PosesTheProblemThatTheResultRecords) {
  json result = forged();
  result["problem"] = json::parse(R"({"discount": 0.9, "minimize": true, "radius": "1/7",
    "support": "nominal", "policy": [{"5": 0.25, "7": 0.75}, -1]})");
  result["arithmetic"] = "double";
  result["value"] = result["witness"]["vector"] = {"1", "0"};
  const std::string file = theorem(result).out;
  for (const char* part : {"reward -1 radius 1/7 support Nominal", "-1 *) reward 0 radius 0 ",
                           "DiscountedReward (0.9)", "minimize := true", "[0 ~> 0.25; 1 ~> 0.75]",
                           "policy_loss_bound := None", ":= Triples (Triple [] ["}) {
    EXPECT_THAT(file, HasSubstr(part));
  }
  EXPECT_THAT(file, Not(HasSubstr("22/7")));
}

/// The forged result, for a question that has values.
json forged_for(const char* problem) {
  json result = forged();
  result["problem"] = json::parse(problem);
  result["value"] = result["gain"];
  return result;
}

TEST(Theorem, NamesEachQuestion) {
  for (const auto& [problem, asked] :
       {std::pair{R"({"horizon": 3})", "WithHorizon 3 (SumOfRewards (1));"},
        {R"({"horizon": 0, "discount": 0.5})", "WithHorizon 0 (SumOfRewards (0.5));"},
        {R"({"horizon": 3, "reach": [], "avoid": ["end"]})", "WithHorizon 3 (Reaching [] [1%N]);"},
        {R"({"horizon": 3, "stay": ["end"]})", "WithHorizon 3 (Staying [1%N]);"},
        {R"({"horizon": 1, "occupy": ["end"]})", "WithHorizon 1 (Occupying [1%N]);"},
        {R"json({"arrive": ["a *) \"b"]})json", "RewardToArrive [0%N];"},
        {R"({"stay": ["end"]})", "StayingForEver [1%N];"},
        {R"({"occupy": ["end"]})", "ShareOfTime [1%N];"}}) {
    const test::Run run = theorem(forged_for(problem));
    EXPECT_THAT(run.out, HasSubstr(std::string("asked := ") + asked)) << run.err;
  }
}

TEST(Theorem, StatesBothPoliciesByStepAndTheVerdict) {
  json result = forged_for(R"json({"horizon": 4, "threshold": {"relation": "<", "bound": 0.5},
    "policy": [7, -1], "policy_changes": [[2, "a *) \"b", {"5": 0.25, "7": 0.75}]]})json");
  result.merge_patch(json::parse(R"json({"policy_changes": [[3, "a *) \"b", 5]],
    "verdict": "refuted", "witness": {"bits": 53}})json"));
  const test::Run run = theorem(result);
  for (const char* part : {"given_changes := [\n    Change 2 0 [0 ~> 0.25; 1 ~> 0.75]];",
                           "threshold := Threshold [1%N] Below (0.5)\n", "verdict := Refuted\n",
                           ":= Steps 53.", "claimed_changes := [\n    Change 3 0 [0 ~> 1]];"}) {
    EXPECT_THAT(run.out, HasSubstr(part)) << run.err;
  }
}

TEST(Theorem, NamesEachKindOfSet) {
  for (const auto& [problem, row] :
       {std::pair{R"({"set": "tv", "radius": 0.5})", "-1 radius 0.5 support Full next ["},
        {R"({"set": "contamination", "radius": 0.5})", "-1 contamination 0.5 support Full next ["},
        {R"({"set": "contamination", "radius": 1, "support": "nominal"})",
         "-1 contamination 1 support Nominal next ["},
        {R"({"set": "kl", "radius": 3, "support": "full"})", "-1 kl 3 next ["},
        {R"({"set": "chi2", "radius": "1/3"})", "-1 chi2 1/3 next ["}}) {
    json result = forged();
    result["problem"] = json::parse(problem);
    result["arithmetic"] = "double";
    const test::Run run = theorem(result);
    EXPECT_THAT(run.out, HasSubstr(row)) << run.err;
  }
}

TEST(Theorem, SearchesACurvedSetMoreFinelyThanTheSolve) {
  json result = forged_for(R"({"horizon": 2, "set": "kl", "radius": 0.5})");
  result["arithmetic"] = "mpfr";
  result["witness"] = {{"bits", 200}};
  EXPECT_THAT(theorem(result).out, HasSubstr(":= Searching 230 (Steps 200)."));
}

TEST(Theorem, RefusesAResultThatSpeaksOfSomethingElse) {
  for (const char* change :
       {R"({"states": ["a", "end"]})", R"({"gain": ["1"]})", R"({"policy": [6, -1]})",
        R"({"problem": {"deadline": 3}})", R"({"value": ["22/7", "1"]})", R"({"verdict": "holds"})",
        R"({"problem": {"radius": 2}})", R"({"bias": null})", R"({"format": "rmdp-result/0"})"}) {
    json result = forged();
    result.merge_patch(json::parse(change));
    const test::Run run = theorem(result);
    EXPECT_EQ(run.status, 2) << change;
    EXPECT_EQ(run.out, "") << change;
  }
}

}  // namespace
}  // namespace rmdp::theorem_test
