// Value iteration in place (Gauss-Seidel) on one component of a sum. A component of one state takes
// one backup, divided by one less its loop. A larger one that mixes fast takes a few passes, since
// most of its moves lead to states that the pass has just visited.
#pragma once

#include <optional>
#include <vector>

#include "rmdp/graph/decomposition.hpp"
#include "rmdp/propose/drift.hpp"

namespace rmdp {

template <class T>
class InPlaceIteration {
 public:
  /// It works on these values and options, which must outlive it.
  InPlaceIteration(const Mdp<T>& mdp, const Equation<T>& equation, std::vector<T>& values,
                   std::vector<Index>& options);

  /// Until no value moves by more than `share` of itself, plus `negligible`; it then gives 0. If
  /// `in_haste` it also stops near the time limit, and gives its last pass's largest move. Empty if
  /// it would take long. The values are then still a start for strategy iteration.
  std::optional<T> solve(const Component& component, const T& share, const T& negligible,
                         bool in_haste = false);

 private:
  /// Gives the distance moved, beyond what rounding explains. Not finite if the sum has no end.
  T back_up(Index state);

  const Mdp<T>& mdp_;
  Discounting<T> discount_;
  Side endless_;
  std::vector<T>& values_;
  std::vector<Index>& options_;
  Nature<T> nature_;
  T roundings_ = T(4) * unit_roundoff<T>();
};

}  // namespace rmdp
