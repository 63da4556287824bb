// Finds nodes in a JSON tree. Each accessor fails if the node is not what the caller expects, so a
// reader never goes on with a guess.
#include "json.hpp"

#include <algorithm>
#include <stdexcept>

#include "messages.hpp"

namespace verify {

void Json::fail(const std::string& cause, Status status) const {
  std::string place;  // Such as ["rows"][3]["next"].
  for (const Json* node = this; node->parent; node = node->parent) {
    const bool in_list = node->parent->kind == Kind::list;
    place.insert(0, '[' + (in_list ? node->key : quote(node->key)) + ']');
  }
  if (!place.empty()) place += ": ";
  throw Failure(status, root->key + ": " + place + cause);
}

const std::list<Json>& Json::items(Kind expected) const {
  if (kind != expected) fail(expected == Kind::list ? "expected a list" : "expected an object");
  if (!streamed_text.empty()) throw std::logic_error("a streamed list has no children");
  return children;
}

std::size_t Json::length() const {
  return streamed_text.empty() ? items(Kind::list).size() : streamed_length;
}

const Json* Json::find(std::string_view name) const {
  for (const Json& item : items(Kind::object)) {
    if (same_text(item.key, name)) return &item;
  }
  return nullptr;
}

const Json* Json::given(std::string_view name) const {
  const Json* item = find(name);
  return item && item->kind != Kind::null ? item : nullptr;
}

const Json& Json::at(std::string_view name) const {
  const Json* item = find(name);
  if (!item) fail("missing key " + quote(name));
  return *item;
}

void Json::allow_keys(std::initializer_list<std::string_view> names) const {
  for (const Json& item : items(Kind::object)) {
    const auto is_its_key = [&](std::string_view name) { return same_text(item.key, name); };
    if (std::ranges::none_of(names, is_its_key)) item.fail("unknown key");
  }
}

const std::string& Json::one_of(const std::set<std::string>& words) const {
  if (words.contains(text)) return text;
  std::string choices;
  for (const std::string& word : words) {
    if (!choices.empty()) choices += " or ";
    choices += word;
  }
  fail("expected " + choices);
}

bool Json::flag() const { return one_of({"false", "true"}) == "true"; }

const std::string& Json::label() const {
  if (kind == Kind::string || (kind == Kind::number && is_integer(text))) return text;
  fail("expected an integer or a name; in a model, `rmdp convert` rewrites ids such as 3.0");
}

}  // namespace verify
