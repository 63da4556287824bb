// Nature's reply in each row of an Mdp: the greedy move, with successors ranked by a vector.
#pragma once

#include <span>
#include <vector>

#include "rmdp/bellman/mdp.hpp"

namespace rmdp {

/// Nature's replies to one ranking of the states: by `level` if that is given, then by `value`
/// plus the transition reward. It keeps references to its arguments, and serves one thread.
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
         T level_weight = T(0));

  /// Distinct targets, all of positive mass. The next call overwrites them.
  std::span<const Move> worst_row(Index row);

  /// The row's reward, plus the expected transition reward and value under these moves.
  [[nodiscard]] T payoff(Index row, std::span<const Move> moves) const;

  /// The expected level under these moves, less that of `state`. It is exactly 0, in any
  /// arithmetic, if they all stay on that level.
  [[nodiscard]] T drift(Index state, std::span<const Move> moves) const;

 private:
  [[nodiscard]] bool below(Index state_a, const T& a, Index state_b, const T& b) const;

  const Mdp<T>& mdp_;
  const std::vector<T>& value_;
  const std::vector<T>* level_;
  T level_weight_;
  Index lowest_ = 0;
  T dust_;
  // Scratch space, kept so that MPFR and GMP numbers are not allocated anew for each row.
  std::vector<Move> moves_;
  std::vector<T> keys_;
  std::vector<Index> order_;
  T budget_ = 0;
};

}  // namespace rmdp
