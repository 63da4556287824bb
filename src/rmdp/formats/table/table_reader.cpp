// A table's lines, and its cells as ids and numbers. table_header.cpp finds the header.
#include "rmdp/formats/table/table_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "rmdp/error.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/formats/table/table_cells.hpp"
#include "rmdp/formats/text/non_numbers.hpp"
#include "rmdp/support/ascii.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/unicode.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

bool all_digits(std::string_view text) {
  return std::ranges::all_of(text, [](char c) { return is_digit(c); });
}

bool opens_comment(TextInput& input) {
  const std::string_view start = input.pending();
  if (!start.empty() && start.front() > '#' && start.front() < 0x7F) return false;  // most lines
  const std::size_t end = input.line_end(0);
  return trimmed(input.pending().substr(0, end)).starts_with("# ");
}

}  // namespace

bool may_group_thousands(std::string_view text, std::size_t at) {
  const std::size_t sign = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
  return at > sign && at <= sign + 3 && text[sign] != '0' && text.size() == at + 4 &&
         all_digits(text.substr(sign, at - sign)) && all_digits(text.substr(at + 1));
}

TableReader::TableReader(TextInput& input, std::vector<Column> columns)
    : input_(input), columns_(std::move(columns)), place_(columns_.size()) {
  find_header();
  find_pairs();
}

/// Leaves the line's cells in cells_ if `split`, and then a line end in quotes does not end it.
std::optional<std::string_view> TableReader::take_line(bool split) {
  // The quotes of a comment open nothing.
  while (split && opens_comment(input_)) {
    has_remarks_ = true;
    input_.consume(std::min(input_.line_end(0) + 1, input_.pending().size()), 1);
  }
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
    opens_with_quote_ = text->starts_with('"');
    if (is_comment(*text)) {
      has_remarks_ = true;
    } else if (fits_header()) {
      return true;
    }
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

/// "#…" is a comment unless it has the cells of a line of data. A spreadsheet's error, in any
/// language, is data.
bool TableReader::is_comment(std::string_view text) const {
  const std::string_view first = cells_[0];
  if (!first.starts_with('#') || !trimmed(text).starts_with('#')) return false;
  if (is_sheet_error(first) || (first.ends_with('!') && first.find(' ') == std::string_view::npos))
    return false;
  const std::size_t filled = cells_.size() - std::ranges::count(cells_, std::string_view());
  if (filled < header_.size()) return true;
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
  const bool opens_like_r = !started_ && opens_with_quote_ && cells_[0] == "1";
  if (!row_names_ && filled > header_.size() && cells_.size() == width_ &&
      !(opens_like_r && filled == header_.size() + 1)) {
    note_once(unnamed_noted_, "ignored the cells in columns without a name, from here on");
    filled = header_.size();
  }
  // R may leave a missing last cell empty.
  const bool ends_missing = opens_like_r && cells_.size() == width_ + 1 && !ignored_.empty() &&
                            ignored_.back() == header_.back();
  if (!started_ && (filled == header_.size() + 1 || ends_missing)) {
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

/// R quotes its row names unless told not to.
bool TableReader::row_name_is_doubtful() const {
  return row_names_ && delimiter_ == ',' && !opens_with_quote_;
}

bool TableReader::may_split_number(std::size_t column) const {
  if (!row_name_is_doubtful()) return false;
  const auto has_point = [](std::string_view text) {
    return text.find_first_of("./") != std::string_view::npos;
  };
  const std::string_view whole = cells_[*place_[column]];
  const std::string_view places = cell(column);
  return std::ranges::none_of(cells_, has_point) && (whole == "-0" || plain_integer(whole)) &&
         !places.empty() && is_digit(places.front());
}

std::string_view TableReader::id(std::size_t column) {
  const std::string_view text = cell(column);
  if (text.empty()) fail(column, "the cell is empty");
  if (all_digits(text)) return text;
  if (text.front() == '\'' && needs_text_mark(text)) return text.substr(1);
  if (marks_missing(text)) {
    note_once(missing_noted_, cited(text) + " is taken as a name, though it may mark a missing id");
  }
  if (!accent_noted_ && has_combining_accent(text)) {
    note_once(accent_noted_,
              cited(text) + " is another name than the same word with precomposed letters");
  }
  const std::size_t mark = text.find_first_of(".,");
  const bool pairs = pairs_[static_cast<std::size_t>(columns_[column].holds)];
  if (pairs && mark != std::string_view::npos && text[mark] == ',') return text;
  id_ = text;
  if (mark != std::string_view::npos) id_[mark] = '.';
  const std::optional<std::int64_t> value = spelt_integer(id_);
  if (!value) return text;
  if (mark != std::string_view::npos) note_mark(text[mark] == ',' ? comma_ : point_, column, mark);
  return id_ = std::to_string(*value);
}

std::string_view TableReader::label(std::size_t column) {
  const std::string_view respelt = id(column);
  return spelt_integer(cell(column)) ? cell(column) : respelt;
}

Packed TableReader::number(std::size_t column, NumberPool& pool) {
  std::string_view text = cell(column);
  if (text.empty()) fail(column, "the cell is empty");
  std::size_t mark = 0;
  while (mark < text.size() && text[mark] != '.' && text[mark] != ',') ++mark;
  const bool comma = mark < text.size() && text[mark] == ',';
  if (comma || text.back() == '%' || text.starts_with(kMinusSign)) {
    number_ = text.back() == '%' ? plain_number(trimmed(text.substr(0, text.size() - 1))) + "e-2"
                                 : plain_number(text);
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
  Mark& used = comma ? comma_ : point_;
  if (!used.certain && mark < cell(column).size()) note_mark(used, column, mark);
  return value;
}

bool TableReader::flag(std::size_t column) {
  const std::string word = lower_case(cell(column));
  if (word == "true" || word == "t" || word == "yes") return true;
  if (word == "false" || word == "f" || word == "no" || word.empty()) return false;
  if (word.find_first_not_of("0123456789.,+e") == std::string::npos) {
    NumberPool pool;
    if (const Rational x = pool.exact(number(column, pool)); x == 0 || x == 1) return x == 1;
  }
  fail(column, fmt::format("{} is neither true nor false; write those words, or 1 and 0",
                           cited(cell(column))));
}

void TableReader::visit_other_cells(
    const std::function<void(std::size_t, std::string_view, std::string_view)>& visit) const {
  const std::size_t shift = row_names_ ? 1 : 0;
  for (std::size_t i = indexed_ ? 1 : 0; i + shift < cells_.size(); ++i) {
    if (std::ranges::count(place_, std::optional(i)) > 0) continue;
    visit(i, i < header_.size() ? std::string_view(header_[i]) : "", cells_[i + shift]);
  }
}

std::string_view TableReader::doubt() const {
  return row_name_is_doubtful() ? " (the line has one cell more than the header, so the first is "
                                  "taken as a row name; a cell with a comma needs quotes)"
                                : "";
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

void TableReader::note_once(bool& noted, std::string_view text) {
  if (std::exchange(noted, true)) return;
  notices_.push_back(fmt::format("{}: line {}: {}", input_.name(), line_, text));
}

void TableReader::fail(std::size_t column, std::string_view cause) const {
  input_.fail(line_, fmt::format("column {}: {}{}", cited(title(column)), cause, doubt()));
}

}  // namespace rmdp
