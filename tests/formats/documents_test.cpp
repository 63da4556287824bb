// Small JSON documents, policies, results, and files that are written whole.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <functional>
#include <iterator>
#include <nlohmann/json.hpp>

#include "rmdp/formats/json/json_tree.hpp"
#include "rmdp/formats/json/policy_json.hpp"
#include "rmdp/formats/text/output_file.hpp"
#include "rmdp/rmdp.hpp"
#include "tests/support/program.hpp"

namespace rmdp::documents_test {
namespace {

namespace fs = std::filesystem;

template <class Action>
void expect_refusal(Action action, const std::string& message) {
  EXPECT_THAT(std::function<void()>(action),
              testing::ThrowsMessage<InputError>(testing::HasSubstr(message)));
}

Model three_states() {
  return parse_model(R"({"states": ["a", "b", "end"], "rows": [
    {"state": "a", "action": 7, "next": {"a": 1}}, {"state": "a", "action": 5, "next": {"b": 1}},
    {"state": "b", "action": "x", "next": {"a": 1}}, {"state": "b", "action": "y", "next": {"end": 1}}]})");
}

TEST(JsonTree, KeepsNumbersAsWrittenAndNamesTheLine) {
  const std::string text = R"({"v": [0.10, "1/3", 1e999, NaN], "s": "\"\\", "t": true, "n": null})";
  const Json json = Json::parse(text);
  EXPECT_EQ(json.dump(), text);
  EXPECT_EQ(json.at("v").items()[0].number(), Rational(1, 10));
  EXPECT_EQ(json.at("v").items()[1].number(), Rational(1, 3));
  EXPECT_EQ(json.at("s").text(), "\"\\");
  EXPECT_EQ(json.at("t").kind(), JsonKind::boolean);
  EXPECT_EQ(json.find("w"), nullptr);
  expect_refusal([&] { return json.at("v").items()[3].number(); }, "'NaN' is not a number");
  expect_refusal([&] { return json.at("n").items(); }, "'n': expected a list, found null");
  expect_refusal([] { Json::parse("{\"a\": 1,\n\"a\": 2}", "f"); },
                 "f: line 2: the key 'a' is repeated");
  expect_refusal(
      [] {
        Json::parse(R"({"valeu": 1})").allow_only({"gain", "value"});
      },
      "mean 'value'");
  for (const char* bad :
       {"", "01", "1.", "-", "nul", "[1 2]", "[,1]", "{1: 2}", "\"a", "\"\\x\"", "[}"}) {
    EXPECT_THROW(Json::parse(bad), InputError) << bad;
  }
}

TEST(JsonText, WritesEachKindAndMendsBadBytes) {
  JsonObject json = {{"count", 3}, {"exact", Rational(-1, 3)}, {"double", 0.1}, {"none", {}}};
  json.set("rows", std::vector<JsonObject>{{{"ok", true}}, {{"ok", false}}});
  json.set("text", "é\xFF\n\"").set("count", 4);
  EXPECT_EQ(json.document(), R"({"count": 4,
 "exact": "-1/3",
 "double": "0.1",
 "none": null,
 "rows": [
  {"ok": true},
  {"ok": false}],
 "text": "é�\u000a\""}
)");
}

TEST(PolicyJson, TurnsLabelsIntoPositionsAndBack) {
  const Model model = three_states();
  std::vector<std::string> notices;
  const auto parse = [&](const char* text) {
    return parse_policy(Json::parse(text), model, &notices);
  };
  EXPECT_EQ(parse(R"([7.0, "x", null])"), Policy::deterministic({1, 0, 0}));
  EXPECT_EQ(policy_json(model, parse(R"([{"7": 0.75, "5": "1/4"}, {"y": 1, "x": 0}, -1])")).text(),
            R"([{"5": "1/4", "7": "3/4"}, "y", -1])");
  EXPECT_TRUE(notices.empty());
  const char* const rounded = R"([{"5": 0.333, "7": 0.666}, "x", -1])";
  EXPECT_EQ(parse(rounded).choices(0)[0].probability, Rational(1, 3));
  EXPECT_EQ(notices.size(), 1U);
  expect_refusal([&] { parse_policy(Json::parse(rounded), model); }, "sum to 0.999");
  expect_refusal([&] { parse(R"([0, "x", -1])"); }, "no action '0'; its actions are 5, 7");
  expect_refusal([&] { parse("[5]"); }, "has 1 item and the model has 3 states");
  expect_refusal([&] { parse(R"([{"5": 0.9}, "x", -1])"); }, "sum to 0.9");
  expect_refusal([&] { parse(R"([{"5": 2, "7": -1}, "x", -1])"); }, "negative");
}

