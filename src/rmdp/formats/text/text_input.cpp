#include "rmdp/formats/text/text_input.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "rmdp/error.hpp"
#include "rmdp/formats/text/foreign.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/unicode.hpp"

namespace rmdp {
namespace {

constexpr std::size_t kInputChunk = 1 << 16;
constexpr std::string_view kNotText =
    "a zero byte shows that this is not a text file, and it is in no binary format that is read; "
    "save it as CSV, JSON or .npz";

/// Whether the eight bytes here all lie between 1 and 127.
bool plain_ascii(const char* bytes) {
  std::uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return ((word | (word - 0x0101010101010101)) & 0x8080808080808080) == 0;
}

}  // namespace

bool TextInput::more() {
  const std::size_t before = pending().size();
  while (pending().size() == before) {
    if (!fault_.empty()) {
      const std::string_view text = pending();
      fail(line_ + static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n')), fault_);
    }
    if (!read_bytes()) {
      if (bytes_.empty()) return false;
      fault_ = "the file ends within a character; save it as UTF-8";
      continue;
    }
    text_.erase(0, consumed_);
    consumed_ = 0;
    if (encoding_ == Encoding::unknown) detect_encoding();
    encoding_ == Encoding::utf8 ? decode_utf8() : decode_utf16();
    unify_line_ends(before);
  }
  return true;
}

std::size_t TextInput::line_end(std::size_t from) {
  do {
    const std::size_t end = pending().find('\n', from);
    from = std::min(end, pending().size());
    if (from > limits::kToken) {
      fail(line_, fmt::format("the line is past the limit of {} bytes", limits::kToken));
    }
    if (end != std::string_view::npos) break;
  } while (more());
  return from;
}

char TextInput::first_character() {
  do {
    const std::size_t at = pending().find_first_not_of(" \t\n");
    if (at != std::string_view::npos) return pending()[at];
  } while (pending().size() <= limits::kToken && more());
  return 0;
}

void TextInput::require_content() {
  if (first_character() == 0 && !more()) fail(0, "the file is empty");
}

double TextInput::growth(std::size_t records) const {
  return records < 50'000 ? 4 : std::clamp(1.1 / file_.progress(), 1.5, 1000.0);
}

std::string TextInput::message(std::size_t line, std::string_view cause) const {
  return line == 0 ? fmt::format("{}: {}", name(), cause)
                   : fmt::format("{}: line {}: {}", name(), line, cause);
}

void TextInput::fail(std::size_t line, std::string_view cause) const {
  throw InputError(message(line, cause));
}

bool TextInput::read_bytes() {
  const std::size_t before = bytes_.size();
  if (ended_) return false;
  bytes_.resize(before + kInputChunk);
  bytes_.resize(before + file_.read(std::span(bytes_).subspan(before)));
  ended_ = bytes_.size() < before + kInputChunk;
  return bytes_.size() > before;
}

void TextInput::detect_encoding() {
  if (const std::optional<std::string> cause = foreign_binary(file_.start())) fail(0, *cause);
  const auto take = [&](std::string_view mark) {
    const bool found = bytes_.starts_with(mark);
    if (found) bytes_.erase(0, mark.size());
    return found;
  };
  const auto only_zero_at = [&](std::size_t i) {
    return bytes_.size() >= 2 && bytes_[i] == 0 && bytes_[1 - i] != 0;
  };
  if (take("\xFF\xFE") || only_zero_at(1)) {
    encoding_ = Encoding::utf16_little;
  } else if (take("\xFE\xFF") || only_zero_at(0)) {
    encoding_ = Encoding::utf16_big;
  } else {
    encoding_ = Encoding::utf8;
    while (take("\xEF\xBB\xBF")) continue;
  }
}

void TextInput::decode_utf8() {
  const std::string_view bytes = bytes_;
  std::size_t at = 0;
  while (at < bytes.size()) {
    if (at + 8 <= bytes.size() && plain_ascii(&bytes[at])) {
      at += 8;
      continue;
    }
    const auto lead = static_cast<unsigned char>(bytes[at]);
    const std::optional<Character> next = first_character_of(bytes.substr(at));
    if (!next && !ended_ && at + kLongestCharacter > bytes.size()) break;  // The rest may follow.
    if (!next || lead == 0) {
      fault_ = lead == 0 ? kNotText
                         : fmt::format("byte 0x{:02X} is not UTF-8; save the file as UTF-8", lead);
      break;
    }
    at += next->bytes;
  }
  text_ += bytes.substr(0, at);
  bytes_.erase(0, at);
}

void TextInput::decode_utf16() {
  const auto unit = [&](std::size_t i) {
    const std::size_t high = encoding_ == Encoding::utf16_big ? 0 : 1;
    return static_cast<char32_t>(static_cast<unsigned char>(bytes_[i + high]) << 8 |
                                 static_cast<unsigned char>(bytes_[i + 1 - high]));
  };
  std::size_t at = 0;
  for (; at + 2 <= bytes_.size(); at += 2) {
    char32_t code = unit(at);
    if (is_surrogate(code) && at + 4 > bytes_.size()) break;
    if (const auto joined =
            is_surrogate(code) ? joined_surrogates(code, unit(at + 2)) : std::nullopt) {
      at += 2;
      code = *joined;
    } else if (code == 0 || is_surrogate(code)) {
      fault_ = code == 0 ? kNotText : "half a character of UTF-16; save the file as UTF-8";
      break;
    }
    append_utf8(text_, code);
  }
  bytes_.erase(0, at);
}

void TextInput::unify_line_ends(std::size_t from) {
  std::size_t out = after_return_ ? from : text_.find('\r', from);
  if (out == std::string::npos) return;
  for (std::size_t in = out; in < text_.size(); ++in) {
    const char c = text_[in];
    if (c != '\n' || !after_return_) text_[out++] = c == '\r' ? '\n' : c;
    after_return_ = c == '\r';
  }
  text_.resize(out);
}

}  // namespace rmdp
