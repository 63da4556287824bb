// The checker's reading: its JSON parser beside nlohmann-json, streamed lists, and shared numbers.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <random>

#include "verify/brute_force.hpp"
#include "verify/certificate.hpp"
#include "verify/checker/store.hpp"

namespace verify::checker_reading_test {

using nlohmann::json;
using testing::HasSubstr;

json copy_of(const Json& node) {
  if (node.kind == Json::Kind::string) return node.text;
  if (node.kind == Json::Kind::null) return nullptr;
  if (node.kind == Json::Kind::list) {
    json list = json::array();
    node.each_item([&](const Json& item) { list.push_back(copy_of(item)); });
    EXPECT_EQ(list.size(), node.length());
    EXPECT_EQ(node.text, "");
    return list;
  }
  if (node.kind == Json::Kind::object) {
    json object = json::object();
    for (const Json& item : node.children) object[item.key] = copy_of(item);
    EXPECT_EQ(node.text, "");
    return object;
  }
  EXPECT_TRUE(node.children.empty());
  return json::parse(node.text);
}

/// The document as the checker reads it, or else its message.
json reading(const std::string& text, Json::Lists lists) {
  try {
    return {{"read", copy_of(Json(text, "f", Json::Origin::file, lists))}};
  } catch (const Failure& failure) {
    return {{"refused", failure.what()}};
  }
}

// The items of the list differ in shape, so that each overwrites another kind of node.
TEST(CheckerReading, ParsesAsAnotherParserDoesAfterEveryEditOfOneByte) {
  const std::string document = R"({"a": [{"bb": [1, -0.5e-3], "ccc": {"d": "é\n\u00e9\""}}, )"
                               R"({"bb": true}, [null, {}], "x\\", [], 10E+2], "eeee": false})";
  std::size_t read = 0;
  for (std::size_t i = 0; i <= document.size(); ++i) {
    std::vector<std::string> edits = {document.substr(0, i), std::string(document).erase(i, 1)};
    for (const char byte : std::string("{}[],:\"\\ \n\f\x7f\xc3-+.e0t")) {
      edits.push_back(std::string(document).insert(i, 1, byte));
      edits.push_back(std::string(document).replace(i, 1, 1, byte));
    }
    for (const std::string& text : edits) {
      const json ours = reading(text, Json::Lists::streamed);
      const json theirs = json::parse(text, nullptr, false);
      ASSERT_EQ(ours, reading(text, Json::Lists::kept)) << text;
      if (theirs.is_discarded()) {
        ASSERT_THAT(ours.value("refused", ""), HasSubstr("parse error at line")) << text;
      } else {
        ASSERT_EQ(ours, (json{{"read", theirs}})) << text;
        ++read;
      }
    }
  }
  EXPECT_GT(read, 100U);
}

TEST(CheckerReading, NamesAFaultInsideAStreamedList) {
  const auto refusal = [](const std::string& text) {
    return reading(text, Json::Lists::streamed).value("refused", "");
  };
  EXPECT_EQ(refusal(R"({"a": [0, {"b": 1, "\u0062": 2}]})"), R"(f: ["a"][1]["b"]: repeated key)");
  std::string many = "[{";
  for (int key = 0; key < 40; ++key) many += '"' + std::to_string(key) + "\": 0, ";
  EXPECT_EQ(refusal(many + R"("7": 0}])"), R"(f: [0]["7"]: repeated key)");
  EXPECT_EQ(refusal("[0, 1e5000]"), "f: byte 10: a number this large must be put in a string");
  EXPECT_THAT(refusal('[' + std::string(5000, '9') + ']'), HasSubstr("byte 5001: a number"));
  EXPECT_EQ(refusal(std::string(64, '[') + std::string(64, ']')), "");
  EXPECT_THAT(refusal(std::string(65, '[') + std::string(65, ']')), HasSubstr("nested more"));
}

TEST(CheckerReading, NeverTakesOneNumberForAnother) {
  // There are more numbers than the store remembers, and each has a twin in its sign and another
  // in its lowest word.
  Store store;
  std::vector<std::pair<Number, mpq_class>> kept;
  for (int i = 0; i < 6000; ++i) {
    for (const mpq_class& value : Vector{i, -i, i + (mpz_class(1) << 64), mpq_class(1, i + 1)}) {
      kept.emplace_back(store.read(Json('"' + value.get_str() + '"', "")), value);
    }
  }
  for (const auto& [number, value] : kept) ASSERT_EQ(*number, value);
}

TEST(CheckerReading, CountsALargeExponentEachTimeItIsRead) {
  Store store;
  const Json zero("0e1001", "f");
  for (int i = 0; i < 20'000; ++i) store.read(zero);
  EXPECT_THROW(store.read(zero), Failure);
}

TEST(CheckerReading, TakesRowsInAnyOrderButNoneTwice) {
  json rows;
  for (const int s : {0, 1, 3, 4}) {
    for (int a = 0; a < 3; ++a) {
      rows.push_back({{"state", s}, {"action", a}, {"reward", 10 * s + a}, {"next", {{"2", 1}}}});
    }
  }
  std::mt19937 random(1);
  for (int trial = 0; trial < 24; ++trial) {
    std::shuffle(rows.begin(), rows.end(), random);
    // `dump` puts "rows" before "states".
    const Model model = parse_model(json{{"states", 5}, {"rows", rows}}.dump());
    std::vector<std::size_t> seen(5);
    for (const json& row : rows) {
      const std::size_t s = row["state"];
      const Row& read = model.rows[s].at(seen[s]++);
      EXPECT_EQ(read.action, row["action"].dump());
      EXPECT_EQ(read.reward, row["reward"].get<int>());
    }
    EXPECT_TRUE(model.rows[2].at(0).idle);

    json twice = rows;
    twice.push_back(rows[trial % rows.size()]);
    EXPECT_THROW(parse_model(json{{"states", 5}, {"rows", twice}}.dump()), Failure);
  }
}

TEST(CheckerReading, FindsAStateOnlyByItsLabelOrItsPlainPosition) {
  const auto successor = [](const std::string& states, const std::string& name) {
    const Model model = parse_model(R"({"states": )" + states + R"(, "rows": [
      {"state": 0, "action": 0, "next": {")" +
                                    name + R"(": 1}}]})");
    const auto s = std::ranges::find(model.labels, "0") - model.labels.begin();
    return model.rows[s % model.rows.size()].at(0).next.at(0).state;
  };
  EXPECT_EQ(successor("3", "2"), 2U);
  EXPECT_EQ(successor("[2, 1, 0]", "2"), 0U);
  EXPECT_EQ(successor("[2, 1, 0]", "1"), 1U);
  EXPECT_EQ(successor(R"([0, "02", 2])", "02"), 1U);
  EXPECT_EQ(successor(R"(["a", "b", ""])", "1"), 1U);
  EXPECT_EQ(successor(R"(["a", "b", ""])", ""), 2U);
  for (const char* name : {"3", "02", "+2", "-0", "2 ", "2.0", "", "18446744073709551617"}) {
    EXPECT_THROW(successor("3", name), Failure) << name;
    EXPECT_THROW(successor(R"(["a", "b", "c"])", name), Failure) << name;
  }
  EXPECT_THROW(successor("[0, 5, 6]", "1"), Failure);
  for (const char* states : {"[0, 1, 1]", "[1, 1, 0]", "[0, 5, 5]"}) {
    EXPECT_THROW(successor(states, "0"), Failure) << states;
  }
}

}  // namespace verify::checker_reading_test
