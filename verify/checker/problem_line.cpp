// Words a problem, so that a true answer to another question is not taken for the one wanted. Every
// key that is not at its default shows, except the given policy, which the next line names. Nothing
// here decides anything.
#include "problem_line.hpp"

#include <cstddef>
#include <vector>

#include "messages.hpp"
#include "objective.hpp"

namespace verify {
namespace {

std::string count_of(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string quantity_asked(const FlatModel& model, const Problem& problem) {
  switch (objective_of(problem)) {
    case Objective::discounted:
      return "at discount " + shown(*problem.discount);
    case Objective::average:
      return "the long-run average";
    case Objective::reach:
      return "the chance of reaching " + state_set(model, *problem.reach);
    case Objective::total:
      break;
  }
  return "the total reward";
}

std::string goal_words(const FlatModel& model, const Problem& problem) {
  std::string goal =
      (problem.minimize ? "minimise " : "maximise ") + quantity_asked(model, problem);
  if (!problem.avoid.empty()) goal += ", avoiding " + state_set(model, problem.avoid);
  if (!problem.until.empty()) goal += ", stopping in " + state_set(model, problem.until);
  return goal;
}

std::string support_words(const FlatModel& model, const Problem& problem) {
  const bool full = problem.support.value_or(model.support) == Support::full;
  return std::string(full ? "full support" : "nominal support") +
         (problem.support ? " (override)" : "");
}

/// The radii of the file's balls, so that a model without any is not taken for a robust one.
std::string radius_range(const FlatModel& model) {
  Number least = nullptr;
  Number greatest = nullptr;
  for (const std::span<FlatRow> rows : model.rows) {
    for (const FlatRow& row : rows) {
      if (row.idle || has_intervals(row)) continue;
      if (!least || *row.radius < *least) least = row.radius;
      if (!greatest || *row.radius > *greatest) greatest = row.radius;
    }
  }
  if (!least || !greatest) return "all 0";
  if (*least == *greatest) return "all " + shown(*least);
  return "from " + shown(*least) + " to " + shown(*greatest);
}

std::string set_words(const FlatModel& model, const Problem& problem) {
  std::string words = problem.radius ? "radius " + shown(*problem.radius) + " (override)"
                                     : "the model's radii (" + radius_range(model) + ")";
  std::size_t interval_rows = 0;
  for (const std::span<FlatRow> rows : model.rows) {
    for (const FlatRow& row : rows) interval_rows += has_intervals(row) ? 1 : 0;
  }
  if (interval_rows > 0) words += "; intervals in " + count_of(interval_rows, "row");
  if (problem.widen) words += "; probabilities widened by " + shown(*problem.widen);
  return words;
}

}  // namespace

std::string problem_line(const FlatModel& model, const Problem& problem) {
  return "Problem: " + count_of(model.rows.size(), "state") + "; " + goal_words(model, problem) +
         "; " + support_words(model, problem) + "; " + set_words(model, problem) +
         (problem.nature_helps ? "; nature helps" : "") +
         (problem.relative ? "; relative error" : "") + ".\n";
}

}  // namespace verify
