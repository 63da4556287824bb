// Works a problem into the rows of its model: the overrides, the widening, the states that stop,
// and the sign. Reachability becomes the long-run average of a model in which only targets pay.
//
// Read it beside "The posed model" in docs/certificate.md, whose order it follows.
#include "pose.hpp"

#include <algorithm>
#include <utility>

#include "limits.hpp"

namespace verify {
namespace {

void widen_row(Row& row, const mpq_class& width) {
  for (Transition& transition : row.next) {
    transition.upper = std::min<mpq_class>(transition.probability + width, 1);
    transition.probability = std::max<mpq_class>(transition.probability - width, 0);
  }
}

void multiply_rewards(Row& row, int factor) {
  row.reward *= factor;
  for (Transition& transition : row.next) transition.reward *= factor;
}

/// A ball under full support pays its transition rewards as their nominal expectation.
void fold_transition_rewards(Row& row) {
  for (Transition& transition : row.next) {
    row.reward += transition.probability * transition.reward;
    limit_denominator(row.reward, row.next.size());
    transition.reward = 0;
  }
}

/// Each of these states keeps its actions, but they all stay there for certain and pay `reward`.
void stop_at(Model& model, const std::vector<std::size_t>& states, int reward) {
  for (const std::size_t s : states) {
    for (Row& row : model.rows[s]) {
      row.reward = reward;
      row.radius = 0;
      row.next = {{.state = s, .probability = 1}};
    }
  }
}

}  // namespace

PosedModel pose(Model model, const Problem& problem) {
  const Objective objective = objective_of(problem);
  const int sign = problem.minimize ? -1 : 1;
  const mpq_class width = problem.widen.value_or(0);

  if (problem.support) model.support = *problem.support;
  for (std::vector<Row>& rows : model.rows) {
    for (Row& row : rows) {
      if (row.idle) continue;
      if (problem.radius) row.radius = *problem.radius;
      if (width > 0) widen_row(row, width);
      multiply_rewards(row, objective == Objective::reach ? 0 : sign);
      if (model.support == Support::full && !has_intervals(row)) fold_transition_rewards(row);
    }
  }
  stop_at(model, problem.until, 0);
  stop_at(model, problem.avoid, 0);
  if (problem.reach) stop_at(model, *problem.reach, sign);  // Last, so that a target wins.

  return {{std::move(model)}, objective, problem.discount.value_or(1), sign, problem.nature_helps};
}

}  // namespace verify
