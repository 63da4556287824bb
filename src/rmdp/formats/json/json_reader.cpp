#include "rmdp/formats/json/json_reader.hpp"

#include <fmt/format.h>

#include <charconv>

#include "rmdp/support/ascii.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/unicode.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

bool continues_word(char c) {
  return is_digit(c) || c == '.' || c == '-' || c == '+' || c == '/' ||
         ((c | 0x20) >= 'a' && (c | 0x20) <= 'z');
}

bool is_json_number(std::string_view text) {
  std::size_t at = text.starts_with('-') ? 1 : 0;
  if (text == "NaN" || text.substr(at) == "Infinity") return true;
  const auto take = [&](char a, char b) {
    const bool found = at < text.size() && (text[at] == a || text[at] == b);
    at += found ? 1 : 0;
    return found;
  };
  const auto digits = [&] {
    const std::size_t start = at;
    while (at < text.size() && is_digit(text[at])) ++at;
    return at > start;
  };
  if (!take('0', '0') && !digits()) return false;
  if (take('.', '.') && !digits()) return false;
  if (take('e', 'E')) {
    take('+', '-');
    if (!digits()) return false;
  }
  return at == text.size();
}

/// Takes \uXXXX from the front of the text.
std::optional<char32_t> take_code_unit(std::string_view& text) {
  unsigned code = 0;
  if (text.size() < 6 || !text.starts_with("\\u") ||
      std::from_chars(text.data() + 2, text.data() + 6, code, 16).ptr != text.data() + 6) {
    return std::nullopt;
  }
  text.remove_prefix(6);
  return code;
}

}  // namespace

std::string_view describe(JsonKind kind) {
  constexpr std::string_view kNames[] = {"null",     "true or false", "a number",
                                         "a string", "a list",        "an object"};
  return kNames[static_cast<int>(kind)];
}

JsonKind JsonReader::peek() {
  const char c = next_character();
  if (c == '"') return JsonKind::string;
  if (is_digit(c) || c == '-' || c == 'N' || c == 'I') return JsonKind::number;
  if (c == '{') return JsonKind::object;
  if (c == '[') return JsonKind::list;
  if (c == 'n') return JsonKind::null;
  if (c == 't' || c == 'f') return JsonKind::boolean;
  unexpected("a JSON value");
}

std::string_view JsonReader::scalar() {
  if (next_character() == '"') return string();
  const std::string_view text = word();
  if (!is_json_number(text) && text != "null" && text != "true" && text != "false") {
    const bool fraction = text.find('/') != std::string_view::npos;
    fail(fmt::format("{} is not a JSON value{}", cited(text),
                     fraction ? "; a fraction goes in double quotes" : ""));
  }
  return text;
}

void JsonReader::enter(JsonKind kind, std::string_view what) {
  if (const JsonKind found = peek(); found != kind) {
    fail(fmt::format("{} must be {}, not {}", what, describe(kind), describe(found)));
  }
  if (++depth_ > limits::kNesting) {
    fail(fmt::format("the nesting is past the limit of {} levels", limits::kNesting));
  }
  input_.consume(1);
  just_opened_ = true;
}

std::optional<std::string_view> JsonReader::next_key() {
  if (!advance('}')) return std::nullopt;
  if (next_character() != '"') unexpected("a key in double quotes");
  key_ = string();
  if (next_character() != ':') unexpected("':'");
  input_.consume(1);
  return key_;
}

void JsonReader::finish() {
  if (next_character() != 0) unexpected("nothing after the JSON document");
}

/// Skips white space. Gives 0, which no text holds, at the end.
char JsonReader::next_character() {
  do {
    for (const char c : input_.pending()) {
      if (c != ' ' && c != '\n' && c != '\t') return c;
      input_.consume(1, c == '\n' ? 1 : 0);
    }
  } while (input_.more());
  return 0;
}

bool JsonReader::advance(char closer) {
  const bool first = just_opened_;
  just_opened_ = false;
  const char c = next_character();
  if (c == closer) {
    input_.consume(1);
    --depth_;
    return false;
  }
  if (first) return true;
  if (c != ',') unexpected(fmt::format("',' or '{}'", closer));
  input_.consume(1);
  if (next_character() == closer) fail(fmt::format("JSON allows no comma before '{}'", closer));
  return true;
}

std::string_view JsonReader::word() {
  std::size_t length = 0;
  do {
    const std::string_view text = input_.pending();
    while (length < text.size() && continues_word(text[length])) ++length;
    if (length > limits::kNumberLength) {
      fail(fmt::format("a number is past the limit of {} characters", limits::kNumberLength));
    }
  } while (length == input_.pending().size() && input_.more());
  const std::string_view text = input_.pending().substr(0, length);
  input_.consume(length);
  return text;
}

std::string_view JsonReader::string() {
  bool escaped = false;
  std::size_t at = 1;
  do {
    const std::string_view text = input_.pending();
    for (; at < text.size(); ++at) {
      if (text[at] == '"') {
        input_.consume(at + 1);
        return escaped ? unescape(text.substr(1, at - 1)) : text.substr(1, at - 1);
      }
      if (text[at] == '\n') fail("a string has no closing quote on its line");
      if ((text[at] & 0xE0) == 0) fail("a string holds a tab or control character; escape it");
      if (text[at] == '\\') {
        escaped = true;
        ++at;
      }
    }
    if (at > limits::kToken)
      fail(fmt::format("a string is past the limit of {} bytes", limits::kToken));
  } while (input_.more());
  fail("the file ends within a string");
}

std::string_view JsonReader::unescape(std::string_view text) {
  constexpr std::string_view kLetters = "\"\\/bfnrt";
  constexpr std::string_view kMeanings = "\"\\/\b\f\n\r\t";
  unescaped_.clear();
  for (std::size_t at = text.find('\\'); at != std::string_view::npos; at = text.find('\\')) {
    unescaped_ += text.substr(0, at);
    text.remove_prefix(at);
    if (const std::size_t letter = kLetters.find(text[1]); letter != std::string_view::npos) {
      unescaped_ += kMeanings[letter];
      text.remove_prefix(2);
      continue;
    }
    const std::string_view escape = text;
    std::optional<char32_t> code = take_code_unit(text);
    if (code && is_surrogate(*code))
      code = joined_surrogates(*code, take_code_unit(text).value_or(0));
    if (!code) fail(fmt::format("a string has a faulty escape at {}", cited(escape)));
    append_utf8(unescaped_, *code);
  }
  return unescaped_ += text;
}

void JsonReader::unexpected(std::string_view wanted) {
  const std::string_view rest = input_.pending();
  if (rest.empty()) fail(fmt::format("the file ends where {} should follow", wanted));
  fail(fmt::format("expected {}, found {}{}", wanted, cited(rest.substr(0, rest.find('\n'))),
                   rest[0] == '/' || rest[0] == '#' ? "; JSON has no comments" : ""));
}

}  // namespace rmdp
