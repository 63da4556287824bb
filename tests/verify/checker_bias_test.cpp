// The checker on `bias_bounds`. Every expected verdict is derived by hand, in the comments.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "verify/certificate.hpp"

namespace verify::checker_bias_test {

using nlohmann::json;
using testing::HasSubstr;
using enum Status;

// Write a list as (x, 0). For 0 <= x, nature keeps 0.4 on "up" in both rows. So "work" has
// Tx - x = (1 - 0.6 x, 0.4 x), and the solution is x = 1 with gain 0.4. "rest" has 0 for 1.
const std::string machine = R"({"states": ["up", "down"], "radius": 0.1, "rows": [
  {"state": "up", "action": "work", "reward": 1, "next": {"up": 0.5, "down": 0.5}},
  {"state": "up", "action": "rest", "next": {"up": 0.5, "down": 0.5}},
  {"state": "down", "action": 0, "next": {"up": 0.5, "down": 0.5}}]})";

// At x = 1.1 the residuals are 0.34 and 0.44. So 1 - 0.6 upper < 0.34 needs upper > 1.1, and
// 1 - 0.6 lower > 0.44 needs lower < 14/15.
const std::string machine_result = R"({"format": "rmdp-result/1", "arithmetic": "double",
  "states": ["up", "down"], "problem": {}, "gain": [0.4, 0.4], "bias": [1.1, 0], "span": 1.1,
  "policy": ["work", 0], "error_bound": 10, "policy_loss_bound": 10,
  "witness": {"vector": [1.1, 0]},
  "bias_bounds": {"anchor": "down", "lower": [0.9, 0], "upper": [1.2, 0]}})";

Verdict judged(const std::string& keys, const std::string& model = machine) {
  json result = json::parse(machine_result);
  result.merge_patch(json::parse('{' + keys + '}'));
  return check(model, result.dump());
}

std::string box(const std::string& lower, const std::string& upper) {
  return R"("bias_bounds": {"lower": [")" + lower + R"(", 0], "upper": [")" + upper + R"(", 0]})";
}

void expect(Status status, const std::string& keys, const std::string& words = "",
            const std::string& model = machine) {
  const Verdict verdict = judged(keys, model);
  EXPECT_EQ(verdict.status, status) << keys << '\n' << verdict.message;
  EXPECT_THAT(verdict.message, HasSubstr(words)) << keys;
}

const std::string lower_fails = R"(in bias_bounds, "lower" is not proved)";
const std::string upper_fails = R"(in bias_bounds, "upper" is not proved)";

TEST(CheckerBias, StatesWhatFollowsFromTheBounds) {
  expect(accepted, "", R"(Every solution that is 0 in state "down" lies within bias_bounds.)");
  expect(accepted, "", "Every solution has a span from 9/10 to 6/5.");
  expect(accepted, "", "the bias given is within 1/5 of every solution");
  expect(accepted, box("-1", "4"), "span from 0 to 5.");
  expect(accepted, box("0.9", "4"), "within 29/10 of");
  EXPECT_THAT(judged("").message,
              testing::Not(testing::ContainsRegex("no error bound|Not checked")));
  expect(accepted, R"("bias_bounds": null)", "The bias has no error bound.");
}

TEST(CheckerBias, TheInequalitiesAreStrict) {
  expect(accepted, box("0.93333333333333333333", "1.10000000000000000001"));
  expect(rejected, box("0.9", "1.1"), R"(state "up": )" + upper_fails);
  expect(rejected, box("14/15", "1.2"), R"(state "up": )" + lower_fails);
  // These two leave out the solution.
  expect(rejected, box("0.9", "0.99"), upper_fails);
  expect(rejected, box("1.01", "1.2"), lower_fails);
}

TEST(CheckerBias, TakesTheGainFromTheVectorsAndNotFromTheLevels) {
  // At x = 0.9 the residuals are 0.46 and 0.36: upper > 16/15, and lower < 0.9.
  const std::string two = R"("witness": {"vector": null, "lower": {"bias": [0.9, 0]},
    "upper": {"bias": [1.1, 0]}}, )";
  expect(accepted, two + box("0.93", "1.07"));
  expect(rejected, two + box("0.93", "16/15"), upper_fails);
  const std::string levels = R"("witness": {"lower_gain": [0.4, 0.4], "upper_gain": [0.4, 0.4]}, )";
  expect(accepted, levels + box("0.9", "1.2"));
  expect(rejected, levels + box("0.99", "1.2"), lower_fails);
  // Without a witness, and in an exact result, the printed bias serves.
  const std::string solved = R"("bias": [1, 0], "span": 1, )";
  expect(rejected, solved + box("0.999", "1.001"));
  expect(accepted, solved + R"("witness": null, )" + box("0.999", "1.001"));
  expect(accepted, solved + R"("arithmetic": "exact", "error_bound": 0, )" + box("0.999", "1.001"));
}

