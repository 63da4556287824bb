#include "rmdp/support/unicode.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>

namespace rmdp {
namespace unicode {
namespace {

const utf8proc_uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

/// Takes the first character off. A byte that is not UTF-8 comes as '?'.
utf8proc_int32_t take(std::string_view& text) {
  const Character next = first_character_of(text).value_or(Character{'?', 1});
  text.remove_prefix(next.bytes);
  return static_cast<utf8proc_int32_t>(next.code);
}

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return (c & 0x80) == 0; });
}

bool has_mark(std::string_view text) {
  while (!text.empty()) {
    const utf8proc_category_t category = utf8proc_category(take(text));
    if (category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_MC) return true;
  }
  return false;
}

}  // namespace
}  // namespace unicode

std::optional<Character> first_character_of(std::string_view text) {
  utf8proc_int32_t code = 0;
  const utf8proc_ssize_t bytes = utf8proc_iterate(unicode::bytes_of(text), std::ssize(text), &code);
  if (bytes <= 0) return std::nullopt;
  return Character{static_cast<char32_t>(code), static_cast<std::size_t>(bytes)};
}

void append_utf8(std::string& text, char32_t code) {
  std::array<utf8proc_uint8_t, 4> bytes = {};
  const auto count = utf8proc_encode_char(static_cast<utf8proc_int32_t>(code), bytes.data());
  text.append(bytes.begin(), bytes.begin() + count);
}

std::optional<char32_t> joined_surrogates(char32_t high, char32_t low) {
  if ((high & 0xFC00) != 0xD800 || (low & 0xFC00) != 0xDC00) return std::nullopt;
  return 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF));
}

std::string_view whole_characters(std::string_view text, std::size_t most_bytes) {
  std::size_t size = 0;
  for (std::string_view rest = text; !rest.empty(); size = text.size() - rest.size()) {
    unicode::take(rest);
    if (text.size() - rest.size() > most_bytes) break;
  }
  return text.substr(0, size);
}

std::size_t printed_width(std::string_view text) {
  if (unicode::is_ascii(text)) return text.size();
  std::size_t width = 0;
  while (!text.empty()) {
    const utf8proc_int32_t code = unicode::take(text);
    width += code < 0x80 ? 1 : static_cast<std::size_t>(utf8proc_charwidth(code));
  }
  return width;
}

bool has_combining_accent(std::string_view text) {
  if (unicode::is_ascii(text) || !unicode::has_mark(text)) return false;
  utf8proc_uint8_t* composed = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(unicode::bytes_of(text), std::ssize(text), &composed,
                   static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE));
  const std::unique_ptr<void, void (*)(void*)> owner(composed, std::free);
  return size >= 0 && text != std::string_view(reinterpret_cast<const char*>(composed), size);
}

std::string case_folded(const std::string& text) {
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> folded(
      utf8proc_NFKC_Casefold(unicode::bytes_of(text)), std::free);
  return folded ? reinterpret_cast<const char*>(folded.get()) : text;
}

bool steers_terminal(char32_t code) {
  const utf8proc_property_t& kind = *utf8proc_get_property(static_cast<utf8proc_int32_t>(code));
  switch (kind.category) {
    case UTF8PROC_CATEGORY_CC:
    case UTF8PROC_CATEGORY_ZL:
    case UTF8PROC_CATEGORY_ZP:
      return true;
    case UTF8PROC_CATEGORY_CF:  // Those that only join letters have no direction.
      return kind.bidi_class != UTF8PROC_BIDI_CLASS_BN;
    default:
      return false;
  }
}

std::string without_controls(std::string text, bool keep_lines) {
  const auto is_plain = [&](char c) { return (c >= ' ' && c < 0x7F) || (keep_lines && c == '\n'); };
  // A large result is all plain, and a loop without a way out compiles to vector instructions.
  constexpr std::size_t kBlock = 64;
  std::size_t plain = 0;
  for (unsigned char odd = 0; plain + kBlock <= text.size(); plain += kBlock) {
    for (std::size_t i = 0; i < kBlock; ++i) {
      const auto c = static_cast<unsigned char>(text[plain + i]);
      odd |= static_cast<unsigned char>(static_cast<unsigned char>(c - ' ') >= 0x7F - ' ') &
             static_cast<unsigned char>(c != (keep_lines ? 0x0AU : 0x20U));
    }
    if (odd != 0) break;
  }
  if (std::ranges::all_of(std::string_view(text).substr(plain), is_plain)) return text;
  std::string shown;
  for (std::string_view rest = text; !rest.empty();) {
    const std::optional<Character> next = first_character_of(rest);
    const std::string_view bytes = rest.substr(0, next ? next->bytes : 1);
    shown += is_plain(bytes.front()) || (next && !steers_terminal(next->code)) ? bytes : "?";
    rest.remove_prefix(bytes.size());
  }
  return shown;
}

}  // namespace rmdp
