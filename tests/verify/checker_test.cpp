// The checker on results from closed forms: true ones, each field forged in turn, and bad input.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <random>

#include "tests/support/program.hpp"
#include "verify/brute_force.hpp"
#include "verify/certificate.hpp"
#include "verify/checker/json.hpp"

namespace verify::checker_test {

using nlohmann::json;
using rmdp::test::run_verify;
using testing::HasSubstr;
using enum Status;

// State 1 has no rows. At discount 1/2, staying with probability q for reward r is worth
// r / (1 - q/2) in state 0.
const std::string leaky = R"({"states": 2, "radius": 0.1, "rows": [
  {"state": 0, "action": "go", "next": {"0": 0.5, "1": 0.5}, "transition_rewards": {"0": 4}},
  {"state": 0, "action": 1, "reward": 1, "next": {"0": 1}}]})";
const std::string leaky_result = R"({"format": "rmdp-result/1", "arithmetic": "exact",
  "states": [0, 1], "problem": {"discount": "1/2"}, "value": ["5/2", "0"], "span": "5/2",
  "policy": ["go", -1], "error_bound": "0"})";

// From "start", a gamble between a cycle of gain 1 and a sink of gain 5, or a safe gain of 2.
const std::string forked =
    R"({"states": ["start", "a", "b", "sink"], "support": "nominal", "rows": [
  {"state": "sink", "action": 0, "reward": 5, "next": {"sink": 1}},
  {"state": "start", "action": "bet", "radius": "1/4", "next": {"a": 0.25, "sink": 0.75}},
  {"state": 0, "action": "stay", "reward": 2, "next": {"start": 1, "sink": 0}},
  {"state": "a", "action": 0, "reward": 2, "next": {"b": 1}},
  {"state": "b", "action": 0, "next": {"1": 1}}]})";
const std::string forked_result = R"({"format": "rmdp-result/1", "arithmetic": "exact",
  "states": ["start", "a", "b", "sink"], "gain": [3, 1, 1, 5], "bias": [0, 3, 2, 3], "span": 3,
  "policy": ["bet", 0, 0, 0], "error_bound": "0"})";

std::string patched(const std::string& text, const std::string& keys) {
  json document = json::parse(text);
  document.merge_patch(json::parse('{' + keys + '}'));
  return document.dump();
}

void expect_all(Status status, const std::string& model, const std::string& result,
                const std::vector<std::string>& patches) {
  for (const std::string& patch : patches) {
    const Verdict verdict = check(model, patched(result, patch));
    EXPECT_EQ(verdict.status, status) << patch << '\n' << verdict.message;
  }
}

