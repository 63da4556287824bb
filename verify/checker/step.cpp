// A row's backup is its least worth over the row's set, or its greatest if nature helps. One greedy
// move attains it, for balls and for intervals.
//
// Read it beside "Backups" in docs/certificate.md. "Nature's row" there proves that the greedy move
// is right.
#include "step.hpp"

#include <algorithm>
#include <utility>

#include "scale.hpp"

namespace verify {

bool operator<(const Worth& a, const Worth& b) {
  if (a.level != b.level) return a.level < b.level;
  if (a.amount != b.amount) return a.amount < b.amount;
  return a.slope < b.slope;
}

BellmanStep::BellmanStep(const PosedModel& model, const Triple& triple) : model_(model) {
  const Vector zeros;
  const Vector& z = model.objective == Objective::discounted ? zeros : triple.gain;
  const Vector& v = triple.bias;
  const Vector& w = model.objective == Objective::total ? triple.slope : zeros;

  scale_ = common_scale({&v, &z, &w}, model.rows.size());
  const mpq_class factor = model.sign * scale_;
  states_.reserve(model.rows.size());
  for (std::size_t s = 0; s < model.rows.size(); ++s) {
    states_.push_back({factor * entry_or_zero(z, s), factor * entry_or_zero(v, s) * model.gamma,
                       factor * entry_or_zero(w, s)});
    if (nature_prefers(states_[s], states_[favourite_])) favourite_ = s;
  }
}

Worth BellmanStep::backup(std::size_t s, const Policy* only) {
  const std::vector<Row>& rows = model_.rows[s];
  if (only) {
    const Vector& weights = (*only)[s];
    Worth sum;
    for (std::size_t a = 0; a < rows.size(); ++a) {
      if (weights[a] != 0) add(sum, weights[a], row_backup(rows[a]));
    }
    return sum;
  }
  Worth best = row_backup(rows.front());  // Every state has a row.
  for (std::size_t a = 1; a < rows.size(); ++a) {
    Worth other = row_backup(rows[a]);
    if (best < other) best = std::move(other);
  }
  return best;
}

bool BellmanStep::nature_prefers(const Worth& a, const Worth& b) const {
  return model_.nature_helps ? b < a : a < b;
}

std::vector<BellmanStep::Successor> BellmanStep::successors_with_natures_favourite_last(
    const Row& row) const {
  std::vector<Successor> successors;
  successors.reserve(row.next.size());
  for (const Transition& transition : row.next) {
    const Worth& plain = states_[transition.state];
    successors.push_back({&transition, &plain, std::nullopt});
    if (transition.reward != 0) {
      successors.back().with_reward.emplace(plain).amount += scale_ * transition.reward;
    }
  }
  std::sort(successors.begin(), successors.end(), [&](const Successor& a, const Successor& b) {
    return nature_prefers(b.worth(), a.worth());
  });
  return successors;
}

Worth BellmanStep::row_backup(const Row& row) {
  const std::vector<Successor> successors = successors_with_natures_favourite_last(row);
  return has_intervals(row) ? interval_backup(row, successors) : ball_backup(row, successors);
}

/// Nature takes a mass equal to the radius from the successors that it likes least, and gives it to
/// its favourite among the states that it may choose.
Worth BellmanStep::ball_backup(const Row& row, const std::vector<Successor>& successors) {
  const Worth& receiver =
      model_.support == Support::full ? states_[favourite_] : successors.back().worth();

  Worth sum = {.amount = scale_ * row.reward};
  add(sum, row.radius, receiver);
  mpq_class left_to_take = row.radius;
  for (const Successor& successor : successors) {
    const mpq_class& probability = successor.transition->probability;
    const mpq_class taken = std::min(left_to_take, probability);
    left_to_take -= taken;
    add(sum, probability - taken, successor.worth());
  }
  return sum;
}

/// Every successor starts at its upper end. Nature takes what exceeds a total of 1 from those that
/// it likes least, but leaves each its lower end.
Worth BellmanStep::interval_backup(const Row& row, const std::vector<Successor>& successors) {
  mpq_class left_to_take = -1;
  for (const Transition& transition : row.next) {
    left_to_take += *transition.upper;
    limit_denominator(left_to_take, row.next.size());
  }

  Worth sum = {.amount = scale_ * row.reward};
  for (const Successor& successor : successors) {
    const mpq_class& lower = successor.transition->probability;
    const mpq_class& upper = *successor.transition->upper;
    const mpq_class taken = std::min<mpq_class>(left_to_take, upper - lower);
    left_to_take -= taken;
    limit_denominator(left_to_take, row.next.size());
    add(sum, upper - taken, successor.worth());
  }
  return sum;
}

void BellmanStep::add(Worth& sum, const mpq_class& weight, const Worth& term) {
  if (term.level != 0) sum.level += weight * term.level;
  if (term.amount != 0) sum.amount += weight * term.amount;
  if (term.slope != 0) sum.slope += weight * term.slope;
  work_.count({&sum.level, &sum.amount, &sum.slope});
}

}  // namespace verify
