// Works a problem into the rows of its model: the overrides, the widening, and the states that
// stop. Reachability becomes the long-run average of a model in which only targets pay.
//
// Read it beside "The posed model" in docs/reference/certificate.md, whose order it follows.
#include "pose.hpp"

#include <algorithm>
#include <utility>

#include "limits.hpp"

namespace verify {
namespace {

void widen_row(FlatRow& row, const mpq_class& width, Store& store) {
  for (FlatTransition& transition : row.next) {
    transition.upper = store.keep(std::min<mpq_class>(*transition.probability + width, 1));
    transition.probability = store.keep(std::max<mpq_class>(*transition.probability - width, 0));
  }
}

void clear_rewards(FlatRow& row) {
  row.reward = &kZero;
  for (FlatTransition& transition : row.next) transition.reward = &kZero;
}

/// A ball under full support pays its transition rewards as their nominal expectation.
void fold_transition_rewards(FlatRow& row, Store& store) {
  mpq_class sum = *row.reward;
  for (FlatTransition& transition : row.next) {
    if (*transition.reward != 0) sum += *transition.probability * *transition.reward;
    limit_denominator(sum, row.next.size());
    transition.reward = &kZero;
  }
  if (sum != *row.reward) row.reward = store.keep(sum);
}

/// Each of these states keeps its actions, but they all stay there for certain and pay `reward`.
void stop_at(FlatModel& model, const std::vector<std::size_t>& states, Number reward) {
  for (const std::size_t s : states) {
    for (FlatRow& row : model.rows[s]) {
      row.reward = reward;
      row.radius = &kZero;
      row.next = row.next.first(1);
      row.next.front() = {.state = s, .probability = &kOne};
    }
  }
}

}  // namespace

PosedModel pose(FlatModel model, const Problem& problem, Store& store) {
  const Objective objective = objective_of(problem);
  const mpq_class width = problem.widen.value_or(0);

  if (problem.support) model.support = *problem.support;
  for (const std::span<FlatRow> rows : model.rows) {
    for (FlatRow& row : rows) {
      if (row.idle) continue;
      if (problem.radius) row.radius = store.keep(*problem.radius);
      if (width > 0) widen_row(row, width, store);
      if (objective == Objective::reach) clear_rewards(row);
      if (model.support == Support::full && !has_intervals(row))
        fold_transition_rewards(row, store);
    }
  }
  stop_at(model, problem.until, &kZero);
  stop_at(model, problem.avoid, &kZero);
  if (problem.reach) stop_at(model, *problem.reach, &kOne);  // Last, so that a target wins.

  const int sign = problem.minimize ? -1 : 1;
  return {{std::move(model)}, objective, problem.discount.value_or(1), sign, problem.nature_helps};
}

}  // namespace verify