TEST(CheckerBias, UsesTheBestRowUnlessAPolicyIsGiven) {
  // The result's own policy plays no part.
  expect(accepted, R"("policy": ["rest", 0])");
  // Half of each action earns 1/2, so x = 1/2.
  const std::string mixed = R"("problem": {"policy": [{"work": 0.5, "rest": 0.5}, 0]},
    "policy": [{"work": 0.5, "rest": 0.5}, 0], "witness": {"vector": [0.5, 0]}, )";
  expect(accepted, mixed + box("0.49", "0.51"));
  expect(rejected, mixed + box("0.9", "1.2"), lower_fails);
}

TEST(CheckerBias, FollowsTheSignAndTheSideOfNature) {
  // Both keep 0.6 on "up", so "work" has the residuals (1 - 0.4 x, 0.6 x). At x = 1.1 these are
  // 0.56 and 0.66: upper > 1.1, and lower < 0.85.
  for (const std::string problem : {R"("problem": {"nature": "best"}, )",
                                    R"("problem": {"minimize": true, "policy": ["work", 0]}, )"}) {
    expect(accepted, problem + box("0.84", "1.11"), "span from 21/25 to 111/100.");
    expect(rejected, problem + box("0.85", "1.11"), lower_fails);
    expect(rejected, problem + box("0.84", "1.1"), upper_fails);
  }
  // The least cost is 0, by resting.
  const std::string least = R"("problem": {"minimize": true}, "witness": {"vector": [0, 0]}, )";
  expect(accepted, least + box("-0.01", "0.02"), "span from 0 to 3/100.");
  expect(rejected, least + box("0.9", "1.2"), lower_fails);
}

TEST(CheckerBias, TakesAnyAnchor) {
  // For (0, -x) the residual in "down" is 0.4 x. It must be above 0.44, or below 0.34.
  const std::string from_up = R"("bias_bounds": {"anchor": "up", )";
  expect(accepted, from_up + R"("lower": [0, -1.2], "upper": [0, -0.8]})", "from 4/5 to 6/5.");
  expect(rejected, from_up + R"("lower": [0, -1.2], "upper": [0, -0.85]})", upper_fails);
  expect(rejected, R"("bias_bounds": {"anchor": "up"})", "must be 0 at their anchor");
}

TEST(CheckerBias, RejectsBoundsWhereSolutionsAreUnboundedOrAbsent) {
  // Both states absorb. With equal rewards every list is a solution, and otherwise none is.
  for (const std::string reward : {"-1", "0", "1"}) {
    const std::string apart = R"({"states": ["up", "down"], "rows": [
      {"state": "down", "action": 0, "next": {"down": 1}},
      {"state": "up", "action": "work", "next": {"up": 1}, "reward": )" +
                              reward + "}]}";
    expect(accepted, R"("bias_bounds": null)", "", apart);
    expect(rejected, box("-1e9", "1e9"), "is not proved", apart);
  }
}

TEST(CheckerBias, RefusesBoundsOfTheWrongForm) {
  expect(rejected, box("1.2", "0.9"), R"("lower" is above "upper")");
  expect(rejected, R"("bias_bounds": {"lower": [0.9, -0.01]})", "must be 0 at their anchor");
  expect(rejected, R"("bias_bounds": {"upper": [1.3, 0.01]})", "must be 0 at their anchor");
  expect(rejected, R"("bias_bounds": {"anchor": 1})", R"(["anchor"]: no state "1")");
  expect(rejected, R"("bias_bounds": {"lower": []})", "one entry for each of 2 states");
  expect(malformed, R"("bias_bounds": {"anchor": null})", R"(missing key "anchor")");
  expect(malformed, R"("bias_bounds": {"upper": null})", R"(missing key "upper")");
  expect(malformed, R"("bias_bounds": {"span": 1})", R"(["span"]: unknown key)");
  expect(malformed, R"("bias_bounds": [])", "expected an object");
  expect(malformed, box("0", "inf"), R"(["upper"][0]: expected a decimal)");
  const std::string values = R"(, "gain": null, "bias": null, "value": [1.1, 0])";
  expect(rejected, R"("problem": {"discount": 0.5})" + values,
         R"(["bias_bounds"]: the problem has a discount)");
  expect(rejected, R"("problem": {"reach": ["up"]})" + values,
         R"(["bias_bounds"]: the problem is reachability)");
}

}  // namespace verify::checker_bias_test
