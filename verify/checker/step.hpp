// The second part of the rule: nature's row, and the backups of one Bellman step. See step.cpp.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "limits.hpp"
#include "pose.hpp"
#include "result.hpp"

namespace verify {

/// What it is worth to reach a state, or to play a row. For a row this is the triple (m, q, k).
/// A part that the objective does not use is 0.
struct Worth {
  mpq_class level = 0;   ///< For a state t, z(t). For a row, p·z.
  mpq_class amount = 0;  ///< For a state t, γ v(t). For a row, r(p) + γ p·v.
  mpq_class slope = 0;   ///< For a state t, w(t). For a row, p·w.
};

/// The lexicographic order: a part decides only if those before it are equal.
bool operator<(const Worth& a, const Worth& b);

/// One Bellman step at a triple, for the agent who maximises.
///
/// For speed, the triple and the rewards are all multiplied by one positive scale. That multiplies
/// every worth and backup by the same scale, and changes no comparison.
class BellmanStep {
 public:
  BellmanStep(const PosedModel& model, const Triple& triple);

  /// The worth of state s, scaled.
  const Worth& worth(std::size_t s) const { return states_[s]; }

  /// The backup of state s, scaled: that of the policy `only`, or without one that of the best row.
  Worth backup(std::size_t s, const Policy* only);

  mpq_class unscaled(const mpq_class& number) const { return number / scale_; }

 private:
  struct Successor {
    const Transition* transition;
    const Worth* plain;                ///< The worth of its state.
    std::optional<Worth> with_reward;  ///< That with the transition's reward, if it has one.

    const Worth& worth() const { return with_reward ? *with_reward : *plain; }
  };

  bool nature_prefers(const Worth& a, const Worth& b) const;
  std::vector<Successor> successors_with_natures_favourite_last(const Row& row) const;
  Worth row_backup(const Row& row);
  Worth ball_backup(const Row& row, const std::vector<Successor>& successors);
  Worth interval_backup(const Row& row, const std::vector<Successor>& successors);
  void add(Worth& sum, const mpq_class& weight, const Worth& term);

  const PosedModel& model_;
  mpq_class scale_;
  std::vector<Worth> states_;  ///< The worth of each state, scaled.
  std::size_t favourite_ = 0;  ///< The state that nature likes best.
  WorkLimit work_;
};

}  // namespace verify
