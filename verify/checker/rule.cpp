// The checker's rule. One exact Bellman step at the result's witness gives a lower bound L and an
// upper bound U on each true value, and every claim of the result is held against these.
//
// Read it beside "The checks" in docs/certificate.md, whose order and letters it follows. "Why they
// suffice" there proves that L and U are bounds for any witness, however it was found.
//
// The rule relies on what model.hpp and result.hpp say. The other headers cannot make it accept a
// false claim: the limits only give up, the messages only supply words, and every positive scale
// gives the same bounds.
#include "rule.hpp"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "limits.hpp"
#include "messages.hpp"
#include "scale.hpp"

namespace verify {

// The agent maximises -----------------------------------------------------------------------------

namespace {

/// The factor that turns the user's numbers into rewards, and back.
int reward_sign(const Problem& problem) { return problem.minimize ? -1 : 1; }

/// Under full support, transition rewards are paid as their expectation under the nominal row.
void fold_transition_rewards(Row& row) {
  for (Transition& transition : row.next) {
    row.reward += transition.probability * transition.reward;
    limit_denominator(row.reward, row.next.size());
    transition.reward = 0;
  }
}

/// A witness for costs as one for rewards. An upper bound on a cost is a lower bound on its
/// negative.
Witness negated(Witness witness) {
  std::swap(witness.lower_gain, witness.upper_gain);
  for (mpq_class& entry : witness.vector) entry = -entry;
  for (mpq_class& entry : witness.lower_gain) entry = -entry;
  for (mpq_class& entry : witness.upper_gain) entry = -entry;
  return witness;
}

}  // namespace

PosedModel pose(Model model, const Problem& problem) {
  if (problem.support) model.support = *problem.support;
  for (std::vector<Row>& rows : model.rows) {
    for (Row& row : rows) {
      if (problem.radius && !row.idle) row.radius = *problem.radius;
      row.reward *= reward_sign(problem);
      for (Transition& transition : row.next) transition.reward *= reward_sign(problem);
      if (model.support == Support::full) fold_transition_rewards(row);
    }
  }
  return {std::move(model)};
}

// The worst row, and the backups ------------------------------------------------------------------

namespace {

/// What it is worth to reach a state, or to play a row. For a row this is the pair (m, q).
/// With a discount every level is 0, so that only the amounts count.
struct Worth {
  mpq_class level;   ///< For a state t, z(t). For a row, p·z.
  mpq_class amount;  ///< For a state t, γ v(t). For a row, r(p) + γ p·v.
};

/// The lexicographic order: the amounts decide only between equal levels.
bool operator<(const Worth& a, const Worth& b) {
  return a.level != b.level ? a.level < b.level : a.amount < b.amount;
}

/// One Bellman step at a vector v and a level z. For the long-run average, γ is 1.
///
/// For speed, v, z and the rewards are all multiplied by one positive scale. That multiplies every
/// backup and residual by the same scale, and changes no comparison.
class BellmanStep {
 public:
  BellmanStep(const PosedModel& model, mpq_class gamma, const Vector& v, const Vector& z)
      : model_(model), gamma_(std::move(gamma)), scale_(common_scale(v, z)) {
    states_.reserve(v.size());
    for (std::size_t s = 0; s < v.size(); ++s) {
      states_.push_back({scale_ * z[s], scale_ * v[s] * gamma_});
    }
    worst_state_ = *std::min_element(states_.begin(), states_.end());
  }

  /// The backup of state s under T: that of its best row.
  Worth best_backup(std::size_t s) {
    std::optional<Worth> best;
    for (const Row& row : model_.rows[s]) {
      Worth backup = worst_row(row);
      if (!best || *best < backup) best = std::move(backup);
    }
    return std::move(best).value();  // Every state has a row.
  }

