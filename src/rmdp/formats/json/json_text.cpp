#include "rmdp/formats/json/json_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rmdp/numbers/decimal.hpp"
#include "rmdp/support/tick.hpp"
#include "rmdp/support/unicode.hpp"

namespace rmdp {

std::string json_string(std::string_view text) {
  std::string result;
  result.reserve(text.size() + 2);
  result += '"';
  const auto is_plain = [](char c) { return c >= ' ' && c < 0x7F && c != '"' && c != '\\'; };
  const auto plain =
      static_cast<std::size_t>(std::ranges::find_if_not(text, is_plain) - text.begin());
  result += text.substr(0, plain);
  text.remove_prefix(plain);
  while (!text.empty()) {
    const char c = text.front();
    std::size_t taken = 1;
    if ((c & 0x80) != 0) {
      const Character next = first_character_of(text).value_or(Character{U'\uFFFD', 1});
      if (next.code <= 0xFFFF && steers_terminal(next.code)) {
        result += fmt::format("\\u{:04x}", static_cast<unsigned>(next.code));
      } else {
        append_utf8(result, next.code);
      }
      taken = next.bytes;
    } else if (c < ' ' || c == 0x7F) {
      result += fmt::format("\\u{:04x}", static_cast<int>(c));
    } else {
      if (c == '"' || c == '\\') result += '\\';
      result += c;
    }
    text.remove_prefix(taken);
  }
  result += '"';
  return result;
}

std::string json_label(const Label& label) {
  const auto* const name = std::get_if<std::string>(&label);
  return name != nullptr ? json_string(*name) : to_string(label);
}

JsonText::JsonText(double x) : JsonText(fmt::format("{}", x)) {}

JsonText::JsonText(JsonObject object) : object_(std::make_shared<JsonObject>(std::move(object))) {}

std::string JsonText::text() const {
  std::string text;
  append_to(text, 0);
  return text;
}

std::size_t JsonText::size() const { return object_ ? object_->size() : text_.size(); }

/// A line end within a string is escaped, so each one in a text is layout.
bool JsonText::has_lines() const {
  return object_ ? object_->has_lines() : text_.find('\n') != std::string::npos;
}

void JsonText::append_to(std::string& text, std::size_t depth) const {
  if (object_) return object_->append_to(text, depth, object_->has_lines());
  std::string_view rest = text_;
  for (std::size_t end = 0; depth > 0 && (end = rest.find('\n')) != std::string_view::npos;) {
    text.append(rest.substr(0, end + 1)).append(depth, ' ');
    rest.remove_prefix(end + 1);
  }
  text += rest;
}

JsonText::JsonText(const std::vector<Rational>& items)
    : JsonText(numbers(items.size(), [&](std::string& text, std::size_t i) {
        append_fraction(text, items[i]);
      })) {}

void JsonText::open_number(std::string& list, std::size_t i) {
  tick(4);
  list += i == 0 ? std::string_view("\"") : std::string_view("\", \"");
}

JsonText JsonText::written(std::string text) {
  if (text.ends_with('\n')) text.pop_back();
  JsonText value;
  value.text_ = std::move(text);
  return value;
}

void JsonText::append_item(std::string& list, const JsonText& item, bool own_line) {
  tick();
  const bool first = list.size() == 1;
  if (!first) list += ',';
  if (own_line) list += '\n';
  if (own_line || !first) list += ' ';
  item.append_to(list, own_line ? 1 : 0);
}

JsonObject& JsonObject::set(std::string_view key, JsonText value) {
  const auto known = std::ranges::find(members_, key, &Member::first);
  if (known != members_.end()) {
    known->second = std::move(value);
  } else {
    add(key, std::move(value));
  }
  return *this;
}

JsonObject& JsonObject::set_all(const JsonObject& other) {
  for (const auto& [key, value] : other.members_) set(key, value);
  return *this;
}

std::size_t JsonObject::size() const {
  std::size_t size = 3;
  for (const auto& [key, value] : members_) size += key.size() + value.size() + 16;
  return size;
}

bool JsonObject::has_lines() const {
  return std::ranges::any_of(members_, [](const Member& own) { return own.second.has_lines(); });
}

void JsonObject::append_to(std::string& text, std::size_t depth, bool lines) const {
  text += '{';
  for (const auto& [key, value] : members_) {
    if (&key != &members_.front().first) text += lines ? ",\n" + std::string(depth + 1, ' ') : ", ";
    value.append_to(text += json_string(key) + ": ", depth + 1);
  }
  text += '}';
}

std::string JsonObject::document() const {
  std::string text;
  text.reserve(size());
  append_to(text, 0, true);
  return std::move(text += '\n');
}

JsonText states_json(const Model& model, const std::vector<Index>& states) {
  return JsonText::list_of(states, [&](Index s) { return model.state_label(s); });
}

}  // namespace rmdp
