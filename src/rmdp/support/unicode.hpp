// Everything that knows about UTF-8 and characters, over utf8proc.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace rmdp {

struct Character {
  char32_t code = 0;
  std::size_t bytes = 0;
};

/// Empty unless the text opens with a whole, valid character.
std::optional<Character> first_character_of(std::string_view text);

void append_utf8(std::string& text, char32_t code);

/// The character of two UTF-16 units; empty unless they are a high and a low surrogate.
std::optional<char32_t> joined_surrogates(char32_t high, char32_t low);
inline bool is_surrogate(char32_t unit) { return (unit & 0xF800) == 0xD800; }

/// The longest start of the text that has at most so many bytes and splits no character.
std::string_view whole_characters(std::string_view text, std::size_t most_bytes);

/// The cells that the text fills on a terminal: two for most East Asian characters, and none for a
/// combining mark.
std::size_t printed_width(std::string_view text);

/// Whether another text looks the same, with an accent and its letter as one character.
bool has_combining_accent(std::string_view text);

/// The same for texts that differ only in case, or in the form of a letter such as its width.
std::string case_folded(const std::string& text);

/// Whether this is a control character, ends a line, or turns the direction of writing.
bool steers_terminal(char32_t code);

/// With '?' for each of those, and for each byte that is not UTF-8: a name from a file must not
/// break its line, nor steer the terminal.
std::string without_controls(std::string text, bool keep_lines = false);

}  // namespace rmdp