TEST(Checker, AcceptsTrueDiscountedResults) {
  expect_all(
      accepted, leaky, leaky_result,
      {"", R"("notices": ["x"], "policy": [{"go": 1, "1": 0}, "-1"])",
       R"("problem": {"radius": 0}, "value": ["8/3", 0], "span": "8/3")",
       R"("problem": {"support": "nominal"}, "value": [2, 0], "span": 2)",
       R"("problem": {"support": "nominal"}, "value": [2, 0], "span": 2, "policy": [1, -1])",
       R"("problem": {"minimize": true, "radius": 1}, "value": [2, 0], "span": 2, "policy": [1, -1])",
       R"("problem": {"policy": [{"go": 0.5, "1": 0.5}, -1]}, "policy": [{"go": 0.5, "1": 0.5}, -1],
       "value": ["20/9", 0], "span": "20/9")"});
}

TEST(Checker, RejectsEachForgedField) {
  expect_all(rejected, leaky, leaky_result,
             {R"("value": ["2.5000000000000000000000000000001", "1e-31"])",
              R"("value": ["5/2"])",
              R"("value": ["12/5", 0], "span": "12/5")",
              R"("span": 2)",
              R"("states": [1, 0])",
              R"("states": [0, 1, 2])",
              R"("policy": [1, -1])",
              R"("policy": ["fly", -1])",
              R"("policy": [{"go": 0.5}, -1])",
              R"("policy": [{"go": 2, "1": -1}, -1])",
              R"("policy": [{"go": 0.999, "1": 0.001}, -1])",
              R"("error_bound": 1)",
              R"("policy_loss_bound": -1)",
              R"("gain": [9, 9])",
              R"("problem": null)",
              R"("problem": {"discount": 0.51})",
              R"("problem": {"minimize": true})",
              R"("problem": {"radius": 0.11})",
              R"("problem": {"support": "nominal"})",
              R"("problem": {"policy": [1, -1]})"});
}

TEST(Checker, JudgesExactMultichainResults) {
  expect_all(
      accepted, forked, forked_result,
      {"", R"("bias": [0, 2, 1, 4], "span": 4)",
       R"("problem": {"minimize": true}, "gain": [2, 1, 1, 5], "policy": ["stay", 0, 0, 0])",
       R"("problem": {"policy": ["stay", 0, 0, 0]}, "gain": [2, 1, 1, 5], "policy": ["stay", 0, 0, 0])"});
  expect_all(
      rejected, forked, forked_result,
      {R"("gain": [4, 1, 1, 5])", R"("gain": [5, 5, 5, 5])", R"("bias": [1, 4, 3, 4])",
       R"("bias": [0, 3, 1, 3])", R"("policy": ["stay", 0, 0, 0])",
       R"("gain": [2, 1, 1, 5], "policy": ["stay", 0, 0, 0])",
       // A true witness does not excuse a false exact bias.
       R"("bias": [0, 3, 1, 3], "witness": {"vector": [0, 3, 2, 3], "lower_gain": [3, 1, 1, 5],
       "upper_gain": [3, 1, 1, 5]})"});
}

TEST(Checker, HoldsInexactDiscountedBoundsToTheLastDigit) {
  // The witness is (2.6, 0) plus a constant: residuals -0.08 and 0, so state 0 is in [2.44, 2.6].
  const std::string result = patched(leaky_result, R"("arithmetic": "double", "error_bound": "0.16",
    "policy_loss_bound": "0.16", "witness": {"vector": ["102.6", "100"]})");
  expect_all(accepted, leaky, result,
             {"", R"("witness": null, "error_bound": 0, "policy_loss_bound": null)"});
  expect_all(rejected, leaky, result,
             {R"("error_bound": "0.15999")", R"("policy_loss_bound": "0.15999")",
              R"("policy_loss_bound": null)", R"("value": ["2.61", 0], "span": "2.61")",
              R"("value": ["2.43", 0], "span": "2.43")", R"("witness": {"vector": [3, 0]})",
              R"("arithmetic": "exact")"});
  // Action 1 is worth 20/11. At that vector "go" has residual 6/11, which bounds the loss by 12/11.
  const std::string given = patched(result, R"("problem": {"policy": [1, -1]}, "policy": [1, -1],
    "value": ["20/11", 0], "span": "20/11", "witness": null, "policy_loss_bound": "12/11")");
  expect_all(accepted, leaky, given, {"", R"("policy_loss_bound": null)"});
  expect_all(rejected, leaky, given, {R"("policy_loss_bound": "1.09")"});
}

TEST(Checker, UsesTheLevelsOfAnInexactAverageResult) {
  const std::string result = patched(forked_result, R"("arithmetic": "mpfr", "error_bound": "0.1",
    "policy_loss_bound": "0.2", "witness": {"vector": [0, 3, 2, 3],
    "lower_gain": ["2.9", 1, 1, 5], "upper_gain": ["3.1", 1, 1, 5]})");
  expect_all(
      accepted, forked, result,
      {"", R"("witness": null)",
       R"("witness": null, "gain": [3, 3, 3, "3.1"], "error_bound": 2.1, "policy_loss_bound": 4)",
       R"("problem": {"minimize": true}, "gain": [2, 1, 1, 5], "policy": ["stay", 0, 0, 0],
       "witness": {"lower_gain": [2, 1, 1, 5], "upper_gain": [2, 1, 1, "5.05"]})",
       R"("problem": {"minimize": true, "policy": ["bet", 0, 0, 0]}, "gain": [5, 1, 1, 5],
       "policy_loss_bound": null,
       "witness": {"vector": [0, 3, 2, 5], "lower_gain": ["4.9", 1, 1, 5], "upper_gain": ["5.1", 1, 1, 5]})"});
  expect_all(rejected, forked, result,
             {R"("witness": {"lower_gain": ["3.01", 1, 1, 5]})",
              R"("witness": {"upper_gain": ["2.99", 1, 1, 5]})",
              R"("witness": {"lower_gain": null})", R"("witness": {"upper_gain": null})",
              R"("error_bound": "0.099")", R"("policy_loss_bound": "0.199")"});
}

// Whatever the witness, an accepted bound must be true. Each case claims a little less error than
// brute force shows it to have, and then the wide bound that the rewards alone imply.
TEST(Checker, NeverAcceptsABoundThatBruteForceRefutes) {
  std::mt19937 random(1);
  const auto draw = [&](unsigned count) { return static_cast<int>(random() % count); };
  const auto triple = [&] { return json{draw(3), draw(3), draw(3)}; };
  for (int trial = 0; trial < 300; ++trial) {
    json model = {{"states", 3}, {"support", draw(2) ? "full" : "nominal"}};
    for (int row = 0; row < 4; ++row) {
      const std::string first = std::to_string(draw(3)), second = std::to_string(draw(3));
      json next = {{first, first == second ? "1" : "1/4"}};
      if (first != second) next[second] = "3/4";
      model["rows"].push_back({{"state", row % 3},
                               {"action", row / 3},
                               {"reward", draw(3)},
                               {"radius", draw(3) / 4.0},
                               {"next", next},
                               {"transition_rewards", {{first, draw(2)}}}});
    }
    Problem problem{.minimize = draw(2) == 0};
    const json claimed = triple();
    json result = {{"format", "rmdp-result/1"}, {"arithmetic", "double"},
                   {"states", {0, 1, 2}},       {"policy", {draw(2), 0, 0}},
                   {"policy_loss_bound", 100},  {"problem", {{"minimize", problem.minimize}}}};
    if (draw(2) == 0) {
      problem.discount = mpq_class(1, 2);
      result["problem"]["discount"] = "1/2";
      const auto [least, most] = std::ranges::minmax(claimed.get<std::vector<int>>());
      result.update({{"value", claimed}, {"span", most - least}});
    } else {
      result.update({{"gain", claimed}, {"bias", {0, 0, 0}}, {"span", 0}});
    }
    const Vector truth = brute_force(parse_model(model.dump()), problem).value().value;
    mpq_class error = 0;
    for (std::size_t s = 0; s < 3; ++s)
      error = std::max<mpq_class>(error, abs(truth[s] - claimed[s].get<int>()));
    result["witness"] = {{"vector", triple()}};
    result["error_bound"] = 20;
    ASSERT_EQ(check(model.dump(), result.dump()).status, accepted) << model << result;
    const json exact = {truth[0].get_str(), truth[1].get_str(), truth[2].get_str()};
    result["error_bound"] = mpq_class(error - mpq_class(1, 1000000)).get_str();
    for (const json& level : {exact, triple(), claimed}) {
      result["witness"] = {{"vector", problem.discount ? level : triple()},
                           {"lower_gain", level},
                           {"upper_gain", level}};
      ASSERT_EQ(check(model.dump(), result.dump()).status, rejected) << model << result;
    }
  }
}

TEST(Checker, ReadsNumbersExactly) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"0.1", "1/10"},
      {"-25E-3", "-1/40"},
      {R"("+.5e+1")", "5"},
      {R"("010/04")", "5/2"},
      {"123456789012345678901234567891", "123456789012345678901234567891"},
      {"1e400", "1" + std::string(400, '0')},
      {"1e-9999", "1/1" + std::string(9999, '0')}};
  for (const auto& [text, value] : cases) EXPECT_EQ(Json(text, "").number().get_str(), value);
  for (const char* text :
       {"null", "true", "[1]", "1e9999", R"("")", R"(".")", R"("1 2")", R"("1/0")", R"("1/-2")",
        R"("0x10")", R"("nan")", R"("1e")", R"("--1")", R"("1.2.3")", R"("1e10001")"})
    EXPECT_THROW(Json(text, "").number(), Failure) << text;
  EXPECT_THROW(Json('"' + std::string(1'000'001, '1') + '"', "").number(), Failure);
}

