// The one way in which JSON is written. A value is held as its text, so a result of a million
// states costs no more than its characters, and one document can be put into another.
//
// A document has one key a line. Within it, a list of JsonObjects has one item a line, and whatever
// holds such a list is broken into lines too. Text that is not UTF-8 is written with U+FFFD.
#pragma once

#include <concepts>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "rmdp/model.hpp"

namespace rmdp {

/// In quotes, and escaped.
std::string json_string(std::string_view text);

/// An integer or a string, as the label is.
std::string json_label(const Label& label);

inline std::string name_of(Support support) {
  return support == Support::full ? "full" : "nominal";
}

class JsonObject;

class JsonText {
 public:
  /// null.
  JsonText() = default;
  JsonText(const char* text) : text_(json_string(text)) {}
  JsonText(std::string_view text) : text_(json_string(text)) {}
  JsonText(const std::string& text) : text_(json_string(text)) {}
  template <std::integral T>
  JsonText(T x) : text_(std::same_as<T, bool> ? (x ? "true" : "false") : std::to_string(x)) {}
  /// Numbers other than counts are strings, so that no reader rounds them: a Rational as a
  /// fraction, and a double with the fewest digits that give it back.
  JsonText(const Rational& x) : JsonText(to_fraction(x)) {}
  JsonText(double x);
  JsonText(const Label& label) : text_(json_label(label)) {}
  JsonText(JsonObject object);
  template <class T>
  JsonText(const std::optional<T>& x) : JsonText(x ? JsonText(*x) : JsonText()) {}
  JsonText(const std::vector<Rational>& items);
  template <class T>
  JsonText(const std::vector<T>& items)
      : JsonText(list_of(items, [](const T& item) -> const T& { return item; })) {}

  /// item(0), …, item(count − 1).
  template <class Item>
  static JsonText list(std::size_t count, Item item) {
    using Made = std::remove_cvref_t<decltype(item(0))>;
    std::string text = "[";
    for (std::size_t i = 0; i < count; ++i) {
      append_item(text, item(i), std::same_as<Made, JsonObject>);
    }
    return written(std::move(text += ']'));
  }
  template <class Items, class Write>
  static JsonText list_of(const Items& items, Write write) {
    return list(items.size(), [&](std::size_t i) -> decltype(auto) { return write(items[i]); });
  }
  /// A list of strings that need no escapes. append(text, i) adds the characters of item i.
  template <class Append>
  static JsonText numbers(std::size_t count, Append append) {
    constexpr std::size_t kUsualLength = 48;  // Room that is not used is never touched.
    std::string text = "[";
    text.reserve(count * kUsualLength);
    for (std::size_t i = 0; i < count; ++i) {
      open_number(text, i);
      append(text, i);
    }
    return written(std::move(text += count == 0 ? "]" : "\"]"));
  }
  /// Text that is JSON already, such as a whole document.
  static JsonText written(std::string text);

  [[nodiscard]] std::string text() const;

 private:
  friend class JsonObject;

  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] bool has_lines() const;
  /// Each line after the first is indented by `depth`.
  void append_to(std::string& text, std::size_t depth) const;
  static void open_number(std::string& list, std::size_t i);
  static void append_item(std::string& list, const JsonText& item, bool own_line);

  std::string text_ = "null";
  /// In place of the text, so that long lists are not copied for each object around them.
  std::shared_ptr<const JsonObject> object_;
};

/// Keys keep the order in which they were first set.
class JsonObject {
 public:
  using Member = std::pair<std::string, JsonText>;

  JsonObject() = default;
  JsonObject(std::initializer_list<Member> members) : members_(members) {}

  /// For a key that the object does not have yet.
  void add(std::string_view key, JsonText value) { members_.emplace_back(key, std::move(value)); }
  JsonObject& set(std::string_view key, JsonText value);
  JsonObject& set_all(const JsonObject& other);

  /// As a value within another.
  [[nodiscard]] std::string text() const { return JsonText(*this).text(); }
  /// As a whole file, with a final line end.
  [[nodiscard]] std::string document() const;

 private:
  friend class JsonText;

  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] bool has_lines() const;
  void append_to(std::string& text, std::size_t depth, bool lines) const;

  std::vector<Member> members_;
};

/// The labels of these states.
JsonText states_json(const Model& model, const std::vector<Index>& states);

}  // namespace rmdp