TEST(ResultJson, RecordsTheProblemAndPrintsBoundsInFull) {
  Result result;
  result.value = {Rational(1, 2), Rational(1, 4), 0};
  result.bias = {1, 0, 0};
  result.span = 1;
  result.policy = Policy::deterministic({0, 1, 0});
  result.policy_loss_bound = 0;
  EXPECT_EQ(nlohmann::json::parse(to_json(three_states(), result)), nlohmann::json::parse(R"({
    "format": "rmdp-result/1", "arithmetic": "exact", "states": ["a", "b", "end"],
    "problem": {"discount": null, "minimize": false, "radius": null, "support": null, "policy": null},
    "gain": ["1/2", "1/4", "0"], "bias": ["1", "0", "0"], "span": "1", "policy": [5, "y", -1],
    "error_bound": "0"})"));

  result.problem = {Rational(19, 20), true, result.policy};
  result.arithmetic = Arithmetic::binary64;
  result.places = 2;
  result.error_bound = parse_number("1.500000001e-9");
  result.policy_loss_bound = 12345678900;
  result.witness = {{{1}, {Rational(1, 3)}, {}, {7}}, Witness::Triple{{2}, {Rational(1, 3)}}};
  result.complete = false;
  result.notices = {"a \"note\""};
  const Model model = three_states().with_radius(Rational(1, 10)).with_support(Support::nominal);
  EXPECT_EQ(nlohmann::json::parse(to_json(model, result)), nlohmann::json::parse(R"({
    "format": "rmdp-result/1", "arithmetic": "double", "states": ["a", "b", "end"],
    "problem": {"discount": "19/20", "minimize": true, "radius": "1/10", "support": "nominal",
                "policy": [5, "y", -1]},
    "value": ["0.50", "0.25", "0.00"], "span": "1.00", "policy": [5, "y", -1],
    "error_bound": "1.500000001e-9", "policy_loss_bound": "12345678900",
    "witness": {"lower": {"gain": ["1"], "bias": ["1/3"], "rank": [7]},
                "upper": {"gain": ["2"], "bias": ["1/3"]}},
    "complete": false, "notices": ["a \"note\""]})"));
}

TEST(OutputFiles, AppearWholeOrNotAtAll) {
  const test::Scratch scratch;
  const std::string file = scratch.write("file", "old");
  const auto permissions = fs::perms::owner_read | fs::perms::owner_write | fs::perms::group_read;
  fs::permissions(file, permissions);
  fs::create_symlink("file", scratch.path("link"));
  fs::create_symlink("loop", scratch.path("loop"));
  OutputFile(file).write("abandoned");
  EXPECT_EQ(test::read_file(file), "old");
  write_file(scratch.path("link"), "new");
  EXPECT_EQ(test::read_file(file), "new");
  EXPECT_TRUE(fs::is_symlink(scratch.path("link")));
  EXPECT_EQ(fs::status(file).permissions(), permissions);
  expect_refusal([&] { write_file(scratch.path("loop"), ""); }, "loop: cannot write");
  expect_refusal([&] { write_file(scratch.path(""), ""); }, "cannot write");
  EXPECT_EQ(std::distance(fs::directory_iterator(scratch.path("")), {}), 3);
}

}  // namespace
}  // namespace rmdp::documents_test
