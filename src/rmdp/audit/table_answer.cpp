// An answer as a table with a header, such as CRAAM's, or as bare numbers: one a line, or all on
// one line. Bare numbers have no header to settle what a comma means, so they are read apart.
#include <fmt/format.h>

#include <map>
#include <span>

#include "rmdp/audit/answer_reader.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/formats/table_cells.hpp"
#include "rmdp/formats/table_reader.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::auditing {
namespace table_answer {
namespace {

enum Place : std::size_t { kState, kAction, kValue, kGain, kBias, kPlaces };
constexpr std::size_t kTitleLines = 100;

std::vector<Column> answer_columns() {
  std::vector<Column> all = {columns::state(),
                             columns::action(),
                             {{"value", "values", "v", "val", "value_function", "state_value"}},
                             {{"gain", "gains", "g", "rho", "average_reward"}},
                             {{"bias", "h", "relative_value"}}};
  std::iter_swap(all[kState].names.begin(), std::ranges::find(all[kState].names, "idstate"));
  all[kAction].names.insert(all[kAction].names.end(), {"policy", "pi"});
  for (Column& column : all) column.required = false;
  return all;
}

/// What the columns held, by state.
struct Cells {
  std::map<std::size_t, std::vector<Entry>> numbers;
  std::optional<std::vector<std::optional<std::string>>> actions;
};

/// CRAAM adds a state without actions for each id that the model skips, such as 0.
bool is_filler(TableReader& table) { return table.has(kAction) && table.cell(kAction) == "-1"; }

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

Cells read_table(TextInput& input, const Model& model, std::vector<std::string>& notices) {
  TableReader table(input, answer_columns());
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
  for (std::size_t row = 0; table.next(); ++row) {
    std::size_t at = row;
    if (table.has(kState)) {
      const std::string_view id = table.id(kState);
      const std::optional<Index> state = finder.find(id);
      if (!state && is_filler(table)) continue;
      if (!state) table.fail(kState, finder.unknown(id));
      if (seen[*state]) table.fail(kState, state_name(model, *state) + " is repeated");
      seen[at = *state] = true;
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
    if (!table.cell(kAction).empty()) (*cells.actions)[at] = table.id(kAction);
  }
  index.put_in_order(cells, input, model);
  notices.insert(notices.end(), table.notices().begin(), table.notices().end());
  return cells;
}

struct Line {
  std::size_t number = 0;
  std::string_view text;
  /// Without quotes, and without the empty cells that a spreadsheet leaves after it.
  std::string_view bare;
};

/// Those that are not empty.
std::vector<Line> lines_of(std::string_view text) {
  std::vector<Line> lines;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    std::string_view bare = trimmed(line.substr(0, line.find_last_not_of(",; \t") + 1));
    if (bare.size() > 1 && bare[0] == '"' && bare.find('"', 1) == bare.size() - 1) {
      bare = trimmed(bare.substr(1, bare.size() - 2));
    }
    if (!bare.empty()) lines.push_back({number, line, bare});
  }
  return lines;
}

/// A comma is a decimal mark here. The pool keeps the count of long numbers.
std::optional<Entry> entry_spelt(std::string_view cell, NumberPool& pool, const TextInput& input) {
  if (const std::optional<Flaw> flaw = flaw_spelt(cell)) return *flaw;
  constexpr std::string_view kMinusSign = "\u2212";
  std::string text(cell);
  if (text.starts_with(kMinusSign)) text.replace(0, kMinusSign.size(), "-");
  std::ranges::replace(text, ',', '.');
  try {
    return pool.exact(pool.parse(text));
  } catch (const InputError& error) {
    // A number past a limit must not pass for a title.
    if (std::string_view(error.what()).find("the limit of") != std::string_view::npos) {
      input.fail(0, error.what());
    }
    return std::nullopt;
  }
}

/// Several numbers on one line, with one kind of delimiter.
std::optional<std::vector<Entry>> row_of_numbers(std::string_view line, NumberPool& pool,
                                                 const TextInput& input) {
  std::vector<std::string_view> cells;
  std::string storage;
  for (const char delimiter : {';', ' ', ','}) {
    if (delimiter == ' ' && line.find(", ") != std::string_view::npos) continue;
    if (!split_cells(line, delimiter, cells, storage) || cells.size() < 2) continue;
    std::vector<Entry> entries;
    for (const std::string_view cell : cells) {
      if (std::optional<Entry> entry = entry_spelt(cell, pool, input))
        entries.push_back(std::move(*entry));
    }
    if (entries.size() == cells.size()) return entries;
  }
  return std::nullopt;
}

/// Commas are decimal marks only if they cannot all be thousands separators, nor all follow a count
/// of the states, and no number has a point.
void check_commas(const TextInput& input, std::span<const Line> lines, const Model& model) {
  const Line* first = nullptr;
  bool points = false;
  bool thousands = true;
  bool from_zero = lines.size() > 1;
  bool from_one = lines.size() > 1;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const std::string_view text = lines[i].bare;
    const std::size_t comma = text.find(',');
    points = points || text.find('.') != std::string_view::npos;
    from_zero = from_zero && text.starts_with(fmt::format("{},", i));
    from_one = from_one && text.starts_with(fmt::format("{},", i + 1));
    if (comma == std::string_view::npos) continue;
    if (first == nullptr) first = &lines[i];
    thousands = thousands && may_group_thousands(text, comma);
  }
  const bool pair = lines.size() == 1 && model.states() == 2;
  if (first == nullptr || !(points || thousands || from_zero || from_one || pair)) return;
  input.fail(first->number,
             fmt::format("the comma in {} may mark decimals, thousands or a second cell; write "
                         "decimal points, or add a header such as state,value",
                         cited(first->bare)));
}

/// The columns that these lines name, if they hold a header.
std::vector<Place> named_in(std::string_view text) {
  std::vector<Place> named;
  try {
    TextInput input("", text);
    const TableReader table(input, answer_columns());
    for (const Place place : {kState, kAction, kValue, kGain, kBias}) {
      if (table.has(place)) named.push_back(place);
    }
  } catch (const InputError&) {
    named.clear();
  }
  return named;
}

/// Empty if the text is a table.
std::optional<Cells> read_bare(const TextInput& input, std::string_view text, const Model& model,
                               Place unnamed, std::vector<std::string>& notices) {
  std::vector<Line> lines = lines_of(text);
  Cells cells;
  NumberPool pool;
  if (lines.size() == 1 && !entry_spelt(lines[0].bare, pool, input)) {
    std::optional<std::vector<Entry>> row = row_of_numbers(lines[0].bare, pool, input);
    if (!row) return std::nullopt;
    cells.numbers[unnamed] = std::move(*row);
    return cells;
  }
  std::size_t titles = 0;
  while (titles < lines.size() && !entry_spelt(lines[titles].bare, pool, input)) {
    if (lines[titles].bare.starts_with('{')) {
      input.fail(lines[0].number, fmt::format("{} stands before JSON, which must stand alone",
                                              cited(lines[0].bare)));
    }
    if (++titles > kTitleLines) return std::nullopt;
  }
  if (titles == lines.size()) return std::nullopt;
  const auto above = static_cast<std::size_t>(lines[titles].text.data() - text.data());
  const std::vector<Place> named = named_in(text.substr(0, above));
  if (named.size() > 1 || (!named.empty() && lines[titles].bare.find(',') != std::string::npos &&
                           lines[titles - 1].bare.find(',') != std::string::npos)) {
    return std::nullopt;
  }
  if (titles > 0 && named.empty() && !lines[0].bare.starts_with('#')) {
    notices.push_back(fmt::format("{}: took {} for a title", input.name(), cited(lines[0].bare)));
  }
  // Below a header nothing is a title.
  while (!named.empty() && titles > 1 && named_in(lines[titles - 1].text).empty()) --titles;
  lines.erase(lines.begin(), lines.begin() + static_cast<std::ptrdiff_t>(titles));
  std::erase_if(lines,
                [](const Line& line) { return line.bare[0] == '#' && !flaw_spelt(line.bare); });
  const Place place = named.empty() ? unnamed : named[0];
  if (place == kAction || place == kState) return std::nullopt;
  check_commas(input, lines, model);
  for (const Line& line : lines) {
    std::optional<Entry> entry = entry_spelt(line.bare, pool, input);
    if (!entry) input.fail(line.number, fmt::format("{} is not a number", cited(line.bare)));
    cells.numbers[place].push_back(std::move(*entry));
  }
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
}  // namespace table_answer

std::string_view part_named(std::string_view name) {
  constexpr std::string_view kParts[] = {"", "policy", "value", "gain", "bias"};  // by Place
  const std::vector<table_answer::Place> named = table_answer::named_in(name);
  return named.size() == 1 ? kParts[named[0]] : "";
}

Submission read_table_answer(TextInput& input, const Model& model, const Problem& problem,
                             std::vector<std::string>& notices) {
  using namespace table_answer;
  const auto note = [&](std::string_view text) {
    notices.push_back(fmt::format("{}: {}", input.name(), text));
  };
  const Place main = problem.discount ? kValue : kGain;
  std::optional<Cells> bare = read_bare(input, whole_text(input), model, main, notices);
  Cells cells = bare ? std::move(*bare) : read_table(input, model, notices);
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
