// Words a problem, so that a true answer to another question is not taken for the one wanted. Every
// key that is not at its default shows, except the given policy, the threshold and the property,
// which later lines name. Nothing here decides anything.
#include "problem_line.hpp"

#include <cstddef>
#include <vector>

#include "messages.hpp"
#include "objective.hpp"

namespace verify {
namespace {

constexpr std::size_t kMostLabelsNamed = 3;

std::string count_of(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

/// The labels that hold exactly these states, or with `negated` exactly the others. Such as `"a"
/// and "b"`. The states in `either_way` may be in a label or not.
std::string labels_of(const FlatModel& model, const std::vector<std::size_t>& states, bool negated,
                      const std::vector<std::size_t>& either_way) {
  const std::vector<bool> ignored = members(model, either_way);
  const auto counted = [&](std::vector<std::size_t> set) {
    std::erase_if(set, [&](std::size_t s) { return ignored[s]; });
    return set;
  };
  const std::vector<std::size_t> wanted = counted(states_where(members(model, states), !negated));
  std::string names;
  std::size_t named = 0;
  for (const NamedSet& set : model.named_sets) {
    if (wanted.empty() || counted(set.states) != wanted) continue;
    names += (named == 0 ? "" : " and ") + quote(set.name);
    if (++named == kMostLabelsNamed) break;
  }
  return names;
}

/// A set by its label if it has one, and by its first states in any case.
std::string named(const FlatModel& model, const std::vector<std::size_t>& states,
                  const std::vector<std::size_t>& either_way = {}) {
  std::string listed = state_set(model, states);
  if (states.empty()) return listed;
  for (const bool negated : {false, true}) {
    const std::string names = labels_of(model, states, negated, either_way);
    if (!names.empty())
      return ("the " + listed).append(negated ? " not labelled " : " labelled ").append(names);
  }
  return listed;
}

std::string quantity_asked(const FlatModel& model, const Problem& problem) {
  const std::string steps = count_of(problem.horizon.value_or(0), "step");
  if (problem.reach) {
    return "the chance of reaching " + named(model, *problem.reach) +
           (problem.horizon ? " within " + steps : "");
  }
  if (problem.stay) {
    return "the chance of staying in " + named(model, *problem.stay) +
           (problem.horizon ? " for " + steps : " for ever");
  }
  if (problem.occupy) {
    const std::string set = named(model, *problem.occupy);
    return problem.horizon ? "the chance of being in " + set + " after " + steps
                           : "the long-run share of time in " + set;
  }
  if (problem.arrive) {
    return "the total reward until arriving in " + named(model, *problem.arrive) +
           ", which is infinite for a run that never arrives";
  }
  const mpq_class discount = problem.discount.value_or(1);
  const std::string discounted = discount == 1 ? "" : "at discount " + shown(discount);
  if (problem.horizon)
    return "the reward of the first " + steps + (discount == 1 ? "" : " ") + discounted;
  if (!problem.discount) return "the long-run average";
  return discount == 1 ? "the total reward" : discounted;
}

std::string goal_words(const FlatModel& model, const Problem& problem) {
  std::string goal =
      (problem.minimize ? "minimise " : "maximise ") + quantity_asked(model, problem);
  // A target counts as reached, whether or not it is also to be avoided.
  if (!problem.avoid.empty())
    goal += ", avoiding " + named(model, problem.avoid, problem.reach.value());
  if (!problem.until.empty()) goal += ", stopping in " + named(model, problem.until);
  return goal;
}

/// Total variation goes without saying, unless it is an override.
std::string kind_words(const FlatModel& model, const Problem& problem) {
  const SetKind kind = set_in_force(model, problem);
  if (kind == SetKind::tv && !problem.set) return "";
  return set_name(kind) + std::string(problem.set ? " sets (override); " : " sets; ");
}

std::string support_words(const FlatModel& model, const Problem& problem) {
  if (is_curved(set_in_force(model, problem))) return "nominal support";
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
         "; " + kind_words(model, problem) + support_words(model, problem) + "; " +
         set_words(model, problem) + (problem.nature_helps ? "; nature helps" : "") +
         (problem.relative ? "; relative error" : "") + ".\n";
}

}  // namespace verify
