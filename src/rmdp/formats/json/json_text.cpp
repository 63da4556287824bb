#include "rmdp/formats/json/json_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rmdp/numbers/decimal.hpp"
#include "rmdp/support/tick.hpp"
#include "rmdp/support/unicode.hpp"

namespace rmdp {
namespace {

/// A line end within a string is escaped, so each one here is layout.
void append_indented(std::string& text, std::string_view value) {
  for (std::size_t end = value.find('\n'); end != std::string_view::npos; end = value.find('\n')) {
    text.append(value.substr(0, end + 1)) += ' ';
    value.remove_prefix(end + 1);
  }
  text += value;
}

}  // namespace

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

JsonText::JsonText(const JsonObject& object) : text_(object.text()) {}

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
  if (own_line) {
    append_indented(list += first ? "\n " : ",\n ", item.text_);
  } else {
    if (!first) (list += ',') += ' ';
    list += item.text_;
  }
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

std::string JsonObject::joined(std::string_view separator, std::string_view end) const {
  std::size_t size = 3;
  for (const auto& [key, value] : members_) size += key.size() + value.text().size() + 8;
  std::string text = "{";
  text.reserve(size);
  for (const auto& [key, value] : members_) {
    if (text.size() > 1) text += separator;
    append_indented(text += json_string(key) + ": ", value.text());
  }
  text += end;
  return text;
}

std::string JsonObject::text() const {
  const bool lines = std::ranges::any_of(members_, [](const Member& member) {
    return member.second.text().find('\n') != std::string::npos;
  });
  return joined(lines ? ",\n " : ", ", "}");
}

std::string JsonObject::document() const { return joined(",\n ", "}\n"); }

JsonText states_json(const Model& model, const std::vector<Index>& states) {
  return JsonText::list_of(states, [&](Index s) { return model.state_label(s); });
}

}  // namespace rmdp
