#include "rmdp/formats/json/json_tree.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "rmdp/error.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/numbers/packed.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {

struct Json::Source {
  std::string name;
  NumberPool numbers = {};  ///< Keeps the count of long numbers.
};

Json::Json(JsonReader& reader, std::shared_ptr<Source> file, std::string key)
    : kind_(reader.peek()), line_(reader.line()), file_(std::move(file)), key_(std::move(key)) {
  if (kind_ == JsonKind::list) {
    reader.enter(kind_, "");
    while (reader.next_item()) children_.push_back(Json(reader, file_, ""));
  } else if (kind_ == JsonKind::object) {
    reader.enter(kind_, "");
    std::set<std::string> seen;
    while (const auto name = reader.next_key()) {
      if (!seen.emplace(*name).second)
        reader.fail(fmt::format("the key {} is repeated", cited(*name)));
      children_.push_back(Json(reader, file_, std::string(*name)));
    }
  } else {
    text_ = reader.scalar();
  }
}

Json Json::read(TextInput& input) {
  JsonReader reader(input);
  Json document(reader, std::make_shared<Source>(Source{input.name()}), "");
  reader.finish();
  return document;
}

Json Json::read(const std::filesystem::path& path) {
  TextInput input(path);
  return read(input);
}

Json Json::parse(std::string_view text, std::string name) {
  TextInput input(std::move(name), text);
  return read(input);
}

const std::string& Json::text() const {
  require(kind_ == JsonKind::string || kind_ == JsonKind::number, "a string or a number");
  return text_;
}

Rational Json::number() const {
  require(kind_ == JsonKind::string || kind_ == JsonKind::number, "a number");
  try {
    return file_->numbers.exact(file_->numbers.parse(text_));
  } catch (const InputError& error) {
    fail(error.what());
  }
}

void Json::charge(const Rational& x, std::size_t copies) const {
  try {
    file_->numbers.charge(x, copies);
  } catch (const InputError& error) {
    fail(error.what());
  }
}

Label Json::label() const {
  if (kind_ == JsonKind::string) return text_;
  require(kind_ == JsonKind::number, "an integer or a name");
  const std::optional<std::int64_t> integer = spelt_integer(text_);
  if (!integer) fail(fmt::format("{} is neither an integer nor a name in quotes", cited(text_)));
  return *integer;
}

const std::vector<Json>& Json::items() const {
  require(kind_ == JsonKind::list, describe(JsonKind::list));
  return children_;
}

const std::vector<Json>& Json::members() const {
  require(kind_ == JsonKind::object, describe(JsonKind::object));
  return children_;
}

const Json* Json::find(std::string_view key) const {
  for (const Json& member : members()) {
    if (member.key_ == key) return &member;
  }
  return nullptr;
}

const Json& Json::at(std::string_view key) const {
  const Json* const member = find(key);
  if (member == nullptr) fail(fmt::format("the key '{}' is missing", key));
  return *member;
}

void Json::allow_only(const std::vector<std::string_view>& keys) const {
  for (const Json& member : members()) {
    if (std::find(keys.begin(), keys.end(), member.key_) == keys.end()) {
      throw InputError(fmt::format("{}: line {}: {}", file_->name, member.line_,
                                   unknown_key(member.key_, keys)));
    }
  }
}

std::string Json::dump() const {
  if (kind_ == JsonKind::string) return json_string(text_);
  const auto dumped = [](const Json& child) { return JsonText::written(child.dump()); };
  if (kind_ == JsonKind::list) return JsonText::list_of(children_, dumped).text();
  if (kind_ != JsonKind::object) return text_;
  JsonObject object;
  for (const Json& child : children_) object.add(child.key_, dumped(child));
  return object.text();
}

void Json::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: line {}: {}{}", file_->name, line_,
                               key_.empty() ? "" : cited(key_) + ": ", cause));
}

void Json::require(bool fits, std::string_view wanted) const {
  if (!fits) fail(fmt::format("expected {}, found {}", wanted, describe(kind_)));
}

}  // namespace rmdp
