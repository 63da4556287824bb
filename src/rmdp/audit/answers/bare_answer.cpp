// An answer as bare entries: one a line, or all on one line. They have no header to settle what
// a comma means, so they are read apart from tables.
#include <fmt/format.h>

#include <span>

#include "rmdp/audit/answers/raw_answer.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/table/table_cells.hpp"
#include "rmdp/support/ascii.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::auditing {
namespace bare_answer {
namespace {

struct Line {
  std::size_t number = 0;
  std::string_view text;
  /// Without quotes, and without the empty cells that a spreadsheet leaves after it.
  std::string_view bare;
};

/// Those that are not empty. With `gaps`, also "", which pandas writes for a NaN in a lone column.
std::vector<Line> lines_of(std::string_view text, bool gaps = false) {
  std::vector<Line> lines;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    std::string_view bare = trimmed(line.substr(0, line.find_last_not_of(",; \t") + 1));
    if (bare.size() > 1 && bare[0] == '"' && bare.find('"', 1) == bare.size() - 1) {
      bare = trimmed(bare.substr(1, bare.size() - 2));
    }
    if (!bare.empty() || (gaps && line == R"("")")) lines.push_back({number, line, bare});
  }
  return lines;
}

/// Empty cells are entries if they make up the number of states, and else only empty rows.
void restore_gaps(std::vector<Line>& lines, std::string_view text, const Model& model) {
  std::vector<Line> gaps = lines_of(text, true);
  std::erase_if(gaps, [](const Line& line) { return !line.bare.empty(); });
  if (lines.size() + gaps.size() != model.states()) return;
  lines.insert(lines.end(), gaps.begin(), gaps.end());
  std::ranges::sort(lines, {}, &Line::number);
}

/// A comma is a decimal mark here. The pool keeps the count of long numbers.
std::optional<Entry> entry_spelt(std::string_view cell, NumberPool& pool, const TextInput& input) {
  if (const std::optional<Flaw> flaw = flaw_spelt(cell)) return *flaw;
  try {
    return pool.exact(pool.parse(plain_number(cell)));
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

/// One action a line or all on one line, with no header. Unless all are numbers, the first
/// must be an action of the first state, or it could be a title or a header.
std::optional<RawAnswer> bare_actions(std::string_view text, const Model& model) {
  std::vector<Line> lines = lines_of(text);
  std::erase_if(lines, [](const Line& line) { return line.text.starts_with("# "); });
  RawAnswer answer;
  std::vector<RawAnswer::Action>& actions = answer.actions.emplace();
  std::vector<std::string_view> cells;
  std::string storage;
  for (const char delimiter : {',', ';', ' '}) {
    if (lines.size() != 1 || model.states() == 1 || cells.size() > 1) break;
    if (!split_cells(lines[0].bare, delimiter, cells, storage)) cells.clear();
  }
  for (const std::string_view cell : cells) actions.push_back({std::string(cell), lines[0].number});
  for (std::size_t i = 0; i < lines.size() && cells.empty(); ++i) {
    actions.push_back({std::string(lines[i].bare), lines[i].number});
  }
  const auto is_number = [](const RawAnswer::Action& action) {
    return spelt_integer(*action.label).has_value();
  };
  if (actions.empty()) return std::nullopt;
  const bool opens_with_action = find_action(model, 0, *actions[0].label).has_value();
  const bool fits = actions.size() <= model.states() || named_in(lines[0].text).empty();
  return std::ranges::all_of(actions, is_number) || (opens_with_action && fits)
             ? std::optional(answer)
             : std::nullopt;
}

}  // namespace
}  // namespace bare_answer

std::optional<RawAnswer> read_bare_answer(const TextInput& input, std::string_view text,
                                          const Reading& reading) {
  using namespace bare_answer;
  const Model& model = reading.model;
  if (reading.policy_only()) return bare_actions(text, model);
  std::vector<Line> lines = lines_of(text);
  RawAnswer answer;
  NumberPool pool;
  if (lines.size() == 1 && !entry_spelt(lines[0].bare, pool, input)) {
    std::optional<std::vector<Entry>> row = row_of_numbers(lines[0].bare, pool, input);
    if (!row) return std::nullopt;
    answer.numbers[reading.unnamed] = std::move(*row);
    return answer;
  }
  std::size_t titles = 0;
  while (titles < lines.size() && !entry_spelt(lines[titles].bare, pool, input)) {
    if (const std::string_view line = lines[titles].bare;
        line.starts_with('{') || line.starts_with("[{") || line == "[") {
      input.fail(lines[0].number, fmt::format("{} stands before JSON, which must stand alone",
                                              cited(lines[0].bare)));
    }
    if (++titles > limits::kTitleLines) return std::nullopt;
  }
  if (titles == lines.size()) return bare_actions(text, model);
  const auto above = static_cast<std::size_t>(lines[titles].text.data() - text.data());
  const std::vector<Place> named = named_in(text.substr(0, above));
  if (named.size() > 1 || (!named.empty() && lines[titles].bare.find(',') != std::string::npos &&
                           lines[titles - 1].bare.find(',') != std::string::npos)) {
    return std::nullopt;
  }
  if (titles > 0 && named.empty() && !lines[0].bare.starts_with('#')) {
    reading.notices.push_back(
        fmt::format("{}: took {} for a title", input.name(), cited(lines[0].bare)));
  }
  // Below a header nothing is a title.
  while (!named.empty() && titles > 1 && named_in(lines[titles - 1].text).empty()) --titles;
  // Or a lone gain would stand for states whose own could not be read.
  if (titles > 0 && titles + 1 == lines.size() && model.states() > 1 &&
      lines[titles - 1].bare.find_first_not_of("0123456789+-.()eEij") == std::string_view::npos &&
      std::ranges::any_of(lines[titles - 1].bare, is_digit)) {
    --titles;
  }
  lines.erase(lines.begin(), lines.begin() + static_cast<std::ptrdiff_t>(titles));
  std::erase_if(lines,
                [](const Line& line) { return line.bare[0] == '#' && !flaw_spelt(line.bare); });
  const Place place = named.empty() ? reading.unnamed : named[0];
  if (place == kAction || place == kState) return std::nullopt;
  if (lines.size() < model.states()) restore_gaps(lines, text, model);
  if (lines.size() == model.states() + 1 && titles == 0 && lines[0].bare == "0") {
    input.fail(lines[0].number,
               "there is one number too many, and this 0 may be the header that pandas gives a "
               "column without a name; call the column 'value'");
  }
  check_commas(input, lines, model);
  for (const Line& line : lines) {
    std::optional<Entry> entry = entry_spelt(line.bare, pool, input);
    if (!entry) input.fail(line.number, fmt::format("{} is not a number", cited(line.bare)));
    answer.numbers[place].push_back(std::move(*entry));
  }
  return answer;
}

}  // namespace rmdp::auditing
