// The value against the radius, on models whose curves are known in closed form.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "rmdp/rmdp.hpp"
#include "tests/support/program.hpp"

namespace rmdp::curve_test {
namespace {

using nlohmann::json;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

/// Over two steps, "safe" earns 3/4 and "bold" 1 − σ. They tie at σ = 1/4. "copy" always ties with
/// "bold".
constexpr const char* kModel = R"({"states": ["<start>", "won", "lost"], "rows": [
  {"state": "<start>", "action": "<b>bold", "next": {"won": 1}},
  {"state": "<start>", "action": "safe&", "reward": "3/4", "next": {"lost": 1}},
  {"state": "<start>", "action": "copy", "next": {"won": 1}},
  {"state": "won", "action": "take", "reward": 1, "next": {"lost": 1}}]})";

std::vector<Rational> eighths(std::initializer_list<int> tops) {
  std::vector<Rational> radii;
  for (const int top : tops) radii.emplace_back(top, 8);
  return radii;
}

const Problem kTwoSteps{.horizon = 2};

TEST(RadiusCurve, GivesAResultForEachRadiusInTheOrderGiven) {
  const Model model = parse_model(kModel);
  const RadiusCurve curve = radius_curve(model, eighths({3, 0, 1, 1}), kTwoSteps);
  std::vector<Rational> values;
  for (const Result& result : curve.results) values.push_back(result.value[0]);
  EXPECT_EQ(values, eighths({6, 8, 7, 7}));
  EXPECT_THAT(curve.optimal, IsEmpty());
  EXPECT_THAT(curve.changes, ElementsAre(ActionChange{2, 0, 0, {0, 2}, {1}}));

  EXPECT_THROW(radius_curve(model, {}), InputError);
  EXPECT_THROW(radius_curve(model, {0, 2}), InputError);
  EXPECT_THROW(
      radius_curve(read_model(test::source_dir() / "examples/bridge.json").widened({1, 10}), {0}),
      InputError);
}

TEST(RadiusCurve, TakesNoTieForAChange) {
  const Model model = parse_model(kModel);
  for (const Arithmetic arithmetic : {Arithmetic::exact, Arithmetic::binary64}) {
    const auto changes = [&](std::initializer_list<int> tops) {
      return radius_curve(model, eighths(tops), kTwoSteps, {arithmetic}).changes;
    };
    EXPECT_THAT(changes({0, 1, 2}), IsEmpty());
    EXPECT_THAT(changes({2, 3}), IsEmpty());
    EXPECT_THAT(changes({0, 1, 2, 3, 4}), ElementsAre(ActionChange{1, 3, 0, {0, 2}, {1}}));
  }
}

// State 0 is left for good, so either action there has the optimal gain.
TEST(RadiusCurve, TakesNoChangeOfBiasAloneForOne) {
  const Model model = ModelBuilder(3)
                          .add(0, {0, {{1, {1, 2}}, {2, {1, 2}}}})
                          .add(0, {{1, 4}, {{2, 1}}})
                          .add(1, {1, {{2, 1}}})
                          .add(2, {0, {{2, 1}}})
                          .build()
                          .with_support(Support::nominal);
  EXPECT_THAT(radius_curve(model, eighths({0, 3})).changes, IsEmpty());
  EXPECT_EQ(radius_curve(model, eighths({0, 3}), {.discount = 1}).changes.size(), 1U);
}

TEST(CurveCommand, GivesAPolicysLossAndResultsThatTheCheckerAccepts) {
  const test::Scratch scratch;
  const std::string model = scratch.write("model.json", kModel);
  const json found = json::parse(
      test::run_rmdp({"curve", model, "--horizon", "2", "--radii", "1/2,0:0.25:0.125", "--policy",
                      scratch.write("policy.json", R"(["copy", "take", -1])"), "--json"})
          .out);
  EXPECT_EQ(found.at("radii"), R"(["0", "1/8", "1/4", "1/2"])"_json);
  EXPECT_EQ(found.at("losses").at(2).at("upper"), "0");
  EXPECT_EQ(found.at("losses").at(3), R"({"lower": "0.25", "upper": "0.25"})"_json);
  EXPECT_EQ(found.at("changes"), R"([{"from": "1/8", "to": "1/2", "state": "<start>",
      "before": ["<b>bold", "copy"], "after": ["safe&"]}])"_json);
  for (const json& result : found.at("results"))
    EXPECT_EQ(test::run_verify({model, scratch.write("result.json", result.dump())}).status, 0);
}

