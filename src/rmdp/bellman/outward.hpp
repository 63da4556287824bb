// One Bellman step in any arithmetic, rounded outward in each state by that state's own error. A
// row is summed from its smallest successor, so a small value keeps its digits. Without a discount,
// one that earns nothing and leads to a single value is not rounded at all.
#pragma once

#include <span>
#include <vector>

#include "rmdp/bellman/option_step.hpp"
#include "rmdp/bellman/potential.hpp"

namespace rmdp {

/// The Mdp must have all the model's rows. It and `v` must outlive this.
template <class T>
class OutwardStep {
 public:
  OutwardStep(const Mdp<T>& mdp, const Discounting<T>& discount, const std::vector<T>& v, Side side)
      : mdp_(mdp),
        discount_(discount),
        v_(v),
        side_(side),
        nature_(mdp, Ranking<T>{.value = &v, .discount = discount.factor}) {}

  /// A bound on Tv in this state, for one action or a mix of them.
  T of(Index state, Index action) { return outward(worth(state, action)); }
  T of(Index state, std::span<const Policy::Choice> mix);
  /// Likewise for the best action. For an upper bound, or in rationals, `action` becomes the first
  /// that attains it. For a lower bound it stays as it is unless another is clearly better, and the
  /// bound is that action's.
  T best(Index state, Index& action);

 private:
  Enclosed<T> worth(Index state, Index action);
  [[nodiscard]] T outward(const Enclosed<T>& worth) const {
    return kIsExact<T> ? worth.value : T(worth.value + toward(side_, worth.error));
  }

  const Mdp<T>& mdp_;
  Discounting<T> discount_;
  const std::vector<T>& v_;
  Side side_;
  Nature<T> nature_;
};

}  // namespace rmdp
