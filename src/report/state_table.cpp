#include "report/state_table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rmdp/model/data.hpp"
#include "rmdp/support/state_set.hpp"

namespace rmdp::report {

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

std::string states_left_out(const Model& model, Length length) {
  const std::size_t rest = model.states() - rows_shown(model.states(), length);
  return rest == 0 ? "" : fmt::format("… and {} more states; --long prints them all\n", rest);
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

}  // namespace rmdp::report
