#include "rmdp/property/tokens.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rmdp/error.hpp"
#include "rmdp/support/unicode.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::property {
namespace lexing {
namespace {

using Kind = Token::Kind;

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

std::size_t character_length(std::string_view text) {
  return first_character_of(text).value_or(Character{0, 1}).bytes;
}

/// Of the blank or the comment that opens the text; else 0.
std::size_t blank_length(std::string_view text) {
  if (text.starts_with("//")) return std::min(text.find('\n'), text.size());
  if (text.starts_with("/*")) {
    const std::size_t end = text.find("*/", 2);
    return end == std::string_view::npos ? 0 : end + 2;
  }
  for (const std::string_view blank :
       {" ", "\t", "\n", "\r", "\f", "\x1A", "\u00A0", "\u200B", "\u202F", "\u3000", "\uFEFF"}) {
    if (text.starts_with(blank)) return blank.size();
  }
  return 0;
}

std::size_t number_length(std::string_view text) {
  const auto at = [&](std::size_t i) { return i < text.size() ? text[i] : '\0'; };
  const auto past_digits = [&](std::size_t i) {
    while (is_digit(at(i))) ++i;
    return i;
  };
  std::size_t end = past_digits(0);
  if (at(end) == '.' && is_digit(at(end + 1))) end = past_digits(end + 1);
  if (end == 0 || (at(end) != 'e' && at(end) != 'E')) return end;
  const std::size_t exponent = end + (at(end + 1) == '-' || at(end + 1) == '+' ? 2 : 1);
  return is_digit(at(exponent)) ? past_digits(exponent) : end;
}

/// The kind and the length of the token that opens the text.
std::pair<Kind, std::size_t> first_token(std::string_view text) {
  if (is_letter(text[0])) {
    const auto in_word = [](char c) { return is_letter(c) || is_digit(c); };
    return {Kind::word, std::ranges::find_if_not(text, in_word) - text.begin()};
  }
  if (const std::size_t length = number_length(text); length > 0) return {Kind::number, length};
  if (text[0] == '"') {
    const std::size_t end = text.find_first_of("\"\n", 1);
    if (end != std::string_view::npos && text[end] == '"') return {Kind::label, end + 1};
  }
  if (text.starts_with("/*")) return {Kind::symbol, text.size()};
  for (const std::string_view sign : {"<=>", "=>", "<=", ">=", "!=", "==", "<<", "||", "&&"}) {
    if (text.starts_with(sign)) return {Kind::symbol, sign.size()};
  }
  return {Kind::symbol, character_length(text)};
}

std::string_view advice_on(const Token& token) {
  if (token.is("\"")) return "; this quote is not closed";
  if (token.text.starts_with("/*")) return "; this comment is not closed";
  if (token.is_one_of({"'", "“", "”", "‘", "’"})) return "; a label stands in plain double quotes";
  if (token.is_one_of({"==", "&&"})) return "; write the sign once";
  return token.is("#") ? "; a comment opens with //" : "";
}

}  // namespace
}  // namespace lexing

void Place::advance(std::string_view text) {
  for (; !text.empty(); text.remove_prefix(lexing::character_length(text))) {
    line += text[0] == '\n' ? 1 : 0;
    column = text[0] == '\n' ? 1 : column + 1;
  }
}

void Place::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}{}column {}: {}", file ? *file + ": " : "",
                               file || line > 1 ? fmt::format("line {}, ", line) : "", column,
                               cause));
}

bool Token::is_one_of(std::initializer_list<std::string_view> others) const {
  return std::ranges::find(others, text) != others.end();
}

std::vector<Token> tokens_of(std::string_view text, Place place) {
  std::vector<Token> tokens;
  for (bool follows_blank = false; !text.empty();) {
    std::size_t length = lexing::blank_length(text);
    const bool is_blank = length > 0;
    if (!is_blank) {
      const auto [kind, own_length] = lexing::first_token(text);
      length = own_length;
      tokens.push_back({kind, std::string(text.substr(0, length)), place, follows_blank});
    }
    follows_blank = is_blank;
    place.advance(text.substr(0, length));
    text.remove_prefix(length);
  }
  return tokens;
}

std::string text_of(std::span<const Token> tokens) {
  std::string text;
  for (const Token& token : tokens) {
    if (token.follows_blank && !text.empty()) text += ' ';
    text += token.text.substr(0, token.text.find('\n'));
  }
  return text;
}

Cursor::Cursor(std::span<const Token> tokens) : rest_(tokens) {
  if (tokens.empty()) return;
  end_.place = tokens.back().place;
  end_.place.advance(tokens.back().text);
}

const Token& Cursor::take() {
  const Token& next = peek();
  if (!rest_.empty()) rest_ = rest_.subspan(1);
  return next;
}

bool Cursor::accept(std::string_view text) {
  if (!peek().is(text)) return false;
  take();
  return true;
}

void Cursor::expect(std::string_view text) {
  if (!accept(text)) refuse(cited(text));
}

void Cursor::expect_end() const {
  if (peek().kind != Token::Kind::end) refuse("the end");
}

void Cursor::refuse(std::string_view expected) const {
  const Token& next = peek();
  if (next.is("W")) unsupported(next, "weak until (W)");
  if (next.is("R") && !peek(1).is_one_of({"=", "{", "<", ">", "<=", ">=", "min", "max"}))
    unsupported(next, "release (R)");
  if (is_temporal_word(next))
    unsupported(next, fmt::format("LTL, with {} inside another formula,", next.text));
  if (is_operator_word(next))
    unsupported(next, fmt::format("a nested operator, {} inside another formula,", next.text));
  if (next.is("{")) unsupported(next, "a filter in braces", "the result has every state's value");
  if (next.is("||")) unsupported(next, "a conditional probability (||)", "\"or\" is a single |");
  if (next.is("<<") || (next.is("[") && peek(1).is("[")))
    unsupported(next, "a strategy operator (<< >> or [[ ]])");
  next.place.fail(fmt::format("expected {}, and found {}{}", expected,
                              next.kind == Token::Kind::end ? "the end" : cited(next.text),
                              lexing::advice_on(next)));
}

void unsupported(const Token& token, std::string_view what, std::string_view advice) {
  token.place.fail(
      fmt::format("{} is not supported{}{}", what, advice.empty() ? "" : "; ", advice));
}

bool is_operator_word(const Token& token) {
  return token.is_one_of({"P", "Pmin", "Pmax", "Pminmin", "Pminmax", "Pmaxmin", "Pmaxmax", "R",
                          "Rmin", "Rmax", "Rminmin", "Rminmax", "Rmaxmin", "Rmaxmax", "S"});
}

bool is_temporal_word(const Token& token) { return token.is_one_of({"F", "G", "X", "U", "W"}); }

}  // namespace rmdp::property
