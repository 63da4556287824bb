// The second part of the rule: nature's row, and the backups of one Bellman step. See step.cpp.
#pragma once

#include <cstddef>
#include <vector>

#include "curved.hpp"
#include "limits.hpp"
#include "pose.hpp"
#include "result.hpp"

namespace verify {

/// Which bound a step is for, as the agent who maximises sees it.
enum class Side { lower, upper };

/// 1 if the side gives the lower bound in the model's own numbers, and −1 if it gives the upper.
inline int direction_of(const PosedModel& model, Side side) {
  return side == Side::lower ? model.sign : -model.sign;
}

/// Whether x lies on the wrong side of a limit: above an upper one, or below a lower one.
template <class Ordered>
bool passes(Side side, const Ordered& x, const Ordered& limit) {
  return side == Side::upper ? limit < x : x < limit;
}

/// What it is worth to reach a state, or to play a row. For a row this is the triple (m, q, k).
/// A part that the objective does not use is 0.
struct Worth {
  Number level = &kZero;   ///< For a state t, z(t). For a row, p·z.
  Number amount = &kZero;  ///< For a state t, γ v(t). For a row, r(p) + γ p·v.
  Number slope = &kZero;   ///< For a state t, w(t). For a row, p·w.
};

/// The lexicographic order: a part decides only if those before it are equal.
bool operator<(const Worth& a, const Worth& b);

/// Backups for the agent who maximises. A derived class says what each state is worth.
///
/// With a curved ball, a backup is only a bound on the true one, from the given side.
class Backups {
 public:
  Backups(const Backups&) = delete;
  Backups& operator=(const Backups&) = delete;
  virtual ~Backups() = default;

  /// The backup of state s: that of the policy `only`, or without one that of the best row. Its
  /// numbers last until the next call.
  Worth backup(std::size_t s, const FlatPolicy* only);

  const WorkLimit& work() const { return work_; }

 protected:
  /// The part of a worth to which the rewards are added.
  enum class RewardsIn { amount, slope };

  /// The model's rewards are multiplied by `factor`.
  Backups(const PosedModel& model, Side side, mpq_class factor, RewardsIn rewards_in);

  const mpq_class& factor() const { return factor_; }
  bool nature_prefers(const Worth& a, const Worth& b) const;

 private:
  /// A worth that is being added up. Its parts are not in lowest terms until it is finished.
  struct Sum {
    mpq_class level;
    mpq_class amount;
    mpq_class slope;

    Worth worth() const { return {&level, &amount, &slope}; }
    void clear() { level = 0, amount = 0, slope = 0; }
    void finish() { level.canonicalize(), amount.canonicalize(), slope.canonicalize(); }
  };

  struct Successor {
    const FlatTransition* transition;
    Worth worth;  ///< That of its state, with the transition's reward.
  };

  virtual Worth worth_of(std::size_t t) const = 0;
  /// The worth of the state that nature likes best.
  virtual Worth favourite() const = 0;

  void list_successors_with_natures_favourite_last(const FlatRow& row);
  void row_backup(const FlatRow& row, Sum& sum);
  void add_ball(const FlatRow& row, Sum& sum);
  void add_contaminated(const FlatRow& row, Sum& sum);
  void add_intervals(const FlatRow& row, Sum& sum);
  void add_curved(const FlatRow& row, Sum& sum);
  void add_tilted(const CurvedBall& ball, const Tilt& tilt, Sum& sum);
  void add_least(const CurvedBall& ball, const Tilt& tilt, std::size_t part, Sum& sum);
  Worth receiver() const;
  void add(Sum& sum, const mpq_class& weight, const Worth& term);
  void add_product(mpq_class& part, const mpq_class& weight, const mpq_class& entry);

  const PosedModel& model_;
  /// Whether a backup must hold for every pick of nature's, and not just for one.
  bool for_every_pick_;
  mpq_class factor_;
  RewardsIn rewards_in_;
  WorkLimit work_;

  // Working space. It carries nothing from one row to the next, and only saves allocating it anew.
  std::vector<Successor> successors_;
  Vector parts_with_reward_;
  Sum of_state_, of_row_;
  mpq_class left_to_take_, taken_, weight_;
  mpz_class bottom_, multiple_, rest_;
};

/// One Bellman step at a triple.
///
/// The triple and the rewards are all multiplied by the model's sign, and for speed also by one
/// positive scale. That multiplies every worth and backup by the same scale, and changes no
/// comparison.
class BellmanStep : public Backups {
 public:
  BellmanStep(const PosedModel& model, Side side, const Triple& triple);

  /// The worth of state s, scaled.
  const Worth& worth(std::size_t s) const { return states_[s]; }

  /// q − v(s) − z(s), scaled, for a backup of state s. It lasts until the next call.
  const mpq_class& residual(std::size_t s, const Worth& backup);

  mpq_class scaled(const mpq_class& number) const { return number * abs(factor()); }
  mpq_class unscaled(const mpq_class& number) const { return number / abs(factor()); }

 private:
  Worth worth_of(std::size_t t) const override { return states_[t]; }
  Worth favourite() const override { return worth_of(favourite_); }

  const mpq_class& gamma_;
  Store store_;
  std::vector<Worth> states_;  ///< The worth of each state, scaled.
  std::size_t favourite_ = 0;
  mpq_class residual_;
};

}  // namespace verify
