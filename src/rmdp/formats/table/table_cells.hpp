// One line of delimited text as its cells, and a name as the cell that reads back as that name.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rmdp {

/// Without white space at either end, the no-break spaces and byte-order marks of pasted text too.
std::string_view trimmed(std::string_view text);

inline constexpr std::string_view kMinusSign = "\u2212";

/// With a point for a decimal comma, and a hyphen for kMinusSign.
std::string plain_number(std::string_view cell);

/// Whether it has a digit, and only such characters as numbers have.
bool looks_numeric(std::string_view cell);

/// Cells come unquoted and trimmed, as views of `line` or `storage`. The delimiter ' ' stands for
/// any run of blanks. False if a quoted cell is not closed by the end of the line.
bool split_cells(std::string_view line, char delimiter, std::vector<std::string_view>& cells,
                 std::string& storage);

/// A name as a CSV cell that a spreadsheet shows as text. Empty where reading would change the
/// name: it is empty, has blanks at an end, or holds a carriage return, a zero byte or too many
/// lines.
std::optional<std::string> text_cell(std::string_view name);

}  // namespace rmdp
