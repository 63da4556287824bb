// An answer as a table with a header, such as CRAAM's.
#include "rmdp/formats/answers/table_answer.hpp"

#include <fmt/format.h>

#include "rmdp/formats/labels.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::auditing {
namespace table_answer {
namespace {

/// Without a state column, an index that does not count upward must name the states.
class IndexColumn {
 public:
  void add(std::string_view text, std::size_t line) {
    const std::optional<std::int64_t> number = spelt_integer(text);
    counts_ = counts_ && number && (entries_.empty() || *number > last_);
    last_ = number.value_or(0);
    entries_.emplace_back(text, line);
  }

  void put_in_order(Cells& cells, const TextInput& input, const Model& model) const {
    if (counts_) return;
    const StateFinder finder(model);
    std::vector<std::optional<std::size_t>> row_of(model.states());
    for (std::size_t row = 0; row < entries_.size(); ++row) {
      const auto& [text, line] = entries_[row];
      const std::optional<Index> state = finder.find(text);
      if (!state) input.fail(line, "the index column: " + finder.unknown(text));
      if (row_of[*state]) input.fail(line, state_name(model, *state) + " is repeated");
      row_of[*state] = row;
    }
    const auto reorder = [&]<class T>(std::vector<T>& by_row, const T& absent) {
      std::vector<T> by_state;
      by_state.reserve(row_of.size());
      for (const auto& row : row_of) by_state.push_back(row ? by_row[*row] : absent);
      by_row = std::move(by_state);
    };
    for (auto& column : cells.numbers) reorder(column.second, Entry(kMissing));
    if (cells.actions) reorder(*cells.actions, std::optional<std::string>());
  }

 private:
  std::vector<std::pair<std::string, std::size_t>> entries_;  // with their lines
  bool counts_ = true;
  std::int64_t last_ = 0;
};

/// The same letters in another order, or with one lost or added, after the same first one.
bool is_slip(std::string a, std::string b) {
  if (a.size() > b.size()) std::swap(a, b);
  if (b.size() > a.size() + 1 || a[0] != b[0]) return false;
  std::ranges::sort(a);
  std::ranges::sort(b);
  return std::ranges::includes(b, a);
}

/// Without its numbers an answer could pass on its policy alone, so their misspelt name is refused.
void check_ignored(const TextInput& input, const TableReader& table, std::string_view wanted) {
  if (table.has(kValue) || table.has(kGain)) return;
  for (const std::string& name : table.ignored()) {
    if (!is_slip(lower_case(name), std::string(wanted))) continue;
    input.fail(table.line(),
               fmt::format("an answer has no column {}; did you mean '{}'?", cited(name), wanted));
  }
}

Cells read_table(TextInput& input, const Model& model, const Problem& problem,
                 std::vector<std::string>& notices) {
  TableReader table(input, answer_columns());
  check_ignored(input, table, name_of(main_part(problem)));
  const StateFinder finder(model);
  const std::size_t known = table.has(kState) ? model.states() : 0;
  Cells cells;
  for (const Place place : {kValue, kGain, kBias}) {
    if (table.has(place)) cells.numbers[place].assign(known, kMissing);
  }
  if (table.has(kAction)) cells.actions.emplace(known);
  std::vector<bool> seen(known);
  NumberPool pool;
  IndexColumn index;
  std::optional<bool> split;  // whether every line so far may have an unquoted decimal comma
  for (std::size_t row = 0; table.next(); ++row) {
    split = split.value_or(true) && std::ranges::any_of(cells.numbers, [&](const auto& column) {
              return table.may_split_number(column.first) &&
                     (!table.has(kState) || finder.find(table.index().value()));
            });
    std::size_t at = row;
    if (table.has(kState)) {
      const std::optional<Index> state = finder.take(table, kState, kAction, seen);
      if (!state) continue;
      at = *state;
    } else if (const std::optional<std::string_view> text = table.index()) {
      index.add(*text, table.line());
    }
    for (auto& [place, entries] : cells.numbers) {
      const std::optional<Flaw> flaw = flaw_spelt(table.cell(place));
      if (at == entries.size()) entries.emplace_back();
      entries[at] = flaw ? Entry(*flaw) : Entry(pool.exact(table.number(place, pool)));
    }
    if (!cells.actions) continue;
    if (at == cells.actions->size()) cells.actions->emplace_back();
    if (!table.cell(kAction).empty()) (*cells.actions)[at] = table.label(kAction);
  }
  if (split.value_or(false)) {
    input.fail(0,
               "each line has one cell more than the header, which may be a row name or come from "
               "a decimal comma; write decimal points, or leave out the row names");
  }
  index.put_in_order(cells, input, model);
  notices.insert(notices.end(), table.notices().begin(), table.notices().end());
  return cells;
}

/// A table is read twice, so all of it is decoded first.
std::string_view whole_text(TextInput& input) {
  std::size_t line_start = 0;
  for (std::size_t searched = 0; input.more(); searched = input.pending().size()) {
    const std::size_t end = input.pending().substr(searched).rfind('\n');
    if (end != std::string_view::npos) line_start = searched + end;
    if (input.pending().size() - line_start > limits::kToken) {
      input.fail(0, fmt::format("a line is past the limit of {} bytes", limits::kToken));
    }
  }
  return input.pending();
}

}  // namespace

std::vector<Column> answer_columns() {
  std::vector<Column> all = {columns::state().called("idstate"),
                             columns::choice(),
                             {{"value", "values", "v", "val", "value_function", "state_value"}},
                             {{"gain", "gains", "g", "rho", "average_reward"}},
                             {{"bias", "h", "relative_value"}}};
  for (Column& column : all) column.required = false;
  return all;
}

}  // namespace table_answer

std::string_view part_named(std::string_view name) {
  constexpr std::string_view kParts[] = {"", "policy", "value", "gain", "bias"};  // by Place
  const std::vector<Column> all = table_answer::answer_columns();
  const auto named = std::ranges::find_if(all, [&](const Column& c) { return c.is_named(name); });
  return named == all.end() ? "" : kParts[named - all.begin()];
}

Submission read_table_answer(TextInput& input, const Model& model, const Problem& problem,
                             std::vector<std::string>& notices) {
  using namespace table_answer;
  const auto note = [&](std::string_view text) {
    notices.push_back(fmt::format("{}: {}", input.name(), text));
  };
  const Place main = main_part(problem) == Part::value ? kValue : kGain;
  std::optional<Cells> bare = read_bare(input, whole_text(input), model, main, notices);
  Cells cells = bare ? std::move(*bare) : read_table(input, model, problem, notices);
  if (main == kGain && cells.numbers.contains(kValue) && !cells.numbers.contains(kGain)) {
    note("no discount is given, so its values are taken for gains");
    cells.numbers[kGain] = std::move(cells.numbers.extract(kValue).mapped());
  }
  Submission submission;
  for (auto& [place, entries] : cells.numbers) {
    const Part part = place == kValue ? Part::value : place == kGain ? Part::gain : Part::bias;
    if (belongs_to(part, problem)) {
      submit_numbers(submission, model, part, std::move(entries));
      continue;
    }
    const std::string why = fmt::format("the column '{}': {}", name_of(part), misplaced(problem));
    if (!cells.numbers.contains(main)) input.fail(0, why);
    note("ignored " + why);
  }
  if (cells.actions && problem.policy) note(kPolicyIgnored);
  if (cells.actions && !problem.policy) submit_actions(submission, model, *cells.actions);
  return submission;
}

}  // namespace rmdp::auditing
