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

template <class Value>
void set_entries(JsonObject& json, std::string_view key,
                 const std::map<std::string, Value>& entries) {
  JsonObject named;
  for (const auto& [name, value] : entries) named.add(name, value);
  if (!entries.empty()) json.set(key, named);
}

}  // namespace

std::string case_to_json(const std::string& claim, const Case& given) {
  JsonObject json = {{"format", kCaseFormat}, {"claim", claim}};
  set_entries(json, "numbers", given.numbers);
  set_entries(json, "vectors", given.vectors);
  if (given.policy) json.set("policy", policy_json(given.model.value(), *given.policy));
  if (given.model) json.set("model", JsonText::written(to_json(*given.model)));
  return json.document();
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
