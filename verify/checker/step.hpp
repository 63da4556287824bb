// The second part of the rule: nature's row, and the backups of one Bellman step. See step.cpp.
#pragma once

#include <cstddef>
#include <vector>

#include "limits.hpp"
#include "pose.hpp"
#include "result.hpp"

namespace verify {

/// What it is worth to reach a state, or to play a row. For a row this is the triple (m, q, k).
/// A part that the objective does not use is 0.
struct Worth {
  Number level = &kZero;   ///< For a state t, z(t). For a row, p·z.
  Number amount = &kZero;  ///< For a state t, γ v(t). For a row, r(p) + γ p·v.
  Number slope = &kZero;   ///< For a state t, w(t). For a row, p·w.
};

/// The lexicographic order: a part decides only if those before it are equal.
bool operator<(const Worth& a, const Worth& b);

/// One Bellman step at a triple, for the agent who maximises.
///
/// The triple and the rewards are all multiplied by the model's sign, and for speed also by one
/// positive scale. That multiplies every worth and backup by the same scale, and changes no
/// comparison.
class BellmanStep {
 public:
  BellmanStep(const PosedModel& model, const Triple& triple);

  /// The worth of state s, scaled.
  const Worth& worth(std::size_t s) const { return states_[s]; }

  /// The backup of state s, scaled: that of the policy `only`, or without one that of the best row.
  /// Its numbers last until the next call.
  Worth backup(std::size_t s, const FlatPolicy* only);

  /// q − v(s) − z(s), scaled, for a backup of state s. It lasts until the next call.
  const mpq_class& residual(std::size_t s, const Worth& backup);

  mpq_class scaled(const mpq_class& number) const { return number * abs(factor_); }
  mpq_class unscaled(const mpq_class& number) const { return number / abs(factor_); }

 private:
  /// A worth that is being added up.
  struct Sum {
    mpq_class level;
    mpq_class amount;
    mpq_class slope;

    Worth worth() const { return {&level, &amount, &slope}; }
    void clear() { level = 0, amount = 0, slope = 0; }
  };

  struct Successor {
    const FlatTransition* transition;
    Worth worth;  ///< That of its state, with the transition's reward.
  };

  bool nature_prefers(const Worth& a, const Worth& b) const;
  void list_successors_with_natures_favourite_last(const FlatRow& row);
  void row_backup(const FlatRow& row, Sum& sum);
  void add_ball(const FlatRow& row, Sum& sum);
  void add_intervals(const FlatRow& row, Sum& sum);
  void add(Sum& sum, const mpq_class& weight, const Worth& term);

  const PosedModel& model_;
  mpq_class factor_;  ///< The sign times the scale.
  Store store_;
  std::vector<Worth> states_;  ///< The worth of each state, scaled.
  std::size_t favourite_ = 0;  ///< The state that nature likes best.
  WorkLimit work_;

  // Working space. It carries nothing from one row to the next, and only saves allocating it anew.
  std::vector<Successor> successors_;
  Vector amounts_with_reward_;
  Sum of_state_, of_row_;
  mpq_class left_to_take_, taken_, weight_, product_, residual_;
};

}  // namespace verify
