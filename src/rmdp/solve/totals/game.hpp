// Finds near-optimal strategies for both players on one strong component.
//
// Without a discount, the values alone do not show which choices are optimal: to wait for ever
// keeps a chance of 0.7 just as well as to take it. So the game is solved with a leak of a few
// roundings. Then whoever gains by arriving prefers the choices that arrive.
#pragma once

#include "rmdp/solve/totals/play.hpp"

namespace rmdp::totals {

/// The states of a component, and whether nature can jump from them to any state.
struct Part {
  std::span<const Index> states;
  bool jumps = false;
};

/// How many evaluations a component of this size may take.
std::size_t most_steps(const Part& part);

template <class T>
class Game {
 public:
  Game(const Sums<T>& sums, Play<T>& play);

  /// False if not even a large leak gave values. Those of the component are then 0.
  bool solve(const Part& part);

  /// Where values are too small to matter, the choices are arbitrary, and may trap a run for ages.
  /// This solves again with a tiny pay for each move, which whoever this side's bound favours then
  /// cuts short. False if there are no such values, or that fails.
  bool hasten(const Part& part, int side);

  [[nodiscard]] const std::vector<T>& values() const { return y_; }
  [[nodiscard]] const std::vector<Index>& options() const { return options_; }
  /// Nature's replies to the values.
  Nature<T>& nature() { return nature_; }

 private:
  enum class Turn { nature, both };
  enum class Change { none, doubtful, clear };

  bool iterate(const Part& part, const Aim<T>& aim, bool trusts_start = false);
  Change relax(const Part& part, const Aim<T>& aim, Turn turn);
  News improve(const Part& part, Index state, const Aim<T>& aim, Turn turn);
  /// How far the state's value moves at once, for the reply in `best_`.
  [[nodiscard]] T step(const Part& part, Index state, const Reading<T>& reading) const;

  const Sums<T>& sums_;
  Play<T>& play_;
  std::vector<T> y_;
  std::vector<Index> options_;
  Nature<T> nature_;
  Reply<T> best_;
  Reply<T> other_;
  Change change_ = Change::none;  ///< The most since relax() began.
};

}  // namespace rmdp::totals
