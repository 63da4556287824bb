// Reads JSON one token at a time, in memory that does not grow with the document. Numbers keep
// their text, whatever their size, and every token has its line; nlohmann's parser gives neither.
// NaN and Infinity, which Python writes, count as numbers, so that callers can name the fault.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "rmdp/formats/text/text_input.hpp"

namespace rmdp {

enum class JsonKind { null, boolean, number, string, list, object };

/// "a number", "a list", ….
std::string_view describe(JsonKind kind);

/// Views that it returns stay valid until its next call; a key, until the next key.
class JsonReader {
 public:
  explicit JsonReader(TextInput& input) : input_(input) {}

  /// The kind of the value that comes next.
  JsonKind peek();
  /// Takes the value, which peek() has shown to be no list or object. A string comes unescaped.
  std::string_view scalar();
  /// Opens a list or an object. `what` names the value, in case it is something else.
  void enter(JsonKind kind, std::string_view what);
  /// Whether the open list has another value. If not, it is closed.
  bool next_item() { return advance(']'); }
  /// The next key of the open object. If there is none, it is closed.
  std::optional<std::string_view> next_key();
  /// Requires that only white space is left.
  void finish();

  [[nodiscard]] const TextInput& input() const { return input_; }
  [[nodiscard]] std::size_t line() const { return input_.line(); }
  [[noreturn]] void fail(std::string_view cause) const { input_.fail(line(), cause); }

 private:
  char next_character();
  bool advance(char closer);
  std::string_view word();
  std::string_view string();
  std::string_view unescape(std::string_view text);
  [[noreturn]] void unexpected(std::string_view wanted);

  TextInput& input_;
  std::size_t depth_ = 0;
  bool just_opened_ = false;
  std::string key_;
  std::string unescaped_;
};

}  // namespace rmdp
