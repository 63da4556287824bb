#include "rmdp/formats/text/text_input.hpp"

#include <fmt/format.h>
#include <unicode/ucnv.h>

#include <algorithm>
#include <array>

#include "rmdp/error.hpp"
#include "rmdp/formats/text/foreign.hpp"
#include "rmdp/support/limits.hpp"

namespace rmdp {

/// ICU's conversion to UTF-8, from the encoding that a byte-order mark names, or else from UTF-8.
class TextInput::Decoder {
 public:
  explicit Decoder(std::string_view start) {
    UErrorCode status = U_ZERO_ERROR;
    const char* const marked = ucnv_detectUnicodeSignature(
        start.data(), static_cast<std::int32_t>(start.size()), nullptr, &status);
    if (marked != nullptr) encoding_ = marked;
    from_.adoptInstead(ucnv_open(encoding_, &status));
    to_.adoptInstead(ucnv_open("UTF-8", &status));
    ucnv_setToUCallBack(from_.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr,
                        &status);
    if (status > U_ZERO_ERROR)
      throw InputError(fmt::format("cannot decode {}: {}", encoding_, u_errorName(status)));
  }

  /// The text of the file's next chunk, up to the first fault. It stays valid until the next call.
  std::string_view next(InputFile& file) {
    const std::size_t count = file.read(bytes_);
    ended_ = count < bytes_.size();
    const char* in = bytes_.data();
    char* out = text_.data();
    UErrorCode status = U_ZERO_ERROR;
    ucnv_convertEx(to_.getAlias(), from_.getAlias(), &out, text_.data() + text_.size(), &in,
                   in + count, pivot_.data(), &pivot_from_, &pivot_to_,
                   pivot_.data() + pivot_.size(), 0, static_cast<UBool>(ended_), &status);
    if (status > U_ZERO_ERROR) {
      fault_ = described(status) + "; save the file as UTF-8";
      // What came just before the fault is still in the pivot, and its lines count.
      const UChar* rest = pivot_from_;
      status = U_ZERO_ERROR;
      ucnv_fromUnicode(to_.getAlias(), &out, text_.data() + text_.size(), &rest, pivot_to_, nullptr,
                       1, &status);
    }
    std::string_view text(text_.data(), out);
    if (const std::size_t zero = text.find('\0'); zero != std::string_view::npos) {
      text = text.substr(0, zero);
      fault_ =
          "a zero byte shows that this is not text, or is UTF-16 without its byte-order mark; save "
          "it as CSV or JSON in UTF-8, or as .npz";
    }
    constexpr std::string_view kMark = "\uFEFF";
    while (at_start_ && text.starts_with(kMark)) text.remove_prefix(kMark.size());
    at_start_ = false;
    return text;
  }

  [[nodiscard]] bool ended() const { return ended_; }
  /// Empty, or why the last text stopped short.
  [[nodiscard]] const std::string& fault() const { return fault_; }

 private:
  static constexpr std::size_t kChunk = 1 << 16;

  [[nodiscard]] std::string described(UErrorCode fault) const {
    if (fault == U_TRUNCATED_CHAR_FOUND) return "the file ends within a character";
    std::array<char, 32> bytes = {};
    auto count = static_cast<std::int8_t>(bytes.size());
    UErrorCode status = U_ZERO_ERROR;
    ucnv_getInvalidChars(from_.getAlias(), bytes.data(), &count, &status);
    return fmt::format("byte 0x{:02X} is not {}", static_cast<unsigned char>(bytes[0]), encoding_);
  }

  const char* encoding_ = "UTF-8";
  icu::LocalUConverterPointer from_;
  icu::LocalUConverterPointer to_;
  // The buffers are not cleared, so that a small file touches little memory.
  std::array<char, kChunk> bytes_;
  std::array<char, 4 * kChunk + 16> text_;  ///< A byte gives at most one character.
  std::array<UChar, 1024> pivot_;
  UChar* pivot_from_ = pivot_.data();
  UChar* pivot_to_ = pivot_.data();
  bool at_start_ = true;
  bool ended_ = false;
  std::string fault_;
};

bool TextInput::more() {
  if (!decoder_) {
    if (const std::optional<std::string> cause = foreign_binary(file_.start(), file_.extension()))
      fail(0, *cause);
    decoder_ = std::make_shared<Decoder>(file_.start());
  }
  const std::size_t before = pending().size();
  while (pending().size() == before) {
    if (!decoder_->fault().empty()) {
      fail(line_ + static_cast<std::size_t>(std::ranges::count(pending(), '\n')),
           decoder_->fault());
    }
    if (decoder_->ended()) return false;
    const std::string_view text = decoder_->next(file_);
    if (text.empty()) continue;
    text_.erase(0, consumed_);
    consumed_ = 0;
    text_ += text;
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
