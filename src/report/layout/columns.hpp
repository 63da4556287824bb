// Aligned columns and wrapped paragraphs for the terminal.
#pragma once

#include <string>
#include <vector>

#include "rmdp/number.hpp"

namespace rmdp::report {

inline constexpr std::string_view kLongFraction = "(long fraction)";
/// The fraction if it fits a column, and else kLongFraction.
std::string short_fraction(const Rational& x);

/// One line a row. `align` has an 'l' or an 'r' for each column; columns past its end go left.
std::string columns(const std::vector<std::vector<std::string>>& rows, std::string_view align = "",
                    std::string_view indent = "");

/// The paragraph in lines that fit a terminal, each indented by two.
std::string wrapped(const std::string& paragraph);

}  // namespace rmdp::report