  /// The backup of state s under T^π: the weighted sum over the rows that the policy plays.
  Worth policy_backup(std::size_t s, const Policy& policy) {
    Worth sum = {0, 0};
    for (std::size_t a = 0; a < model_.rows[s].size(); ++a) {
      if (policy[s][a] != 0) add(sum, policy[s][a], worst_row(model_.rows[s][a]));
    }
    return sum;
  }

  /// z(s), scaled.
  const mpq_class& level(std::size_t s) const { return states_[s].level; }

  /// q − v(s) − z(s), scaled.
  mpq_class residual(std::size_t s, const Worth& backup) const {
    return backup.amount - states_[s].amount / gamma_ - states_[s].level;
  }

  mpq_class unscaled(const mpq_class& number) const { return number / scale_; }

 private:
  struct Successor {
    Worth worth;  ///< With the transition's reward.
    const Transition* transition;
  };

  std::vector<Successor> successors_from_best_to_worst(const Row& row) const {
    std::vector<Successor> successors;
    successors.reserve(row.next.size());
    for (const Transition& transition : row.next) {
      successors.push_back({states_[transition.state], &transition});
      if (transition.reward != 0) successors.back().worth.amount += scale_ * transition.reward;
    }
    std::sort(successors.begin(), successors.end(),
              [](const Successor& a, const Successor& b) { return b.worth < a.worth; });
    return successors;
  }

  /// A row's backup: its least worth over the ball. Nature takes a mass equal to the radius from
  /// the best successors, and gives it to the worst state that it may choose.
  Worth worst_row(const Row& row) {
    const std::vector<Successor> successors = successors_from_best_to_worst(row);
    const Worth& receiver =
        model_.support == Support::full ? worst_state_ : successors.back().worth;

    Worth sum = {0, scale_ * row.reward};
    add(sum, row.radius, receiver);
    mpq_class left_to_take = row.radius;
    for (const Successor& successor : successors) {
      const mpq_class& probability = successor.transition->probability;
      const mpq_class taken = std::min(left_to_take, probability);
      left_to_take -= taken;
      add(sum, probability - taken, successor.worth);
    }
    return sum;
  }

  void add(Worth& sum, const mpq_class& weight, const Worth& term) {
    sum.level += weight * term.level;
    sum.amount += weight * term.amount;
    work_.count(sum.level, sum.amount);
  }

