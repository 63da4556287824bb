#include "report/layout/columns.hpp"

#include <algorithm>
#include <clocale>
#include <cstdlib>
#include <cwchar>
#include <sstream>
#include <utility>

#include "rmdp/formats/text/text_input.hpp"

namespace rmdp::report {
namespace {

/// The cells that the text fills on a terminal: two for most East Asian characters, and none for a
/// combining mark. The C library knows which, whatever the user's locale.
std::size_t printed_width(const std::string& text) {
  static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", locale_t{});
  const locale_t before = uselocale(utf8);
  std::size_t width = 0;
  for (std::size_t at = 0; at < text.size(); at += utf8_length(text[at])) {
    std::mbstate_t state = {};
    wchar_t character = L'?';
    std::mbrtowc(&character, &text[at], text.size() - at, &state);
    // wcwidth is -1 for a character that it does not know.
    width += character == 0 ? 1 : std::abs(wcwidth(character));
  }
  uselocale(before);
  return width;
}

}  // namespace

std::string without_controls(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](char c) { return (c & 0xE0) == 0 || c == 0x7F; }, '?');
  return text;
}

std::string short_fraction(const Rational& x) {
  constexpr std::size_t kLongest = 60;
  const std::string fraction = to_fraction(x);
  return std::string(fraction.size() <= kLongest ? std::string_view(fraction) : kLongFraction);
}

std::string columns(const std::vector<std::vector<std::string>>& rows, std::string_view align,
                    std::string_view indent) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) {
      widths[i] = std::max(widths[i], printed_width(row[i]));
    }
  }
  std::string text;
  for (const auto& row : rows) {
    text += indent;
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::size_t padding = widths[i] - printed_width(row[i]);
      const bool right = i < align.size() && align[i] == 'r';
      text.append(right ? padding : 0, ' ').append(without_controls(row[i]));
      text.append(right ? 2 : padding + 2, ' ');
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

std::string wrapped(const std::string& paragraph) {
  constexpr std::size_t kWidth = 96;
  std::istringstream words(paragraph);
  std::string text;
  std::string line = " ";
  for (std::string word; words >> word; line += " " + word) {
    if (printed_width(line + word) >= kWidth) text += std::exchange(line, " ") + "\n";
  }
  return text + line + "\n";
}

}  // namespace rmdp::report
