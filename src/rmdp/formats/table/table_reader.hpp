// Reads delimited text a line at a time, as spreadsheets, R and pandas save it. Columns are found
// by name in any case or order, below any title; the header also settles the delimiter. What
// could be read in two ways is refused, with the line and the cause.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "rmdp/formats/text/text_input.hpp"
#include "rmdp/numbers/packed.hpp"

namespace rmdp {

struct Column {
  enum class Holds { numbers, states, actions };

  /// The proper name, then other usual ones. Case, spaces and punctuation do not count.
  std::vector<std::string_view> names;
  bool required = true;
  Holds holds = Holds::numbers;
  /// Names that count only in a header with none of the others.
  std::vector<std::string_view> rare_names = {};
  /// A header with one of these names does not require the column.
  std::vector<std::string_view> substitutes = {};
  /// Ends the complaint that the column is missing.
  std::string_view advice = {};

  [[nodiscard]] bool is_named(std::string_view cell) const;
  /// The cells that name this column best: by its proper name, a usual one, or a rare one.
  [[nodiscard]] std::vector<std::size_t> find_in(const std::vector<std::string>& cells) const;
  [[nodiscard]] Column required_if(bool needed) &&;
  [[nodiscard]] Column unless(std::vector<std::string_view> others) &&;
  /// The same column, with this one of its names as the proper one.
  [[nodiscard]] Column called(std::string_view name) &&;
};

/// The columns that several kinds of table share.
namespace columns {
Column state();
Column action();
Column next();
Column probability();
/// The action that a policy takes.
Column choice();
}  // namespace columns

/// Whether the mark at `at` could separate thousands, as in 1,234.
bool may_group_thousands(std::string_view text, std::size_t at);

/// A column is given by its position in the constructor's list. Views last until the next line.
class TableReader {
 public:
  /// Reads up to the header: the first line with every required column, and at least one.
  TableReader(TextInput& input, std::vector<Column> columns);

  [[nodiscard]] bool has(std::size_t column) const { return place_[column].has_value(); }
  /// Moves to the next line that is not empty; false at the end.
  bool next();
  /// Unquoted and trimmed. It may be empty.
  [[nodiscard, gnu::always_inline]] std::string_view cell(std::size_t column) const {
    return cells_[*place_[column] + (row_names_ ? 1 : 0)];
  }
  /// The line's entry in an index column, or its row name, if the table has those.
  [[nodiscard]] std::optional<std::string_view> index() const;
  /// The text of a state's or an action's label: "3" for 3.0, and a name without its text mark.
  std::string_view id(std::size_t column);
  /// The same for a search among known labels, one of which may be "3.0": that stays as written.
  std::string_view label(std::size_t column);
  /// Takes decimal commas and percentages too.
  Packed number(std::size_t column, NumberPool& pool);

  /// True or false, as Python, R, spreadsheets and NumPy write them.
  bool flag(std::size_t column);
  /// Whether the line's row name may be data, pushed aside by an unquoted decimal comma in
  /// `column`.
  [[nodiscard]] bool may_split_number(std::size_t column) const;

  /// What the header calls a column.
  [[nodiscard]] const std::string& title(std::size_t column) const {
    return header_[*place_[column]];
  }
  /// Gives `visit` each cell of the line that is in no column nor in the index, with its place in
  /// the header and its title there.
  void visit_other_cells(
      const std::function<void(std::size_t, std::string_view, std::string_view)>& visit) const;
  /// For the message about a table that was read but makes no sense: how its lines were taken, if
  /// that could be the cause.
  [[nodiscard]] std::string_view doubt() const;
  /// The header's cells that name no column, but for an index.
  [[nodiscard]] const std::vector<std::string>& ignored() const { return ignored_; }
  /// Whether a title or a comment was passed over.
  [[nodiscard]] bool has_remarks() const { return has_remarks_; }
  /// What the user should be told, once the table is read: which columns were ignored.
  [[nodiscard]] const std::vector<std::string>& notices() const { return notices_; }
  [[nodiscard]] std::size_t line() const { return line_; }
  [[noreturn]] void fail(std::size_t column, std::string_view cause) const;

 private:
  /// Where a decimal mark was first seen, and whether it was ever clearly no thousands separator.
  struct Mark {
    std::size_t line = 0;
    std::string text;
    bool certain = false;
  };

  std::optional<std::string_view> take_line(bool split);
  void find_header();
  void adopt_header();
  void find_pairs();
  [[nodiscard]] bool is_comment(std::string_view text) const;
  bool fits_header();
  [[nodiscard]] bool row_name_is_doubtful() const;
  void note_mark(Mark& mark, std::size_t column, std::size_t at);
  void note_once(bool& noted, std::string_view text);

  TextInput& input_;
  std::vector<Column> columns_;
  std::vector<std::optional<std::size_t>> place_;
  std::vector<std::string> header_;
  std::size_t width_ = 0;  ///< The header's cells, with the empty ones at its end.
  char delimiter_ = ',';
  bool started_ = false;
  bool has_remarks_ = false;
  bool row_names_ = false;  ///< Lines open with a cell that the header does not name, as R's do.
  bool indexed_ = false;    ///< The first column is one that pandas or R added.
  std::array<bool, 3> pairs_ = {};  ///< By Holds: a comma in such an id is no decimal mark.
  bool opens_with_quote_ = false;
  bool unnamed_noted_ = false;
  bool missing_noted_ = false;
  bool accent_noted_ = false;
  std::string last_row_name_;
  std::size_t line_ = 0;
  std::vector<std::string_view> cells_;
  std::string unquoted_;
  std::string id_;
  std::string number_;
  Mark point_;
  Mark comma_;
  std::vector<std::string> ignored_;
  std::vector<std::string> notices_;
};

}  // namespace rmdp
