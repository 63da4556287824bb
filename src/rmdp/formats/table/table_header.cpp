// Finds a table's header, and with it the delimiter and the place of each column.
#include <fmt/format.h>

#include <algorithm>

#include "rmdp/formats/labels.hpp"
#include "rmdp/formats/table/table_cells.hpp"
#include "rmdp/formats/table/table_reader.hpp"
#include "rmdp/support/ascii.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp {
namespace {

constexpr std::size_t kLinesAhead = 10;
constexpr std::string_view kDelimiters = ",;\t| ";

/// "Next State" and "next_state" both give "nextstate". An apostrophe counts, as in s'. So does a
/// delimiter other than a blank, or the header "state;value" would name the one column state_value.
std::string folded_name(std::string_view name) {
  std::string result;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte >= 0x80 || c == '\'' || is_digit(c) ||
        (c != ' ' && kDelimiters.find(c) != std::string_view::npos))
      result += c;
    if ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') result += static_cast<char>(c | 0x20);
  }
  return result;
}

/// The cells with the column's proper name, or else those with one of its other names.
std::vector<std::size_t> cells_naming(const Column& column, const std::vector<std::string>& cells) {
  std::vector<std::size_t> found;
  for (const std::string_view name : column.names) {
    const std::string wanted = folded_name(name);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (cells[i] == wanted) found.push_back(i);
    }
    if (!found.empty() && name == column.names.front()) break;
  }
  if (found.empty() && !column.rare_names.empty()) return cells_naming({column.rare_names}, cells);
  return found;
}

std::vector<std::string> folded_names(const std::vector<std::string_view>& cells) {
  std::vector<std::string> names(cells.size());
  std::transform(cells.begin(), cells.end(), names.begin(), folded_name);
  return names;
}

/// Whether one of the next `lines` names at least `wanted` columns, so that the line before them is
/// only a title. With `above_data`, a line of data ends the search. Nothing is consumed.
bool header_follows(TextInput& input, const std::vector<Column>& columns, std::size_t wanted,
                    std::size_t lines, bool above_data) {
  std::vector<std::string_view> cells;
  std::string storage;
  std::size_t start = 0;
  for (std::size_t i = 0; i < lines && wanted <= columns.size(); ++i) {
    const std::size_t end = input.line_end(start);
    for (const char delimiter : kDelimiters) {
      if (!split_cells(input.pending().substr(start, end - start), delimiter, cells, storage))
        continue;
      const std::vector<std::string> names = folded_names(cells);
      const auto named = static_cast<std::size_t>(std::ranges::count_if(
          columns, [&](const Column& column) { return !cells_naming(column, names).empty(); }));
      if (named >= wanted && (delimiter != ' ' || named == cells.size())) return true;
      const bool is_data = cells.size() >= wanted && !cells[0].starts_with('#') &&
                           std::ranges::any_of(cells, looks_numeric);
      if (above_data && is_data) return false;
    }
    if (end == input.pending().size()) break;
    start = end + 1;
  }
  return false;
}

/// What pandas and R call a column of line numbers.
bool is_index_name(const std::string& folded) {
  return folded.empty() || folded.starts_with("unnamed") || folded == "index" || folded == "x" ||
         folded == "1";
}

}  // namespace

bool Column::is_named(std::string_view cell) const {
  return !cells_naming(*this, {folded_name(cell)}).empty();
}

std::vector<std::size_t> Column::find_in(const std::vector<std::string>& cells) const {
  return cells_naming(*this, folded_names({cells.begin(), cells.end()}));
}

Column Column::required_if(bool needed) && {
  required = needed;
  return std::move(*this);
}

Column Column::unless(std::vector<std::string_view> others) && {
  substitutes = std::move(others);
  return std::move(*this);
}

Column Column::called(std::string_view name) && {
  std::iter_swap(names.begin(), std::ranges::find(names, name));
  return std::move(*this);
}

Column columns::state() {
  return {{"idstatefrom", "state", "idstate", "state_id", "s", "from", "state_from", "from_state",
           "source", "src", "source_state", "current_state"},
          true,
          Column::Holds::states,
          {"start.state", "state_index", "state_idx"}};
}

Column columns::action() {
  return {{"idaction", "action", "action_id", "a", "act"},
          true,
          Column::Holds::actions,
          {"action_index", "action_idx"}};
}

Column columns::next() {
  return {
      {"idstateto", "next",         "next_state",  "to",     "state_to",   "to_state", "successor",
       "target",    "target_state", "destination", "dest",   "dst",        "s'",       "state'",
       "s_prime",   "sp",           "s_next",      "next_s", "state_next", "new_state"},
      true,
      Column::Holds::states,
      {"end.state"}};
}

Column columns::probability() {
  return {{"probability", "prob", "p", "pr", "proba", "probabilities", "probs",
           "transition_probability", "transition_prob"}};
}

Column columns::choice() {
  Column column = action();
  column.names.insert(column.names.end(), {"policy", "pi"});
  column.rare_names.insert(column.rare_names.end(),
                           {"best_action", "optimal_action", "optimal_policy", "greedy_policy"});
  return column;
}

