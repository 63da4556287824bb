#include "properties/frame/saved_case.hpp"

#include <fmt/format.h>

#include <string_view>

#include "rmdp/error.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/formats/json/json_tree.hpp"
#include "rmdp/formats/json/policy_json.hpp"
#include "rmdp/io.hpp"

namespace rmdp::properties {
namespace {

constexpr std::string_view kCaseFormat = "rmdp-case/1";

std::string entry_json(const Rational& x) { return json_string(to_fraction(x)); }

std::string entry_json(const std::vector<Rational>& v) {
  std::string text;
  for (const Rational& x : v) text += (text.empty() ? "" : ", ") + entry_json(x);
  return "[" + text + "]";
}

template <class Value>
std::string entries_json(std::string_view key, const std::map<std::string, Value>& entries) {
  std::string text;
  for (const auto& [name, value] : entries) {
    text += fmt::format("{}{}: {}", text.empty() ? "" : ", ", json_string(name), entry_json(value));
  }
  return entries.empty() ? "" : fmt::format(",\n \"{}\": {{{}}}", key, text);
}

}  // namespace

std::string case_to_json(const std::string& claim, const Case& given) {
  std::string text =
      fmt::format(R"({{"format": "{}", "claim": {})", kCaseFormat, json_string(claim));
  text += entries_json("numbers", given.numbers) + entries_json("vectors", given.vectors);
  if (given.policy) text += ",\n \"policy\": " + policy_to_json(given.model.value(), *given.policy);
  if (given.model) {
    text += ",\n \"model\": " + to_json(*given.model);
    text.pop_back();
  }
  return text + "}\n";
}

SavedCase read_case(const std::filesystem::path& path) {
  const Json file = Json::read(path);
  const Json& format = file.at("format");
  if (format.text() != kCaseFormat) {
    format.fail(fmt::format("the format is '{}', not '{}'", format.text(), kCaseFormat));
  }
  file.allow_only({"format", "claim", "numbers", "vectors", "policy", "model"});
  SavedCase saved{file.at("claim").text(), {}};
  Case& given = saved.given;
  if (const Json* model = file.find("model")) {
    try {
      given.model = parse_model(model->dump(), {.strict = true});
    } catch (const InputError& error) {
      model->fail(fmt::format("in the model: {}", error.what()));
    }
  }
  if (const Json* policy = file.find("policy")) {
    if (!given.model) policy->fail("a policy needs a model");
    given.policy = parse_policy(*policy, *given.model);
  }
  if (const Json* numbers = file.find("numbers")) {
    for (const Json& number : numbers->members()) given.numbers[number.key()] = number.number();
  }
  if (const Json* vectors = file.find("vectors")) {
    for (const Json& list : vectors->members()) {
      std::vector<Rational>& v = given.vectors[list.key()];
      for (const Json& entry : list.items()) v.push_back(entry.number());
    }
  }
  return saved;
}

}  // namespace rmdp::properties