// The risky action gains 0.6 − σ, and the safe one 1/2.
TEST(RadiusCurve, FindsAChangeOfGainPastARadiusAtWhichItTies) {
  const Model model = ModelBuilder(4)
                          .add(0, {1, {{1, {3, 5}}, {3, {2, 5}}}})
                          .add(0, {0, {{2, 1}}})
                          .add(1, {1, {{1, 1}}})
                          .add(2, {{1, 2}, {{2, 1}}})
                          .add(3, {0, {{3, 1}}})
                          .build()
                          .with_support(Support::nominal);
  EXPECT_THAT(radius_curve(model, {0, {1, 10}, {1, 5}}).changes,
              ElementsAre(ActionChange{0, 2, 0, {0}, {1}}));
}

// A threshold must hold whatever nature does, so nature lowers the worse action's 0.5 to 0.4.
TEST(CurveCommand, GivesNatureThePropertysAim) {
  const char* const text = R"({"states": ["s", "goal", "fail"], "support": "nominal",
      "labels": {"init": ["s"], "goal": ["goal"]}, "rows": [
      {"state": "s", "action": "a", "next": {"goal": 0.8, "fail": 0.2}},
      {"state": "s", "action": "b", "next": {"goal": 0.5, "fail": 0.5}}]})";
  const char* const property = R"(P>=0.45 [F "goal"])";
  const json results =
      json::parse(
          test::run_rmdp({"curve", "-", "--property", property, "--radii", "0,0.1", "--json"}, text)
              .out)
          .at("results");
  EXPECT_EQ(results.at(0).at("verdict"), "holds");
  EXPECT_EQ(results.at(1).at("value").at(0), "2/5");
  EXPECT_EQ(results.at(1).at("verdict"), "refuted");

  const Model plain = parse_model(text);
  EXPECT_THROW(radius_curve(plain, {{1, 10}}, Property(property).problem(plain)), InputError);
}

TEST(CurveCommand, RefusesRadiiThatMeanNothing) {
  const test::Scratch scratch;
  const std::string model = scratch.write("model.json", kModel);
  for (const char* radii :
       {"", "0,,1", "0,2", "-1", "0:1", "0:1:0", "0:1:10", "1:0:0.1", "0:1:1e-9"}) {
    const test::Run run = test::run_rmdp({"curve", model, std::string("--radii=") + radii});
    EXPECT_EQ(run.status, 2) << radii;
    EXPECT_THAT(run.err, HasSubstr("--radii")) << radii;
  }
}

TEST(Pages, HaveTheQuestionAndAPlotAndKeepNamesAsText) {
  const test::Scratch scratch;
  const std::string model = scratch.write("model.json", kModel);
  const std::string page = scratch.write("page.html", "");
  for (const auto& [command, flag] :
       {std::pair("curve", "--radii=0,0.5"), {"learn", "--samples=1e6"}}) {
    ASSERT_EQ(test::run_rmdp({command, model, "--horizon", "2", flag, "--html", page}).status, 0);
    const std::string html = test::read_file(page);
    for (const char* part :
         {"<h1>Optimal total reward over 2 steps", "<svg", "&lt;b&gt;bold", "&lt;start&gt;"})
      EXPECT_THAT(html, HasSubstr(part));
    for (const char* part : {"<b>", "<start>", "<script"}) EXPECT_THAT(html, Not(HasSubstr(part)));

    EXPECT_EQ(test::run_rmdp({command, model, flag, "--html", model}).status, 2);
    EXPECT_EQ(test::run_rmdp({command, model, flag, "--discount", "2", "--html", page}).status, 2);
    EXPECT_EQ(test::read_file(model), kModel);
    EXPECT_EQ(test::read_file(page), html);
  }
}

}  // namespace
}  // namespace rmdp::curve_test
