// A row's backup is its least worth over the row's set, or its greatest if nature helps. One greedy
// move attains it, in every set that is a polytope. The curved balls are in step_curved.cpp.
//
// Read it beside "Backups" in docs/reference/certificate.md. "Nature's row" there proves that the
// greedy move is right.
#include "step.hpp"

#include <algorithm>
#include <utility>

#include "heartbeat.hpp"
#include "scale.hpp"

namespace verify {
namespace {

List levels(const PosedModel& model, const Triple& triple) {
  return model.objective == Objective::discounted ? List() : triple.gain;
}

List slopes(const PosedModel& model, const Triple& triple) {
  if (model.objective == Objective::arrive) return triple.rank;  // See arrival.cpp.
  return model.objective == Objective::total ? triple.slope : List();
}

/// The sign times the scale.
mpq_class factor_for(const PosedModel& model, const Triple& triple) {
  return model.sign * common_scale({triple.bias, levels(model, triple), slopes(model, triple)},
                                   model.rows.size());
}

}  // namespace

bool operator<(const Worth& a, const Worth& b) {
  if (a.level != b.level && *a.level != *b.level) return *a.level < *b.level;
  if (a.amount != b.amount && *a.amount != *b.amount) return *a.amount < *b.amount;
  return *a.slope < *b.slope;
}

Backups::Backups(const PosedModel& model, Side side, mpq_class factor, RewardsIn rewards_in)
    : model_(model),
      for_every_pick_(((side == Side::upper) == model.nature_helps) != model.favours_witness),
      factor_(std::move(factor)),
      rewards_in_(rewards_in) {}

Worth Backups::backup(std::size_t s, const FlatPolicy* only) {
  const std::span<const FlatRow> rows = model_.rows[s];
  if (only) {
    const std::span<const Number> weights = (*only)[s];
    of_state_.clear();
    for (std::size_t a = 0; a < rows.size(); ++a) {
      if (*weights[a] == 0) continue;
      row_backup(rows[a], of_row_);
      if (*weights[a] == 1) return of_row_.worth();  // The other weights are 0.
      add(of_state_, *weights[a], of_row_.worth());
    }
    of_state_.finish();
    return of_state_.worth();
  }
  Sum* best = &of_state_;
  Sum* other = &of_row_;
  row_backup(rows.front(), *best);  // Every state has a row.
  for (const FlatRow& row : rows.subspan(1)) {
    row_backup(row, *other);
    if (best->worth() < other->worth()) std::swap(best, other);
  }
  return best->worth();
}

bool Backups::nature_prefers(const Worth& a, const Worth& b) const {
  return model_.nature_helps ? b < a : a < b;
}

void Backups::list_successors_with_natures_favourite_last(const FlatRow& row) {
  successors_.clear();
  if (parts_with_reward_.size() < row.next.size()) parts_with_reward_.resize(row.next.size());
  for (const FlatTransition& transition : row.next) {
    Worth worth = worth_of(transition.state);
    if (*transition.reward != 0) {
      Number& part = rewards_in_ == RewardsIn::amount ? worth.amount : worth.slope;
      mpq_class& with_reward = parts_with_reward_[successors_.size()];
      with_reward = factor_ * *transition.reward;
      with_reward += *part;
      part = &with_reward;
    }
    successors_.push_back({&transition, worth});
  }
  std::ranges::sort(successors_, [&](const Successor& a, const Successor& b) {
    return nature_prefers(b.worth, a.worth);
  });
}

void Backups::row_backup(const FlatRow& row, Sum& sum) {
  Heartbeat::beat();
  list_successors_with_natures_favourite_last(row);
  sum.clear();
  mpq_class& part = rewards_in_ == RewardsIn::amount ? sum.amount : sum.slope;
  if (*row.reward != 0) part = factor_ * *row.reward;
  if (has_intervals(row)) {
    add_intervals(row, sum);
  } else if (model_.set == SetKind::tv || *row.radius == 0) {
    add_ball(row, sum);
  } else if (model_.set == SetKind::contamination) {
    add_contaminated(row, sum);
  } else {
    add_curved(row, sum);
  }
  sum.finish();
}

/// The worth of nature's favourite among the states that it may choose.
Worth Backups::receiver() const {
  return model_.support == Support::full ? favourite() : successors_.back().worth;
}

/// Nature takes a mass equal to the radius from the successors that it likes least.
void Backups::add_ball(const FlatRow& row, Sum& sum) {
  add(sum, *row.radius, receiver());
  left_to_take_ = *row.radius;
  for (const Successor& successor : successors_) {
    const mpq_class& probability = *successor.transition->probability;
    if (left_to_take_ == 0) {
      add(sum, probability, successor.worth);
      continue;
    }
    taken_ = std::min(left_to_take_, probability);
    left_to_take_ -= taken_;
    add(sum, weight_ = probability - taken_, successor.worth);
  }
}

/// Nature takes a share equal to the radius from every successor.
void Backups::add_contaminated(const FlatRow& row, Sum& sum) {
  add(sum, *row.radius, receiver());
  const mpq_class share_kept = 1 - *row.radius;
  for (const Successor& successor : successors_) {
    add(sum, weight_ = share_kept * *successor.transition->probability, successor.worth);
  }
}

/// Every successor starts at its upper end. Nature takes what exceeds a total of 1 from those that
/// it likes least, but leaves each its lower end.
void Backups::add_intervals(const FlatRow& row, Sum& sum) {
  left_to_take_ = -1;
  for (const FlatTransition& transition : row.next) {
    left_to_take_ += *transition.upper;
    limit_denominator(left_to_take_, row.next.size());
  }
  for (const Successor& successor : successors_) {
    const mpq_class& upper = *successor.transition->upper;
    if (left_to_take_ == 0) {
      add(sum, upper, successor.worth);
      continue;
    }
    taken_ = upper - *successor.transition->probability;
    if (taken_ > left_to_take_) taken_ = left_to_take_;
    left_to_take_ -= taken_;
    limit_denominator(left_to_take_, row.next.size());
    add(sum, weight_ = upper - taken_, successor.worth);
  }
}

void Backups::add(Sum& sum, const mpq_class& weight, const Worth& term) {
  add_product(sum.level, weight, *term.level);
  add_product(sum.amount, weight, *term.amount);
  add_product(sum.slope, weight, *term.slope);
  work_.count(weight, {&sum.level, &sum.amount, &sum.slope});
}

/// Adds weight × entry over a common denominator. To cancel after each term would take most of the
/// checker's time.
void Backups::add_product(mpq_class& part, const mpq_class& weight, const mpq_class& entry) {
  if (sgn(entry) == 0 || sgn(weight) == 0) return;
  bottom_ = weight.get_den() * entry.get_den();
  mpz_tdiv_qr(multiple_.get_mpz_t(), rest_.get_mpz_t(), part.get_den_mpz_t(), bottom_.get_mpz_t());
  if (sgn(rest_) != 0) {
    rest_ = gcd(rest_, bottom_);
    multiple_ = part.get_den() / rest_;
    bottom_ /= rest_;
    part.get_num() *= bottom_;
    part.get_den() *= bottom_;
  }
  multiple_ *= weight.get_num();
  mpz_addmul(part.get_num_mpz_t(), multiple_.get_mpz_t(), entry.get_num_mpz_t());
}

BellmanStep::BellmanStep(const PosedModel& model, Side side, const Triple& triple)
    : Backups(model, side, factor_for(model, triple), RewardsIn::amount),
      gamma_(model.gamma),
      store_(model.rows.size()) {
  const List z = levels(model, triple);
  const List v = triple.bias;
  const List w = slopes(model, triple);

  const mpq_class discounted_factor = factor() * gamma_;
  mpq_class product;
  const auto times = [&](const mpq_class& multiple, const mpq_class& entry) {
    return entry == 0 ? &kZero : store_.keep(product = multiple * entry);
  };
  states_.reserve(model.rows.size());
  for (std::size_t s = 0; s < model.rows.size(); ++s) {
    Heartbeat::beat();
    states_.push_back({times(factor(), entry_or_zero(z, s)),
                       times(discounted_factor, entry_or_zero(v, s)),
                       times(factor(), entry_or_zero(w, s))});
    if (nature_prefers(states_[s], states_[favourite_])) favourite_ = s;
  }
}

const mpq_class& BellmanStep::residual(std::size_t s, const Worth& backup) {
  residual_ = *states_[s].amount;
  if (gamma_ != 1) residual_ /= gamma_;
  residual_ = *backup.amount - residual_;
  residual_ -= *states_[s].level;
  return residual_;
}

}  // namespace verify
