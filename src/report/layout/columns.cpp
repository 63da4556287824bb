#include "report/layout/columns.hpp"

#include <algorithm>
#include <sstream>
#include <utility>

#include "rmdp/support/unicode.hpp"

namespace rmdp::report {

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
