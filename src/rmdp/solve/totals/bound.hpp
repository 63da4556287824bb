// Builds one bound on one strong component, once the game has been solved there.
//
// Whoever wants the value on this side of the bound keeps the strategy that the game gave. The
// other then plays alone, and is paid a margin for each move, so that in the end every drift clears
// 0 by more than rounding. The bound exceeds the truth by about the margin times the longest
// expected run.
#pragma once

#include "rmdp/solve/totals/game.hpp"

namespace rmdp::totals {

template <class T>
class Bound {
 public:
  Bound(const Sums<T>& sums, Play<T>& play, Game<T>& game, int side);

  /// Falls back on the side's constant bound. False if it needs that and there is none.
  bool build(const Part& part, bool game_solved);

  /// A proposal; totals/proof.hpp has the last word.
  [[nodiscard]] std::vector<T>& values() { return y_; }

 private:
  bool iterate(const Part& part);
  void begin(const Part& part);
  void merge_end_components(const Part& part);
  /// Answers the state's worst breach, if there is one.
  bool mend(Index state);
  [[nodiscard]] bool is_capped(Index state) const;
  /// The options that the bound must hold for: the first, and one past the last.
  [[nodiscard]] std::pair<Index, Index> options(Index state) const;

  const Sums<T>& sums_;
  Play<T>& play_;
  Game<T>& game_;
  Aim<T> aim_;
  std::vector<T> y_;
  Nature<T> own_nature_;
  /// Replies to the bound if nature is against it, and else to the game's values.
  Nature<T>& nature_;
  Reply<T> best_;
  Reply<T> other_;
};

}  // namespace rmdp::totals
