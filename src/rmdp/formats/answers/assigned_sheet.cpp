// A sheet as PRISM prints one: a line `state=action` of a strategy, or `state:(variables)=number`
// of a vector. Nothing but the file's name and its entries tells the two apart.
#include <fmt/format.h>

#include <algorithm>

#include "rmdp/error.hpp"
#include "rmdp/formats/answers/sheet.hpp"
#include "rmdp/formats/table/table_cells.hpp"
#include "rmdp/support/ascii.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::auditing {
namespace assigned_sheet {
namespace {

struct Assignment {
  std::size_t line = 0;
  std::string_view state;
  std::string_view entry;
  bool has_variables = false;
};

/// Empty unless every line is one, comments aside.
std::vector<Assignment> assignments_in(std::string_view text) {
  std::vector<Assignment> found;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view whole = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(whole.size() + 1, text.size()));
    const std::string_view line = trimmed(whole);
    if (line.empty() || line.starts_with('#')) continue;
    const std::size_t sign = line.rfind('=');
    if (sign == std::string_view::npos) return {};
    const std::string_view left = trimmed(line.substr(0, sign));
    const std::string_view state = left.starts_with('(') ? left : left.substr(0, left.find(":("));
    if (state.empty() || (!state.starts_with('(') && !std::ranges::all_of(state, is_digit)))
      return {};
    found.push_back({number, state, trimmed(line.substr(sign + 1)), state != left});
  }
  return found;
}

/// PRISM writes an action's name or its index, and nothing for an action without a name.
std::optional<std::string> label_of(const Model& model, Index state, std::string_view entry) {
  const auto label = [&](Index action) { return to_string(model.action_label(state, action)); };
  if (find_action(model, state, entry)) return std::string(entry);
  const std::optional<std::int64_t> index = plain_integer(entry);
  if (index && *index >= 0 && *index < model.actions(state) && !plain_integer(label(0))) {
    return label(static_cast<Index>(*index));
  }
  // The model keeps no names in a state where one is missing, so any may be the only action's.
  if (!index && model.actions(state) == 1 && (entry.empty() || label(0) == "0")) return label(0);
  return entry.empty() ? std::nullopt : std::optional(std::string(entry));
}

std::optional<Entry> number_in(std::string_view text, NumberPool& pool) try {
  const std::optional<Flaw> flaw = flaw_spelt(text);
  return flaw ? Entry(*flaw) : Entry(pool.exact(pool.parse(text)));
} catch (const InputError&) {
  return std::nullopt;
}

bool holds_actions(const TextInput& input, const std::vector<Assignment>& lines,
                   const Reading& reading) {
  if (reading.policy_only() || input.file().extension() == ".strat") return true;
  NumberPool pool;
  if (lines[0].has_variables) return false;
  for (const Assignment& line : lines) {
    if (line.entry.empty() || !number_in(line.entry, pool)) return true;
  }
  if (!std::ranges::all_of(
          lines, [](const Assignment& line) { return plain_integer(line.entry).has_value(); }))
    return false;
  input.fail(lines[0].line,
             "these may be actions or values; call a strategy's file .strat, or write the values "
             "with decimal points");
}

}  // namespace
}  // namespace assigned_sheet

std::optional<Sheet> read_assigned_sheet(const TextInput& input, std::string_view text,
                                         const Reading& reading) {
  using namespace assigned_sheet;
  const std::vector<Assignment> lines = assignments_in(text);
  if (lines.empty()) return std::nullopt;
  const Model& model = reading.model;
  Sheet sheet;
  if (holds_actions(input, lines, reading)) {
    // A strategy leaves out the states in which there is nothing to choose.
    sheet.actions.emplace();
    for (Index s = 0; s < model.states(); ++s) sheet.actions->push_back({label_of(model, s, "")});
  } else {
    sheet.numbers[reading.unnamed].assign(model.states(), kMissing);
  }
  const StateFinder finder(model);
  std::vector<bool> seen(model.states());
  NumberPool pool;
  for (const Assignment& line : lines) {
    const std::optional<Index> state = finder.find(line.state);
    if (!state) {
      input.fail(line.line, line.state.starts_with('(')
                                ? "a state is given by its variables, which are not read; export "
                                  "with PRISM's option states=false"
                                : finder.unknown(line.state));
    }
    if (seen[*state]) input.fail(line.line, state_name(model, *state) + " is repeated");
    seen[*state] = true;
    if (sheet.actions) {
      (*sheet.actions)[*state] = {label_of(model, *state, line.entry), line.line};
    } else if (std::optional<Entry> entry = number_in(line.entry, pool)) {
      sheet.numbers[reading.unnamed][*state] = std::move(*entry);
    } else {
      input.fail(line.line, fmt::format("{} is not a number", cited(line.entry)));
    }
  }
  return sheet;
}

}  // namespace rmdp::auditing
