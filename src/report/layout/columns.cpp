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

std::string fraction_text(const Rational& x, Length length) {
  const std::string text = length == Length::whole ? to_fraction(x) : short_fraction(x);
  return text == kLongFraction ? "(see --long)" : text;
}

void Columns::add(std::string cell) {
  if (column_ == widths_.size()) widths_.push_back(0);
  cell = without_controls(std::move(cell));
  widths_[column_] = std::max(widths_[column_], printed_width(cell));
  ++column_;
  (cells_ += cell) += '\t';
}

void Columns::end_row() {
  cells_ += '\n';
  column_ = 0;
  ++rows_;
}

void Columns::append_to(std::string& text, std::string_view align, std::string_view indent) const {
  constexpr std::size_t kGap = 2;
  std::size_t line = indent.size() + 1;
  for (const std::size_t width : widths_) line += width + kGap;
  text.reserve(text.size() + (rows_ + 1) * line);
  for (std::string_view rest = cells_; !rest.empty(); rest.remove_prefix(1)) {
    text += indent;
    for (std::size_t i = 0; rest.front() != '\n'; ++i) {
      const std::string_view cell = rest.substr(0, rest.find('\t'));
      rest.remove_prefix(cell.size() + 1);
      const std::size_t padding = widths_[i] - printed_width(cell);
      const bool right = i < align.size() && align[i] == 'r';
      text.append(right ? padding : 0, ' ').append(cell).append(right ? kGap : padding + kGap, ' ');
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
}

std::string columns(const std::vector<std::vector<std::string>>& rows, std::string_view align,
                    std::string_view indent) {
  Columns table;
  for (const auto& row : rows) {
    for (const std::string& cell : row) table.add(cell);
    table.end_row();
  }
  std::string text;
  table.append_to(text, align, indent);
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
