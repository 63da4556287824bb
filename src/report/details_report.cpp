#include "report/details_report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/layout/columns.hpp"
#include "report/shown_values.hpp"
#include "report/state_table.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp::report {
namespace details_text {
namespace {

constexpr std::size_t kBriefRow = 6;  // successors

std::string row_text(const Model& model, const std::vector<Successor>& row, Length length) {
  const std::size_t shown = length == Length::whole ? row.size() : std::min(row.size(), kBriefRow);
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < shown; ++i) {
    parts.push_back(fmt::format("{}: {}", to_string(model.state_label(row[i].state)),
                                to_short(row[i].probability)));
  }
  if (shown < row.size()) parts.push_back(fmt::format("{} more under --long", row.size() - shown));
  return fmt::format("{}", fmt::join(parts, ", "));
}

}  // namespace
}  // namespace details_text

std::string details_report(const Model& model, const Result& result, const Details& details,
                           unsigned places, Length length) {
  const bool exact = result.arithmetic == Arithmetic::exact && details.q_error_bound == 0;
  const bool has_q = !details.q.empty();
  ProvedDigits digits(std::max(result.places, 1U), false, details.q_error_bound);
  const auto q_text = [&](const ActionValue& q) -> std::string {
    if (!q.known) return "not known";
    if (q.infinite != 0) return infinity_text(q.infinite);
    return exact ? rounded_exact(q.value, places, result.problem.relative)
                 : digits.between(q.value, q.value);
  };
  Columns table;
  const auto add = [&](std::array<std::string, 5> cells) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (i != 2 || has_q) table.add(std::move(cells[i]));
    }
    table.end_row();
  };
  add({"state", "action", "Q-value", "optimal", "nature's row"});
  for (const auto& [s, name] : state_lines(model, length)) {
    const std::vector<Index>& optimal = details.optimal_actions[s];
    const char* const mark = exact || optimal.size() == 1 ? "yes" : "maybe";
    for (Index a = 0; a < model.actions(s); ++a) {
      add({a == 0 ? name : "", action_name(model, s, a), has_q ? q_text(details.q[s][a]) : "",
           std::ranges::binary_search(optimal, a) ? mark : "no",
           details_text::row_text(model, details.worst_rows[s][a], length)});
    }
  }
  std::string text = "\n";
  table.append_to(text, "");
  text += states_left_out(model, length);
  if (has_q && !exact) {
    text += fmt::format("Every Q-value is within {} of the truth, proved.\n",
                        to_short(details.q_error_bound, 6, Rounding::up));
  }
  if (result.problem.policy)
    text += "Each action is taken once, and the given policy is followed after it.\n";
  return text;
}

}  // namespace rmdp::report
