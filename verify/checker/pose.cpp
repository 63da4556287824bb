// Works a problem into the rows of its model: the overrides, the widening, and the states that
// stop. Without a horizon, a chance or a share becomes the long-run average of a model in which
// only one set pays.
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

void replace_rewards(FlatRow& row, Number reward) {
  row.reward = reward;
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

/// Each of these states keeps its actions, but they all stay there for certain and earn 0.
void stop_at(FlatModel& model, const std::vector<std::size_t>& states) {
  for (const std::size_t s : states) {
    for (FlatRow& row : model.rows[s]) {
      row.reward = &kZero;
      row.radius = &kZero;
      row.next = row.next.first(1);
      row.next.front() = {.state = s, .probability = &kOne};
    }
  }
}

std::vector<bool> set_asked_about(const FlatModel& model, const Problem& problem) {
  for (const auto* set : {&problem.reach, &problem.arrive, &problem.stay, &problem.occupy}) {
    if (*set) return members(model, **set);
  }
  return members(model, {});
}

}  // namespace

PosedModel pose(FlatModel model, const Problem& problem, Store& store) {
  const mpq_class width = problem.widen.value_or(0);
  if (problem.support) model.support = *problem.support;
  model.set = set_in_force(model, problem);
  if (is_curved(model.set)) model.support = Support::nominal;
  for (const std::span<FlatRow> rows : model.rows) {
    for (FlatRow& row : rows) {
      if (row.idle) continue;
      if (problem.radius) row.radius = store.keep(*problem.radius);
      if (width > 0) widen_row(row, width, store);
      if (model.support == Support::full && !has_intervals(row) && !ignores_rewards(problem))
        fold_transition_rewards(row, store);
    }
  }

  std::vector<bool> in_set = set_asked_about(model, problem);
  stop_at(model, problem.until);
  stop_at(model, problem.avoid);
  if (!problem.occupy) stop_at(model, states_where(in_set, !problem.stay));

  // To stay for ever is not to reach the other states.
  const bool complemented = objective_of(problem) == Objective::stay;
  for (std::size_t s = 0; s < model.rows.size() && ignores_rewards(problem); ++s) {
    const bool pays = !problem.horizon && in_set[s] != complemented;
    for (FlatRow& row : model.rows[s]) replace_rewards(row, pays ? &kOne : &kZero);
  }

  PosedModel posed{{std::move(model)},
                   complemented ? Objective::reach : objective_of(problem),
                   problem.discount.value_or(1),
                   problem.minimize != complemented ? -1 : 1,
                   problem.nature_helps,
                   complemented,
                   std::move(in_set)};
  posed.limit = CurvedLimit(posed, problem.horizon.value_or(0));
  return posed;
}

}  // namespace verify
