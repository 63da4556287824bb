// Nature's reply in each row of an Mdp: the greedy move, with successors ranked by a vector.
#pragma once

#include <span>
#include <vector>

#include "rmdp/bellman/mdp.hpp"

namespace rmdp {

/// Nature's replies to one ranking of the states: by `level` if that is given, then by `value`
/// plus the transition reward, and last by `slope` if that is given. A nature that helps ranks them
/// the other way round, so its "worst" row is the agent's best. It keeps references to its
/// arguments, and serves one thread.
template <class T>
class Nature {
 public:
  static constexpr Index kOutside = ~Index{0};

  /// Part of a row. `entry` is its place in the Mdp, or kOutside if it is not a nominal successor.
  struct Move {
    Index target = 0;
    Index entry = 0;
    T mass = 0;
  };

  /// A positive `level_weight` ranks by level_weight × level + value instead.
  Nature(const Mdp<T>& mdp, const std::vector<T>& value, const std::vector<T>* level = nullptr,
         T level_weight = T(0), const std::vector<T>* slope = nullptr);

  /// Finds the state that ranks lowest of all, after the vectors have changed.
  void survey();
  [[nodiscard]] Index lowest() const { return lowest_; }

  /// Distinct targets, all of positive mass. The next call overwrites them.
  std::span<const Move> worst_row(Index row);

  /// The transition reward that nature sees in this move; null if there is none.
  [[nodiscard]] const T* bonus(const Move& move) const {
    return mdp_.bonus.empty() || move.entry == kOutside ? nullptr : &mdp_.bonus[move.entry];
  }

  /// The row's reward, plus the expected transition reward and value under these moves.
  [[nodiscard]] T payoff(Index row, std::span<const Move> moves) const;

  /// The expected level under these moves, less that of `state`. It is exactly 0, in any
  /// arithmetic, if they all stay on that level.
  [[nodiscard]] T drift(Index state, std::span<const Move> moves) const;

 private:
  [[nodiscard]] bool below(Index state_a, const T& a, Index state_b, const T& b) const;
  [[nodiscard]] bool less(Index state_a, const T& a, Index state_b, const T& b) const;
  /// For the moves at these two places.
  [[nodiscard]] bool lower_ranked(Index i, Index j) const;
  [[nodiscard]] const T& key(Index i) const {
    return mdp_.bonus.empty() ? value_[moves_[i].target] : keys_[i];
  }
  /// Gives the number of moves, which grows by 1 if mass goes outside.
  Index move_in_ball(Index row, Index count);
  void fill_box(Index row);

  const Mdp<T>& mdp_;
  const std::vector<T>& value_;
  const std::vector<T>* level_;
  T level_weight_;
  const std::vector<T>* slope_;
  Index lowest_ = 0;
  T dust_;
  // Scratch space, kept so that MPFR and GMP numbers are not allocated anew for each row.
  std::vector<Move> moves_;
  std::vector<T> keys_;
  std::vector<Index> order_;
  T budget_ = 0;
  T room_ = 0;
};

}  // namespace rmdp