  const PosedModel& model_;
  mpq_class gamma_;
  mpq_class scale_;
  std::vector<Worth> states_;  ///< The worth of each state, scaled.
  Worth worst_state_;          ///< The least of these.
  WorkLimit work_;
};

// The bounds --------------------------------------------------------------------------------------

/// The bound that an extreme residual proves: v + residual / (1 − γ), or else z + residual.
Vector shifted_bound(const Problem& problem, const Vector& v, const Vector& z,
                     const mpq_class& residual) {
  const mpq_class shift = problem.discount ? residual / (1 - *problem.discount) : residual;
  Vector bound = problem.discount ? v : z;
  for (mpq_class& entry : bound) entry += shift;
  return bound;
}

/// U: nature can hold the policy `only` to at most this. If `only` is empty, every policy.
Vector proved_upper_bound(const PosedModel& model, const Problem& problem,
                          const std::optional<Policy>& only, const Vector& v, const Vector& x) {
  BellmanStep step(model, problem.discount.value_or(1), v, x);
  std::optional<mpq_class> hi;
  for (std::size_t s = 0; s < v.size(); ++s) {
    const Worth backup = only ? step.policy_backup(s, *only) : step.best_backup(s);
    if (backup.level > step.level(s)) throw rejection::level_rises(model, s);
    if (backup.level == step.level(s)) {
      const mpq_class residual = step.residual(s, backup);
      if (!hi || residual > *hi) hi = residual;
    }
  }
  // hi exists, since no row can lead below the least level.
  return shifted_bound(problem, v, x, step.unscaled(hi.value()));
}

/// L: the policy earns at least this, whatever nature does.
Vector proved_lower_bound(const PosedModel& model, const Problem& problem, const Policy& policy,
                          const Vector& v, const Vector& y) {
  BellmanStep step(model, problem.discount.value_or(1), v, y);
  std::optional<mpq_class> lo;
  for (std::size_t s = 0; s < v.size(); ++s) {
    const Worth backup = step.policy_backup(s, policy);
    if (backup.level < step.level(s)) throw rejection::level_falls(model, s);
    if (backup.level == step.level(s)) {
      const mpq_class residual = step.residual(s, backup);
      if (!lo || residual < *lo) lo = residual;
    }
  }
  // lo exists, since no row can lead above the greatest level.
  return shifted_bound(problem, v, y, step.unscaled(lo.value()));
}

// The claims --------------------------------------------------------------------------------------

/// Claims 4 and 5, by one witness. The result and the witness are still in the user's sign.
void check_by_witness(const PosedModel& model, const Result& result, Witness witness) {
  const Problem& problem = result.problem;
  if (problem.minimize) witness = negated(std::move(witness));
  const Vector zeros(model.rows.size());
  const Vector& v = witness.vector;
  const Vector& x = problem.discount ? zeros : witness.upper_gain;
  const Vector& y = problem.discount ? zeros : witness.lower_gain;

  const Vector lower = proved_lower_bound(model, problem, result.policy, v, y);
  const Vector upper = proved_upper_bound(model, problem, problem.policy, v, x);
  // Where a policy was given, `upper` covers that policy alone. Its loss needs a bound on them all.
  const Vector optimum = problem.policy && claims_loss(result)
                             ? proved_upper_bound(model, problem, std::nullopt, v, zeros)
                             : upper;

  const int sign = reward_sign(problem);
  for (std::size_t s = 0; s < v.size(); ++s) {
    // Claim 4. The truth lies between L and U, so it is no further away than the further of them.
    const mpq_class value = sign * result.value[s];
    if (upper[s] - value > result.error_bound || value - lower[s] > result.error_bound) {
      throw rejection::error_not_proved(model, s, result.value[s], sign * lower[s],
                                        sign * upper[s]);
    }
    // Claim 5.
    if (claims_loss(result)) {
      const mpq_class loss = optimum[s] - lower[s];
      if (loss > claimed_loss(result)) throw rejection::loss_not_proved(model, s, loss);
    }
  }
}

}  // namespace

void check_form(const Result& result) {
  const Problem& problem = result.problem;

  // Claim 1.
  if (result.error_bound < 0) throw rejection::negative_error_bound();
  if (claimed_loss(result) < 0) throw rejection::negative_loss_bound();
  if (result.exact && result.error_bound != 0) throw rejection::exact_with_an_error();

  // Claim 2.
  if (problem.policy && *problem.policy != result.policy) throw rejection::another_policy();

  // Claim 3.
  const auto [least, greatest] = std::ranges::minmax(problem.discount ? result.value : result.bias);
  if (!problem.discount && least != 0) throw rejection::least_bias_not_zero();
  if (result.span != greatest - least) throw rejection::wrong_span();
}

// Chooses the witness. An exact result must be its own witness: that is how its bias is known to
// solve the Bellman equation.
void check_bounds(const PosedModel& model, const Result& result) {
  if (result.witness && !result.exact) {
    check_by_witness(model, result, *result.witness);
  } else if (result.problem.discount) {
    check_by_witness(model, result, {result.value, {}, {}});
  } else if (result.exact) {
    check_by_witness(model, result, {result.bias, result.value, result.value});
  } else {
    try {
      check_by_witness(model, result, {result.bias, result.value, result.value});
    } catch (const Failure&) {
      // Rounded gains can fail as levels where the true gains are all equal. Zeros never fail so.
      const Vector zeros(model.rows.size());
      check_by_witness(model, result, {result.bias, zeros, zeros});
    }
  }
}

}  // namespace verify