void TableReader::find_header() {
  const auto required = static_cast<std::size_t>(std::count_if(
      columns_.begin(), columns_.end(), [](const Column& column) { return column.required; }));
  std::size_t most_found = 0;
  std::size_t nearest_line = 0;
  std::string complaint;
  bool data_began = false;
  bool after_text = false;
  for (std::size_t lines = 0; lines < limits::kTitleLines && !data_began; ++lines) {
    const std::optional<std::string_view> taken = take_line(false);
    if (!taken) break;
    has_remarks_ = after_text;
    after_text = after_text || !trimmed(*taken).empty();
    const bool commented = taken->starts_with("# ");
    const std::string line(taken->substr(commented ? 2 : 0));  // as NumPy writes it
    for (const char delimiter : kDelimiters) {
      if (!split_cells(line, delimiter, cells_, unquoted_)) continue;
      const std::vector<std::string> names = folded_names(cells_);
      std::size_t found = 0;
      const Column* missing = nullptr;
      for (const Column& column : columns_) {
        const bool named = !cells_naming(column, names).empty();
        found += named ? 1 : 0;
        if (named || !column.required || missing != nullptr) continue;
        if (column.substitutes.empty() || cells_naming({column.substitutes}, names).empty()) {
          missing = &column;
        }
      }
      // Words of a title could pass for a header that blanks delimit, unless all name columns or
      // several columns are required. Such a line, or a comment, yields to a header below it, and
      // so does a title such as "Values" to a fuller one.
      const bool wordy = delimiter == ' ' && found < cells_.size();
      const bool prose = wordy && (required < 2 || line.find(':') != std::string::npos);
      if (found > 0 && missing == nullptr && !prose) {
        if ((commented || wordy) &&
            header_follows(input_, columns_, found, limits::kTitleLines, true))
          break;
        if (required == 0 && header_follows(input_, columns_, found + 1, kLinesAhead, false)) break;
        delimiter_ = delimiter;
        return adopt_header();
      }
      if (found > most_found && missing != nullptr) {
        most_found = found;
        nearest_line = line_;
        const std::string_view near = nearest_word(missing->names.front(), cells_);
        complaint = fmt::format("the header has no column '{}'", missing->names.front());
        if (missing->names.size() > 1) complaint += fmt::format(" (or '{}')", missing->names[1]);
        if (!near.empty()) complaint += fmt::format("; is {} misspelt?", cited(near));
        if (near.empty() && !missing->advice.empty())
          complaint += fmt::format("; {}", missing->advice);
      }
      // A title may be passed over, but a line of data must not be.
      data_began |= !commented && delimiter != ' ' &&
                    cells_.size() >= std::max<std::size_t>(required, 2) &&
                    std::all_of(cells_.end() - 2, cells_.end(), looks_numeric);
    }
  }
  if (most_found > 0) input_.fail(nearest_line, complaint);
  std::vector<std::string_view> names;
  for (const Column& column : columns_) {
    if (column.required || (required == 0 && names.size() < 3))
      names.push_back(column.names.front());
  }
  input_.fail(
      data_began ? line_ : 0,
      fmt::format("found no header; a table starts with a line such as {}", fmt::join(names, ",")));
}

void TableReader::adopt_header() {
  width_ = cells_.size();
  while (cells_.back().empty()) cells_.pop_back();
  header_.assign(cells_.begin(), cells_.end());
  const std::vector<std::string> names = folded_names(cells_);
  std::vector<bool> used(header_.size());
  for (std::size_t column = 0; column < columns_.size(); ++column) {
    const std::vector<std::size_t> found = cells_naming(columns_[column], names);
    if (found.size() > 1) {
      input_.fail(line_, fmt::format("the columns {} and {} both mean '{}'; remove or rename one",
                                     cited(header_[found[0]]), cited(header_[found[1]]),
                                     columns_[column].names.front()));
    }
    if (found.empty()) continue;
    place_[column] = found[0];
    used[found[0]] = true;
  }
  indexed_ = !used[0] && is_index_name(names[0]);
  for (std::size_t i = 0; i < header_.size(); ++i) {
    if (!used[i] && !(is_index_name(names[i]) && (i == 0 || names[i] != "x")))
      ignored_.push_back(header_[i]);
  }
  if (ignored_.empty()) return;
  notices_.push_back(
      fmt::format("{}: ignored the column{} {}", input_.name(), ignored_.size() > 1 ? "s" : "",
                  listed(ignored_.size(), [&](std::size_t i) { return cited(ignored_[i]); })));
}

/// "3,0" is an integer with a decimal comma, unless the table opens with an id such as "0,1": then
/// its states, or its actions, are pairs, as the cells of a grid are.
void TableReader::find_pairs() {
  constexpr std::size_t kBytesAhead = 1 << 16;
  while (input_.pending().size() < kBytesAhead && input_.more()) continue;
  const auto is_pair = [](std::string_view id) {
    const std::size_t comma = id.find(',');
    return comma != std::string_view::npos && plain_integer(id.substr(0, comma)) &&
           plain_integer(id.substr(comma + 1)).value_or(0) != 0 && !may_group_thousands(id, comma);
  };
  for (std::string_view text = input_.pending().substr(0, kBytesAhead); !text.empty();) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    if (line.starts_with('#') || !split_cells(line, delimiter_, cells_, unquoted_)) continue;
    for (std::size_t column = 0; column < columns_.size(); ++column) {
      const Column::Holds holds = columns_[column].holds;
      if (holds == Column::Holds::numbers || !has(column)) continue;
      const std::size_t at =
          *place_[column] + (cells_.size() > width_ && !cells_.back().empty() ? 1 : 0);
      if (at < cells_.size() && is_pair(cells_[at])) pairs_[static_cast<std::size_t>(holds)] = true;
    }
  }
}

}  // namespace rmdp
