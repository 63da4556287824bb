// An answer as PRISM prints one: a line `state=action` of a strategy, or
// `state:(variables)=number` of a vector. Nothing but the file's name and its entries tells the two
// apart.
#include <fmt/format.h>

#include <algorithm>

#include "rmdp/audit/answers/raw_answer.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/table/table_cells.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/ascii.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::auditing {
namespace assigned_answer {
namespace {

/// Empty unless every line is one, comments aside.
std::vector<Assignment> assignments_in(std::string_view text) {
  std::vector<Assignment> found;
  for (std::size_t number = 1; !text.empty(); ++number) {
    const std::string_view line = take_line(text);
    if (line.empty() || line.starts_with('#')) continue;
    const std::optional<Assignment> next = assignment_in(line, number);
    if (!next) return {};
    found.push_back(*next);
  }
  return found;
}

/// The state's actions that had this name in the model's file, where they are labelled by number.
std::vector<std::string> choices_called(const Model& model, Index state, std::string_view name) {
  const ModelData& data = ModelData::of(model);
  std::map<std::string, std::string_view> names;
  for (auto kept = std::ranges::lower_bound(data.notes.choice_names, state, {},
                                            &ReaderNotes::ChoiceName::state);
       kept != data.notes.choice_names.end() && kept->state == state; ++kept) {
    names[std::to_string(kept->choice)] = data.notes.choice_texts[kept->name];
  }
  std::vector<std::string> labels;
  for (Index a = 0; a < model.actions(state); ++a) {
    std::string label = to_string(model.action_label(state, a));
    if (plain_integer(label) && names[label] == name) labels.push_back(std::move(label));
  }
  return labels;
}

/// PRISM writes an action's name or its index, and nothing for an action without a name.
std::optional<std::string> label_of(const TextInput& input, const Model& model, Index state,
                                    const Assignment& line) {
  const auto label = [&](Index action) { return to_string(model.action_label(state, action)); };
  if (find_action(model, state, line.entry)) return std::string(line.entry);
  const std::optional<std::int64_t> index = plain_integer(line.entry);
  if (index && *index >= 0 && *index < model.actions(state) && !plain_integer(label(0))) {
    return label(static_cast<Index>(*index));
  }
  if (line.entry.empty() && model.actions(state) == 1) return label(0);
  const std::vector<std::string> called = choices_called(model, state, line.entry);
  if (called.size() > 1) {
    input.fail(
        line.line,
        fmt::format(
            "{} has {} choices called {}; export the strategy with PRISM's option type=indices",
            state_name(model, state), called.size(), cited(line.entry)));
  }
  if (!called.empty()) return called[0];
  return line.entry.empty() ? std::nullopt : std::optional(std::string(line.entry));
}

/// PRISM leaves states out by default, which is no fault of its solver.
void fill_gaps(const TextInput& input, const Model& model, const std::vector<bool>& seen,
               RawAnswer& answer) {
  for (Index s = 0; s < ModelData::of(model).own_states(); ++s) {
    if (seen[s]) continue;
    if (!answer.actions) {
      input.fail(0, fmt::format("no line gives a number for {}; PRISM's filter print omits zeros, "
                                "and printall does not",
                                state_name(model, s)));
    }
    if (model.actions(s) > 1) {
      input.fail(
          0, fmt::format(
                 "no line chooses an action for {}; export with PRISM's option reach=false, and "
                 "add a line for each state in which any action serves",
                 state_name(model, s)));
    }
    (*answer.actions)[s] = {to_string(model.action_label(s, 0))};
  }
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

/// Fills in the answer's actions if it has that list, and else its numbers. Marks the states named.
std::vector<bool> assign(const TextInput& input, const std::vector<Assignment>& lines,
                         const Reading& reading, RawAnswer& answer) {
  const Model& model = reading.model;
  const StateFinder finder(model);
  std::vector<bool> seen(model.states());
  NumberPool pool;
  for (const Assignment& line : lines) {
    const std::optional<Index> state = finder.find(line.state);
    if (!state) input.fail(line.line, finder.unknown(line.state));
    if (seen[*state]) input.fail(line.line, state_name(model, *state) + " is repeated");
    seen[*state] = true;
    if (answer.actions) {
      (*answer.actions)[*state] = {label_of(input, model, *state, line), line.line};
    } else if (std::optional<Entry> entry = number_in(line.entry, pool)) {
      answer.numbers[reading.unnamed][*state] = std::move(*entry);
    } else {
      input.fail(line.line, fmt::format("{} is not a number", cited(line.entry)));
    }
  }
  return seen;
}

}  // namespace
}  // namespace assigned_answer

std::optional<Assignment> assignment_in(std::string_view line, std::size_t number) {
  const std::size_t sign = line.rfind('=');
  if (sign == std::string_view::npos) return std::nullopt;
  const std::string_view left = trimmed(line.substr(0, sign));
  const std::string_view state = left.starts_with('(') ? left : left.substr(0, left.find(":("));
  if (state.empty() || (!state.starts_with('(') && !std::ranges::all_of(state, is_digit)))
    return std::nullopt;
  return Assignment{number, state, trimmed(line.substr(sign + 1)), state != left};
}

std::optional<RawAnswer> read_assigned_answer(const TextInput& input, std::string_view text,
                                              const Reading& reading) {
  using namespace assigned_answer;
  const std::vector<Assignment> lines = assignments_in(text);
  if (lines.empty()) return std::nullopt;
  const Model& model = reading.model;
  RawAnswer answer;
  if (holds_actions(input, lines, reading)) {
    answer.actions.emplace(model.states());
  } else {
    answer.numbers[reading.unnamed].assign(model.states(), kMissing);
  }
  fill_gaps(input, model, assign(input, lines, reading, answer), answer);
  return answer;
}

RawAnswer read_listed_vector(const TextInput& input, std::string_view text, std::size_t first_line,
                             Unlisted unlisted, const Reading& reading) {
  using namespace assigned_answer;
  std::vector<Assignment> lines;
  for (std::size_t number = first_line; !text.empty(); ++number) {
    const std::string_view line = take_line(text);
    if (line.empty()) continue;
    const std::optional<Assignment> next = assignment_in(line, number);
    if (!next) break;
    lines.push_back(*next);
  }
  if (lines.empty() && unlisted != Unlisted::zero)
    input.fail(first_line, "expected a line such as 0:(1)=0.5");
  RawAnswer answer;
  answer.numbers[reading.unnamed].assign(
      reading.model.states(), unlisted == Unlisted::zero ? Entry(Rational(0)) : Entry(kMissing));
  const std::vector<bool> seen = assign(input, lines, reading, answer);
  if (unlisted == Unlisted::not_claimed) keep_states(answer, seen, reading.model);
  return answer;
}

}  // namespace rmdp::auditing
