// What rmdp theorem prints. That Coq accepts it is tested by scripts/prove.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>
#include <string>

#include "tests/support/program.hpp"

namespace rmdp::theorem_test {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using testing::Not;

constexpr const char* kModel = R"json({"states": ["a *) \"b", "end"], "rows": [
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

TEST(Theorem, RefusesAResultThatSpeaksOfSomethingElse) {
  for (const char* change :
       {R"({"states": ["a", "end"]})", R"({"gain": ["1"]})", R"({"policy": [6, -1]})",
        R"({"problem": {"horizon": 3}})", R"({"problem": {"radius": 2}})", R"({"bias": null})",
        R"({"format": "rmdp-result/0"})"}) {
    json result = forged();
    result.merge_patch(json::parse(change));
    const test::Run run = theorem(result);
    EXPECT_EQ(run.status, 2) << change;
    EXPECT_EQ(run.out, "") << change;
  }
}

}  // namespace
}  // namespace rmdp::theorem_test
