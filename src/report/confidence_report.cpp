#include "report/confidence_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "report/layout/plot.hpp"
#include "report/learn_report.hpp"
#include "report/question_text.hpp"
#include "report/state_table.hpp"
#include "rmdp/formats/labels.hpp"
#include "rmdp/objective/posed_model.hpp"
#include "rmdp/support/state_set.hpp"
#include "rmdp/support/wording.hpp"

namespace rmdp::report {
namespace confidence_text {
namespace {

constexpr std::size_t kPlottedStates = 40;

std::string bound_text(const ValueBound& bound, Rounding outward) {
  return bound.infinite != 0 ? infinity_text(bound.infinite) : to_short(bound.value, 6, outward);
}

/// In the initial states, or else in the first in which a run goes on.
std::string answer(const Model& model, const std::vector<Index>& live, const StateBounds& bounds) {
  const auto between = [&](const std::vector<Index>& states) {
    const auto lower = [&](Index s) -> const ValueBound& { return bounds.lower[s]; };
    const auto upper = [&](Index s) -> const ValueBound& { return bounds.upper[s]; };
    return fmt::format("{} to {}",
                       bound_text(lower(std::ranges::min(states, {}, lower)), Rounding::down),
                       bound_text(upper(std::ranges::max(states, {}, upper)), Rounding::up));
  };
  const std::vector<Index> initial = initial_states(model);
  if (initial.size() > 1)
    return fmt::format("{} in each of the {} initial states", between(initial), initial.size());
  if (!initial.empty())
    return fmt::format("{} in {}, the initial state", between(initial),
                       state_name(model, initial[0]));
  std::vector<Index> all(model.states());
  std::iota(all.begin(), all.end(), Index{0});
  const Index first = live.empty() ? 0 : live[0];
  const std::string own = between({first});
  if (own == between(all)) return own + " in every state";
  return fmt::format("{} in {}; the table has the others", own, state_name(model, first));
}

Handout::Figure figure(const Model& model, const LearnerRun& run,
                       const std::vector<StateLine>& lines, const std::vector<Index>& live) {
  const StateBounds& bounds = run.confidence.value().bounds;
  CategoryPlot plot{.axis = {std::string(Objective(run.problem).quantity())}};
  for (const auto& [s, name] : lines) {
    if (plot.categories.size() == kPlottedStates) break;
    if (!std::ranges::binary_search(live, s)) continue;
    const auto at = [](const ValueBound& bound) {
      return bound.infinite != 0 ? bound.infinite * HUGE_VAL : to_double(bound.value);
    };
    plot.categories.push_back(
        {.label = plot_label(name),
         .value = at(bounds.cautious(run.problem)[s]),
         .group = plot_label(choice_name(model, run.policy, s)),
         .note = fmt::format("{} to {}", bound_text(bounds.lower[s], Rounding::down),
                             bound_text(bounds.upper[s], Rounding::up)),
         .low = at(bounds.lower[s]),
         .high = at(bounds.upper[s])});
  }
  plot.width = 760;
  return {
      to_svg(plot),
      fmt::format(
          "The bounds in {}. The dot is the bound that vouches for the policy, and its colour is "
          "the policy's action. An infinite bound has no bar.",
          live.size() > kPlottedStates ? fmt::format("the first {} states", kPlottedStates)
                                       : "each state")};
}

}  // namespace
}  // namespace confidence_text

Handout confidence_report(const Model& model, const LearnerRun& run, const SetNames& names,
                          Length length) {
  using namespace confidence_text;
  const Confidence& found = run.confidence.value();
  const std::string quantity(Objective(run.problem).quantity());
  const std::vector<Index> live = live_states(model, run.problem);
  Handout report{question_text(model, run.problem, names) + ", learned from samples"};
  report.lead = {
      {quantity, answer(model, live, found.bounds) +
                     (found.vacuous ? "; the bound on the policy says nothing" : "")},
      {"confidence",
       fmt::format("with probability 1 − {}, every state's bounds hold the policy's true {}{}",
                   found.delta, quantity, run.problem.policy ? "" : " and the optimal one")}};
  add_regret(run, report.lead);
  report.setting = fmt::format("{}, {}", model_text(model), samples_text(run));

  Handout::Table table{"The policy and its bounds",
                       {{"state", "action", "lower bound", "upper bound"}},
                       "llrr",
                       states_left_out(model, length)};
  const std::vector<StateLine> lines = state_lines(model, length);
  for (const auto& [s, name] : lines) {
    table.rows.push_back({name, choice_name(model, run.policy, s),
                          bound_text(found.bounds.lower[s], Rounding::down),
                          bound_text(found.bounds.upper[s], Rounding::up)});
  }
  report.tables.push_back(std::move(table));
  if (const std::size_t changes = run.policy.changes().size(); changes > 0) {
    Handout::Rows rows = changes_table(model, run.policy);
    rows.resize(1 + rows_shown(changes, length));
    report.tables.push_back(
        {"The policy depends on the step. Above is step 0, and these changes follow",
         std::move(rows), "r", left_out(changes, "changes", length)});
  }
  report.figures = {figure(model, run, lines, live)};
  return report;
}

}  // namespace rmdp::report
