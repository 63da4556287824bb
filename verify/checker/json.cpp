// Finds nodes in a JSON tree. Each accessor fails if the node is not what the caller expects, so a
// reader never goes on with a guess.
#include "json.hpp"

#include <algorithm>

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
  return children;
}

const Json* Json::find(const std::string& name) const {
  const auto item = std::ranges::find(items(Kind::object), name, &Json::key);
  return item == children.end() ? nullptr : &*item;
}

const Json* Json::given(const std::string& name) const {
  const Json* item = find(name);
  return item && item->kind != Kind::null ? item : nullptr;
}

const Json& Json::at(const std::string& name) const {
  const Json* item = find(name);
  if (!item) fail("missing key " + quote(name));
  return *item;
}

void Json::allow_keys(const std::set<std::string>& names) const {
  for (const Json& item : items(Kind::object)) {
    if (!names.contains(item.key)) item.fail("unknown key");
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
