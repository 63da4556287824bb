// Aligned columns and wrapped paragraphs for the terminal.
#pragma once

#include <string>
#include <vector>

#include "report/layout/length.hpp"
#include "rmdp/number.hpp"

namespace rmdp::report {

inline constexpr std::string_view kLongFraction = "(long fraction)";
/// The fraction if it fits a column, and else kLongFraction.
std::string short_fraction(const Rational& x);
/// The fraction, or where it is too long for a brief report, the flag that prints it.
std::string fraction_text(const Rational& x, Length length);

/// A table that is filled a cell at a time, and costs no more than its characters.
class Columns {
 public:
  void add(std::string cell);
  void end_row();
  /// One line a row. `align` has an 'l' or an 'r' for each column; columns past its end go left.
  void append_to(std::string& text, std::string_view align, std::string_view indent = "") const;

 private:
  std::string cells_;  ///< Each is ended by a tab, and each row by a line end.
  std::vector<std::size_t> widths_;
  std::size_t column_ = 0;
  std::size_t rows_ = 0;
};

/// The text of such a table.
std::string columns(const std::vector<std::vector<std::string>>& rows, std::string_view align = "",
                    std::string_view indent = "");

/// The paragraph in lines that fit a terminal, each indented by two.
std::string wrapped(const std::string& paragraph);

}  // namespace rmdp::report
