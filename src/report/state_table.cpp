#include "report/state_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/layout/columns.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/state_set.hpp"

namespace rmdp::report {
namespace state_tables {
namespace {

std::string change_name(const Model& model, const Policy::Change& change) {
  if (change.mix.empty()) return action_name(model, change.state, change.action);
  std::vector<std::string> parts(change.mix.size());
  std::ranges::transform(change.mix, parts.begin(), [&](const Policy::Choice& choice) {
    return action_name(model, change.state, choice.action) + ": " + to_fraction(choice.probability);
  });
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace
}  // namespace state_tables

std::vector<StateLine> state_lines(const Model& model, Length length) {
  const std::size_t count = rows_shown(model.states(), length);
  const std::vector<Index> initial = initial_states(model);
  std::vector<StateLine> lines;
  lines.reserve(count);
  for (const Index s : initial) {
    if (lines.size() < count) lines.push_back({s, to_string(model.state_label(s)) + " (init)"});
  }
  for (Index s = 0; lines.size() < count; ++s) {
    if (std::ranges::binary_search(initial, s)) continue;
    lines.push_back({s, to_string(model.state_label(s))});
  }
  return lines;
}

std::string left_out(std::size_t rows, std::string_view nouns, Length length) {
  const std::size_t rest = rows - rows_shown(rows, length);
  return rest == 0 ? "" : fmt::format("… and {} more {}; --long prints them all\n", rest, nouns);
}

std::string states_left_out(const Model& model, Length length) {
  return left_out(model.states(), "states", length);
}

std::string action_name(const Model& model, Index state, Index action) {
  const ModelData& data = ModelData::of(model);
  if (std::ranges::binary_search(data.terminal_rows, data.first_row[state])) return "(none)";
  return to_string(model.action_label(state, action));
}

std::string choice_name(const Model& model, const Policy& policy, Index state) {
  if (policy.is_deterministic()) return action_name(model, state, policy.actions()[state]);
  std::vector<std::string> parts;
  for (const auto& [action, probability] : policy.choices(state)) {
    if (probability == 1) return action_name(model, state, action);
    parts.push_back(
        fmt::format("{}: {}", action_name(model, state, action), to_fraction(probability)));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

std::vector<std::vector<std::string>> changes_table(const Model& model, const Policy& policy) {
  std::vector<std::vector<std::string>> rows = {{"from step", "state", "action"}};
  for (const Policy::Change& change : policy.changes()) {
    rows.push_back({std::to_string(change.step), to_string(model.state_label(change.state)),
                    state_tables::change_name(model, change)});
  }
  return rows;
}

std::string changes_text(const Model& model, const Policy& policy, Length length) {
  const std::size_t changes = policy.changes().size();
  if (changes == 0) return "";
  return fmt::format(
      "\nThe policy depends on the step: the actions above are those of step 0, and {}{}",
      changes == 1 ? "1 change follows" : fmt::format("{} changes follow", changes),
      length == Length::whole ? "\n" + columns(changes_table(model, policy), "r")
                              : "; --long lists each\n");
}

}  // namespace rmdp::report
