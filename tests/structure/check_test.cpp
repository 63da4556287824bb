// rmdp check as a user runs it.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "rmdp/number.hpp"
#include "tests/support/program.hpp"

namespace rmdp::check_test {
namespace {

using nlohmann::json;
using testing::ContainsRegex;
using testing::HasSubstr;

std::string ready(const std::string& name) {
  return (test::source_dir() / "instances" / (name + ".json")).string();
}

/// Also tests that the exit status follows the claims.
json report(std::vector<std::string> words, const std::string& input = "") {
  words.insert(words.begin(), {"check", "--json"});
  const test::Run run = test::run_rmdp(words, input);
  json document = json::parse(run.out);
  int status = 0;
  for (const json& claim : document.at("claims")) {
    EXPECT_NE(claim.at("verdict"), "refuted") << claim;
    if (claim.at("verdict") == "undecided") status = 3;
  }
  EXPECT_EQ(run.status, status) << run.err;
  return document;
}

json claim_of(const json& document, const std::string& id) {
  for (const json& claim : document.at("claims")) {
    if (claim.at("id") == id) return claim;
  }
  return json::object();
}

TEST(Check, MinimumSpanBreaksTheAssumptionAndKeepsItsSpans) {
  const json found = report({ready("minimum-span"), "--epsilon", "0.001"});
  EXPECT_EQ(found.at("format"), "rmdp-report/1");
  EXPECT_EQ(found.at("unichain"), R"({"verdict": "violated", "witness": [[0], [1]]})"_json);
  EXPECT_EQ(found.at("nominal").at("gain")[0], "3/125");
  EXPECT_EQ(found.at("robust").at("gain")[3], "23/1000");
  EXPECT_EQ(found.at("H0"), "80");
  EXPECT_EQ(found.at("H_sigma"), "20");
  EXPECT_EQ(found.at("spans_minimal"), true);
  EXPECT_EQ(found.at("regime"), "low-tolerance");
  EXPECT_EQ(found.at("smaller_span"), "H_sigma");
  EXPECT_EQ(found.at("reduction"), "robust");
  EXPECT_EQ(found.at("discount"), "59999/60000");
  EXPECT_EQ(found.at("rates").at("sufficient"), "20800000");
  EXPECT_EQ(claim_of(found, "proposition-2").at("verdict"), "not-applicable");
  EXPECT_EQ(claim_of(found, "proposition-2").at("conclusion"), true);

  const test::Scratch scratch;
  for (const char* key : {"nominal", "robust"}) {
    const std::string result = scratch.write("result.json", found.at(key).dump());
    EXPECT_EQ(test::run_verify({ready("minimum-span"), result}).status, 0) << key;
  }
}

TEST(Check, TextShowsFractionsBesideDecimals) {
  const test::Run run = test::run_rmdp({"check", ready("minimum-span"), "--digits", "50"});
  EXPECT_EQ(run.status, 0);
  EXPECT_THAT(run.out, ContainsRegex("nominal gain +3/125 +0\\.0240{47}\n"));
  EXPECT_THAT(run.out, ContainsRegex("Hσ +20 +20\\.0{50}\n"));
  EXPECT_THAT(run.out, HasSubstr("(unichain): violated"));
  EXPECT_THAT(run.out, HasSubstr("{0} and {1}"));
}

TEST(Check, HighToleranceTakesTheNominalReduction) {
  const json found = report({ready("high-tolerance"), "--epsilon", "0.02"});
  EXPECT_EQ(found.at("H_sigma"), "40000/1999");
  EXPECT_EQ(found.at("regime"), "high-tolerance");
  EXPECT_EQ(found.at("reduction"), "nominal");
  EXPECT_EQ(found.at("discount"), "19999/20000");
  EXPECT_EQ(found.at("rates").at("sufficient"), "50000");
}

TEST(Check, ClaimsHoldOnAUnichainModel) {
  const json found = report({ready("lower-bound-large-radius")});
  EXPECT_EQ(found.at("unichain").at("verdict"), "holds");
  EXPECT_EQ(claim_of(found, "proposition-2").at("verdict"), "holds");
  EXPECT_FALSE(found.contains("regime"));
}

TEST(Check, GainsThatDifferLeaveNoSpan) {
  const json found = report({"-", "--epsilon", "0.1"}, R"({"states": ["poor", "rich"], "rows": [
      {"state": "poor", "action": "stay", "reward": 0, "next": {"poor": 1}},
      {"state": "rich", "action": "stay", "reward": 1, "next": {"rich": 1}}],
      "format": "rmdp-model/1"})");
  EXPECT_EQ(found.at("unichain").at("witness"), R"([["poor"], ["rich"]])"_json);
  EXPECT_TRUE(found.at("H0").is_null() && found.at("H_sigma").is_null());
  EXPECT_EQ(found.at("spans_minimal"), false);
  EXPECT_EQ(found.at("regime"), "undecided");
}

Rational number(const json& text) { return parse_number(text.get<std::string>()); }

TEST(Check, AnInexactSolveEnclosesTheSpans) {
  const std::string model = ready("lower-bound-large-radius");
  const json exact = report({model});
  const test::Scratch scratch;
  for (const auto& [arithmetic, width] :
       {std::pair("double", "1e-6"), std::pair("mpfr", "1e-45")}) {
    const json found = report({model, "--arith", arithmetic, "--digits", "45"});
    for (const char* key : {"H0", "H_sigma"}) {
      const json& span = found.at("spans").at(key);
      const Rational truth = number(exact.at(key));
      EXPECT_LE(number(span.at("lower")), truth);
      EXPECT_GE(number(span.at("upper")), truth);
      EXPECT_LE(number(span.at("upper")) - number(span.at("lower")), truth * parse_number(width));
      EXPECT_EQ(found.at(key), span.at("upper"));
    }
    for (const char* key : {"nominal", "robust"}) {
      EXPECT_TRUE(found.at(key).contains("bias_bounds"));
      const std::string result = scratch.write("result.json", found.at(key).dump());
      EXPECT_EQ(test::run_verify({model, result}).status, 0) << key;
    }
  }
}

TEST(Check, AnInexactSolveGivesNoSpanWhereTheBiasIsNotUnique) {
  const json found = report({"-", "--arith", "double"}, R"({"states": 2, "rows": [
      {"state": 0, "action": 0, "reward": 1, "next": {"0": 1}},
      {"state": 1, "action": 0, "reward": 1, "next": {"1": 1}}]})");
  EXPECT_TRUE(found.at("H0").is_null() && found.at("H_sigma").is_null());
  EXPECT_EQ(found.at("spans_minimal"), false);
  EXPECT_THAT(found.at("spans").at("H0").at("reason").get<std::string>(), HasSubstr("exact solve"));
}

TEST(Check, RefusesAnAccuracyOutOfRange) {
  for (const char* epsilon : {"0", "1.5", "tiny"}) {
    const test::Run run = test::run_rmdp({"check", ready("minimum-span"), "--epsilon", epsilon});
    EXPECT_EQ(run.status, 2);
    EXPECT_THAT(run.err, HasSubstr("--epsilon"));
  }
}

}  // namespace
}  // namespace rmdp::check_test