TEST(Checker, DividesANearlyStochasticRowByItsSum) {
  const Model model = parse_model(
      "\xEF\xBB\xBF"
      R"({"states": [2, 1], "rows": [
    {"state": 1, "action": 0, "next": {"1": 0.666, "2": 0.333}}]})");
  ASSERT_EQ(model.rows[1][0].next.size(), 2U);
  EXPECT_EQ(model.rows[1][0].next[0].probability, mpq_class(1, 3));
  EXPECT_EQ(model.rows[0][0].action, "-1");
}

TEST(Checker, NamesThePlaceAndCauseOfMalformedInput) {
  const auto with_row = [](const std::string& keys) {
    return R"({"states": ["a", "b"], "rows": [{"state": 0, "action": 0, )" + keys + "}]}";
  };
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "line 1"},
      {"idstatefrom,idaction\n", "rmdp convert"},
      {leaky + std::string(1, '\0'), "is zero"},
      {std::string(100'000, '['), "nested"},
      {R"({"states": 2, "states": 2})", R"(["states"]: repeated key)"},
      {patched(leaky, R"("sigma": 1)"), R"(["sigma"]: unknown key)"},
      {patched(leaky, R"("states": 50000001)"), "50000000"},
      {patched(leaky, R"("states": [0, "0"])"), "[1]: repeated state"},
      {patched(leaky, R"("states": ["x", 1])"), "unknown state \"0\""},
      {patched(leaky, R"("radius": 1.5)"), "between 0 and 1"},
      {patched(leaky, R"("support": "all")"), "full or nominal"},
      {patched(leaky, R"("format": "rmdp-model/2")"), "rmdp-model/1"},
      {with_row(R"("reward": 1)"), R"(["rows"][0]: missing key "next")"},
      {with_row(R"("next": {"a": 0.9989})"), "not 1"},
      {with_row(R"("next": {"a": 2, "b": -1})"), R"(["next"]["b"]: negative)"},
      {with_row(R"("next": {"a": 0.5, "0": 0.5})"), "twice"},
      {with_row(R"("next": {"a": 1}, "transition_rewards": {"b": 1})"), "not listed"},
      {with_row(R"("next": {"a": 1}}, {"state": "a", "action": "0", "next": {"a": 1})"),
       "[1]: repeated state and action"}};
  for (const auto& [model, cause] : cases) {
    const Verdict verdict = check(model, leaky_result, "m.json");
    EXPECT_EQ(verdict.status, malformed) << cause;
    EXPECT_THAT(verdict.message, testing::AllOf(testing::StartsWith("m.json: "), HasSubstr(cause)));
  }
  expect_all(malformed, leaky, leaky_result,
             {R"("format": null)", R"("arithmetic": "fast")", R"("span": null)",
              R"("value": ["x", 0])", R"("problem": {"steps": 3})", R"("problem": {"discount": 0})",
              R"("problem": {"discount": 1.001})", R"("problem": {"minimize": 1})"});
  EXPECT_EQ(check(R"({"states": 50000000, "rows": []})", leaky_result).status, rejected);
}

TEST(Checker, CopesWithManyUnrelatedDenominators) {
  // Absorbing states with gains 1 / (10^60 + s): the common denominator would have 300,000 bits.
  json model = {{"states", 1500}}, result = json::parse(patched(forked_result, R"("span": 0,
    "states": [], "gain": [], "bias": [], "policy": [])"));
  for (int s = 0; s < 1500; ++s) {
    const std::string gain = "1/1" + std::string(55, '0') + std::to_string(10'000 + s);
    model["rows"].push_back(
        {{"state", s}, {"action", 0}, {"reward", gain}, {"next", {{std::to_string(s), 1}}}});
    result["states"].push_back(s);
    result["gain"].push_back(gain);
    result["bias"].push_back(0);
    result["policy"].push_back(0);
  }
  EXPECT_EQ(check(model.dump(), result.dump()).status, accepted);
  result["gain"][700] = result["gain"][701];
  EXPECT_EQ(check(model.dump(), result.dump()).status, rejected);
}

TEST(Checker, GivesUpOnARowWhoseSumExplodes) {
  json row = {{"state", 0}, {"action", 0}};
  for (int s = 0; s < 30'000; ++s) row["next"][std::to_string(s)] = "1/9999999" + std::to_string(s);
  const Verdict verdict = check(json{{"states", 30'000}, {"rows", {row}}}.dump(), leaky_result);
  EXPECT_EQ(verdict.status, verify::Status::undecided);
  EXPECT_THAT(verdict.message, HasSubstr("past the limit"));
}

TEST(Checker, RefusesAFileFullOfLargeExponents) {
  const Json list("[1e1001, 1e1000]", "m.json");
  for (int i = 0; i < 20'000; ++i) list.children.front().number();
  EXPECT_GT(list.children.back().number(), 0);
  EXPECT_THROW(list.children.front().number(), Failure);
}

TEST(CheckerProgram, ReportsThroughItsExitStatus) {
  const rmdp::test::Scratch scratch;
  const std::string model = scratch.write("m.json", leaky);
  const auto run = [&](const std::string& patch) {
    return run_verify({model, scratch.write("r.json", patched(leaky_result, patch))});
  };
  const auto good = run(R"("problem": {"radius": "0.1"})"), bad = run(R"("policy": [1, -1])");
  EXPECT_EQ(good.status, 0);
  EXPECT_THAT(good.out,
              testing::AllOf(HasSubstr("discount 1/2"), HasSubstr("radius 1/10 (override)"),
                             HasSubstr("The policy is optimal")));
  EXPECT_EQ(bad.status, 1);
  EXPECT_THAT(bad.out, HasSubstr("state \"0\""));
  EXPECT_THAT(run(R"("span": "x")").err, HasSubstr(R"(r.json: ["span"])"));
  EXPECT_EQ(run_verify({model, scratch.path("absent")}).status, 2);
  EXPECT_EQ(run_verify({model, scratch.path("")}).status, 2);
  EXPECT_EQ(run_verify({model}).status, 2);
  EXPECT_THAT(run_verify({"--help"}).out, HasSubstr("Example"));
  EXPECT_THAT(run_verify({"--version"}).out, testing::StartsWith("rmdp-verify "));
}

TEST(CheckerProgram, StopsWhenAShortFileAsksForHugeNumbers) {
  // Each of 4,000 rows would hold its own copy of a radius of 3 million bits.
  json model = {{"states", 2}, {"radius", "1/" + std::string(900'000, '7')}};
  for (int action = 0; action < 4000; ++action)
    model["rows"].push_back({{"state", 0}, {"action", action}, {"next", {{"0", 1}}}});
  const rmdp::test::Scratch scratch;
  const auto run =
      run_verify({scratch.write("m.json", model.dump()), scratch.write("r.json", leaky_result)});
  EXPECT_EQ(run.status, 3);
  EXPECT_THAT(run.err, HasSubstr("memory"));
}

TEST(CheckerSource, TheBuildRefusesForeignIncludes) {
  const auto status = [](const std::string& line) {
    const rmdp::test::Scratch scratch;
    scratch.write("own.hpp", line + '\n');
    return rmdp::test::run_program({"cmake", "-DFOLDER=" + scratch.path(""), "-P",
                                    rmdp::test::source_dir() / "verify/check_includes.cmake"})
        .status;
  };
  EXPECT_EQ(status("#include \"own.hpp\""), 0);
  for (const char* header : {"\"../include/rmdp/model.hpp\"", "<rmdp/model.hpp>", "\"other.hpp\""})
    EXPECT_EQ(status(std::string("#include ") + header), 1) << header;
}

TEST(CheckerSource, TheCheckerIncludesOnlyItselfAndBruteForceAlsoTheChecker) {
  const auto status = [](const std::string& file, const std::string& header) {
    const rmdp::test::Scratch scratch;
    for (const char* folder : {"checker", "checker/inner", "brute_force"})
      std::filesystem::create_directory(scratch.path(folder));
    for (const char* name : {"top.hpp", "certificate.hpp", "brute_force.hpp", "checker/rule.hpp",
                             "brute_force/chain.hpp"})
      scratch.write(name, "");
    scratch.write(file, "#include " + header + '\n');
    return rmdp::test::run_program({"cmake", "-DFOLDER=" + scratch.path(""), "-P",
                                    rmdp::test::source_dir() / "verify/check_includes.cmake"})
        .status;
  };
  EXPECT_EQ(status("checker/a.cpp", R"("rule.hpp")"), 0);
  EXPECT_EQ(status("brute_force/a.cpp", R"("chain.hpp")"), 0);
  EXPECT_EQ(status("brute_force/a.cpp", R"("../checker/rule.hpp")"), 0);
  EXPECT_EQ(status("checker/a.cpp", R"("../certificate.hpp")"), 0);
  EXPECT_EQ(status("brute_force/a.cpp", R"("../brute_force.hpp")"), 0);
  EXPECT_EQ(status("a.hpp", R"("checker/rule.hpp")"), 0);
  EXPECT_EQ(status("a.hpp", R"("brute_force/chain.hpp")"), 0);

  EXPECT_EQ(status("checker/a.cpp", R"("../brute_force/chain.hpp")"), 1);
  EXPECT_EQ(status("checker/a.cpp", R"("../brute_force.hpp")"), 1);
  EXPECT_EQ(status("checker/a.cpp", R"("../top.hpp")"), 1);
  EXPECT_EQ(status("checker/a.cpp", R"("top.hpp")"), 1);
  EXPECT_EQ(status("brute_force/a.cpp", R"("../top.hpp")"), 1);
  for (const char* file : {"checker/a.hpp", "checker/inner/a.hpp", "brute_force/a.cpp"})
    EXPECT_EQ(status(file, "<rmdp/model.hpp>"), 1) << file;
}

}  // namespace verify::checker_test
