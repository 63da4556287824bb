#include "rmdp/formats/labels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {

std::optional<std::int64_t> plain_integer(std::string_view text) {
  if (text == "0") return 0;
  if (text.starts_with('0') || text.starts_with("-0")) return std::nullopt;
  std::int64_t value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  return error == std::errc() && stop == end ? std::optional(value) : std::nullopt;
}

std::optional<std::int64_t> spelt_integer(std::string_view text) {
  if (const auto plain = plain_integer(text)) return plain;
  // An exponent counts only with its plus sign, so that "2e1" may be a name.
  std::size_t shift = 0;
  if (const std::size_t e = std::min(text.find("e+"), text.find("E+"));
      e != std::string_view::npos) {
    const char* const end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data() + e + 2, end, shift);
    if (error != std::errc() || stop != end || shift > 18) return std::nullopt;
    text = text.substr(0, e);
  }
  const std::string_view whole = text.substr(0, text.find('.'));
  const std::string_view places = text.substr(std::min(whole.size() + 1, text.size()));
  const bool zero = whole == "0" || whole == "-0";
  if (zero && places.find_first_not_of('0') == std::string_view::npos) return 0;
  if (!plain_integer(whole) || places.find_first_not_of('0', shift) != std::string_view::npos) {
    return std::nullopt;
  }
  std::string digits(whole);
  digits += places.substr(0, shift);
  digits.resize(whole.size() + shift, '0');
  return plain_integer(digits);
}

std::string other_spelling(std::string_view text) {
  if (plain_integer(text)) return std::string(text) + ",0";
  if (!text.ends_with(",0")) return "";
  text.remove_suffix(2);
  return std::string(plain_integer(text) ? text : "");
}

std::optional<std::int64_t> numeric_id(std::string_view text) {
  while (text.size() > 1 && text.front() == '0') text.remove_prefix(1);
  return plain_integer(text);
}

bool needs_text_mark(std::string_view name) {
  name.remove_prefix(std::min(name.find_first_not_of('\''), name.size()));
  if (name.empty()) return false;
  std::string pointed(name);
  std::replace(pointed.begin(), pointed.end(), ',', '.');
  return std::string_view("=+-@").find(name.front()) != std::string_view::npos ||
         (spelt_integer(pointed) && !plain_integer(name));
}

LabelKey LabelKeys::named_key(std::string_view text) {
  if (const auto known = keys_.find(text); known != keys_.end()) return known->second;
  const auto key = static_cast<LabelKey>(kFirstNamed + names_.size());
  keys_.emplace(names_.emplace_back(text), key);
  return key;
}

std::string LabelKeys::text(LabelKey key) const {
  return key < kFirstNamed ? std::to_string(key) : names_[key - kFirstNamed];
}

Label LabelKeys::label(LabelKey key) const {
  const std::optional<std::int64_t> value = integer(key);
  return value ? Label(*value) : Label(text(key));
}

std::string LabelKeys::shown(LabelKey key) const {
  return integer(key) ? text(key) : cited(text(key));
}

bool KeyPositions::add(LabelKey key) {
  if (find(key) != kAbsent) return false;
  const auto position = static_cast<Index>(keys_.size());
  const auto store = [&](std::vector<Index>& table, std::size_t at) {
    if (at >= table.size()) table.resize(at + 1, kAbsent);
    table[at] = position;
  };
  if (key >= LabelKeys::kFirstNamed) {
    store(named_, key - LabelKeys::kFirstNamed);
  } else if (key < dense_) {
    store(small_, key);
  } else {
    large_.emplace(key, position);
  }
  keys_.push_back(key);
  return true;
}

Index KeyPositions::find_other(LabelKey key) const {
  if (key >= LabelKeys::kFirstNamed) {
    const std::size_t at = key - LabelKeys::kFirstNamed;
    return at < named_.size() ? named_[at] : kAbsent;
  }
  const auto found = large_.find(key);
  return found == large_.end() ? kAbsent : found->second;
}

std::string state_name(const Model& model, Index state) {
  return "state " + json_label(model.state_label(state));
}

std::string listed_states(const Model& model, const std::vector<Index>& states) {
  return listed(states.size(),
                [&](std::size_t i) { return json_label(model.state_label(states[i])); });
}

std::optional<Index> find_action(const Model& model, Index state, std::string_view text) {
  const std::optional<std::int64_t> integer = spelt_integer(text);
  if (integer && *integer >= 0 && *integer < model.actions(state)) {
    const auto position = static_cast<Index>(*integer);
    if (to_string(model.action_label(state, position)) == text) return position;
  }
  const std::string other = other_spelling(text);
  std::optional<Index> by_value;
  for (Index action = 0; action < model.actions(state); ++action) {
    const std::string label = to_string(model.action_label(state, action));
    if (label == text) return action;
    if ((integer && plain_integer(label) == integer) || (!other.empty() && label == other))
      by_value = action;
  }
  return by_value;
}

std::string no_such_action(const Model& model, Index state, std::string_view text) {
  const auto name = [&](std::size_t a) {
    return json_label(model.action_label(state, static_cast<Index>(a)));
  };
  return fmt::format("state {} has no action {}; its actions are {}",
                     json_label(model.state_label(state)), cited(text),
                     listed(model.actions(state), name));
}

std::string pair_name(const Model& model, Index state, Index action) {
  return fmt::format("{}, action {}", state_name(model, state),
                     cited(to_string(model.action_label(state, action))));
}

}  // namespace rmdp
