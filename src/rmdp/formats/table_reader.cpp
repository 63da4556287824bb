// A table's lines, and its cells as ids and numbers. table_header.cpp finds the header.
#include "rmdp/formats/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rmdp/error.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/formats/table_cells.hpp"
#include "rmdp/support/ascii.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

bool all_digits(std::string_view text) { return std::all_of(text.begin(), text.end(), is_digit); }

}  // namespace

bool may_group_thousands(std::string_view text, std::size_t at) {
  const std::size_t sign = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
  return at > sign && at <= sign + 3 && text[sign] != '0' && text.size() == at + 4 &&
         all_digits(text.substr(sign, at - sign)) && all_digits(text.substr(at + 1));
}

TableReader::TableReader(TextInput& input, std::vector<Column> columns)
    : input_(input), columns_(std::move(columns)), place_(columns_.size()) {
  find_header();
}

/// Leaves the line's cells in cells_ if `split`, and then a line end in quotes does not end it.
std::optional<std::string_view> TableReader::take_line(bool split) {
  line_ = input_.line();
  std::size_t searched = 0;
  for (std::size_t lines = 1;;) {
    const std::size_t end = input_.line_end(searched);
    const std::string_view text = input_.pending();
    if (text.empty()) return std::nullopt;
    if (!split || split_cells(text.substr(0, end), delimiter_, cells_, unquoted_)) {
      input_.consume(std::min(end + 1, text.size()), lines);
      return text.substr(0, end);
    }
    if (end == text.size() || ++lines > limits::kCellLines) {
      input_.fail(line_, "a quoted cell has no closing quote");
    }
    searched = end + 1;
  }
}

bool TableReader::next() {
  while (const std::optional<std::string_view> text = take_line(true)) {
    if (!is_comment(*text) && fits_header()) return true;
  }
  // A semicolon goes with a decimal comma, and other delimiters with a decimal point.
  const Mark& odd = delimiter_ == ';' ? point_ : comma_;
  if (odd.line != 0 && !odd.certain) {
    input_.fail(odd.line, fmt::format("{} may have decimals or a thousands separator; add a zero "
                                      "to the decimals, or remove the separator",
                                      cited(odd.text)));
  }
  return false;
}

/// "# …" is a comment, and so is "#…" unless it has the cells of a line of data. A spreadsheet's
/// error, such as #N/A or #NUM!, is data.
bool TableReader::is_comment(std::string_view text) const {
  const std::string_view first = cells_[0];
  if (!first.starts_with('#') || !trimmed(text).starts_with('#')) return false;
  if (first == "#N/A" || (first.ends_with('!') && first.find(' ') == std::string_view::npos))
    return false;
  const std::size_t filled = cells_.size() - std::ranges::count(cells_, std::string_view());
  if (trimmed(text).starts_with("# ") || filled < header_.size()) return true;
  input_.fail(line_, fmt::format("{} may open a comment or be a name; put a blank after the # of a "
                                 "comment, and quotes around a name",
                                 cited(first)));
}

/// False for a line to pass over: an empty one, or the fence of a pasted table.
bool TableReader::fits_header() {
  std::size_t filled = cells_.size();
  while (filled > 0 && cells_[filled - 1].empty()) --filled;
  if (filled == 0) return false;
  if (filled == 1 && header_.size() > 1 && cells_[0] == "```") return false;
  if (!started_ && filled == header_.size() + 1) {
    row_names_ = true;
    notices_.push_back(
        fmt::format("{}: the lines have one cell more than the header, so the first "
                    "is taken as a row name, as R writes it",
                    input_.name()));
  }
  const std::size_t expected = header_.size() + (row_names_ ? 1 : 0);
  if (filled > expected || cells_.size() < expected ||
      (row_names_ && started_ && cells_[0] == last_row_name_)) {
    input_.fail(line_, fmt::format("the line has {} and the header has {}{}{}",
                                   counted(cells_.size(), "cell"), header_.size(),
                                   row_names_ ? ", where earlier lines have one more" : "",
                                   delimiter_ == ',' && (row_names_ || filled > expected)
                                       ? "; a cell with a comma needs quotes"
                                       : ""));
  }
  if (row_names_) last_row_name_ = cells_[0];
  started_ = true;
  return true;
}

std::optional<std::string_view> TableReader::index() const {
  return row_names_ || indexed_ ? std::optional(cells_[0]) : std::nullopt;
}

std::string_view TableReader::id(std::size_t column) {
  const std::string_view text = cell(column);
  if (text.empty()) fail(column, "the cell is empty");
  if (all_digits(text)) return text;
  if (text.front() == '\'' && needs_text_mark(text)) return text.substr(1);
  id_ = text;
  const std::size_t mark = text.find_first_of(".,");
  if (mark != std::string_view::npos) id_[mark] = '.';
  const std::optional<std::int64_t> value = spelt_integer(id_);
  if (!value) return text;
  if (mark != std::string_view::npos) note_mark(text[mark] == ',' ? comma_ : point_, column, mark);
  return id_ = std::to_string(*value);
}

Packed TableReader::number(std::size_t column, NumberPool& pool) {
  std::string_view text = cell(column);
  if (text.empty()) fail(column, "the cell is empty");
  std::size_t mark = 0;
  while (mark < text.size() && text[mark] != '.' && text[mark] != ',') ++mark;
  const bool comma = mark < text.size() && text[mark] == ',';
  constexpr std::string_view kMinusSign = "\u2212";
  if (comma || text.back() == '%' || text.starts_with(kMinusSign)) {
    number_ =
        text.back() == '%' ? std::string(trimmed(text.substr(0, text.size() - 1))) + "e-2" : text;
    if (comma) number_[mark] = '.';
    if (number_.starts_with(kMinusSign)) number_.replace(0, kMinusSign.size(), "-");
    text = number_;
  }
  Packed value;
  try {
    value = pool.parse(text);
  } catch (const InputError& error) {
    if (cell(column).find(',') == std::string_view::npos && text == cell(column)) {
      fail(column, error.what());
    }
    fail(column,
         fmt::format(
             "{} is not a number; write it with one decimal mark and no thousands separators",
             cited(cell(column))));
  }
  if (mark < cell(column).size()) note_mark(comma ? comma_ : point_, column, mark);
  return value;
}

void TableReader::note_mark(Mark& mark, std::size_t column, std::size_t at) {
  if (mark.certain) return;
  mark.certain = !may_group_thousands(cell(column), at);
  if (mark.line != 0) return;
  mark.line = line_;
  mark.text = cell(column);
  const Mark& other = &mark == &point_ ? comma_ : point_;
  if (other.line == 0) return;
  fail(column, fmt::format("{} and {} on line {} mix points and commas; use one decimal mark, and "
                           "no thousands separators",
                           cited(mark.text), cited(other.text), other.line));
}

void TableReader::fail(std::size_t column, std::string_view cause) const {
  input_.fail(line_, fmt::format("column {}: {}", cited(header_[*place_[column]]), cause));
}

}  // namespace rmdp
