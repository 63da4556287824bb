// The matrix of the linear system that evaluates a Markov chain.
#pragma once

#include <vector>

#include "rmdp/linear/system.hpp"

namespace rmdp {

/// I − (1 − leak) P on these states, in their order, as if the others ended the run. Where
/// `anchor` is not empty, row i gains a 1 in column anchor[i].
template <class T>
SparseRows<T> system_matrix(const SparseRows<T>& rows, const T& leak,
                            const std::vector<Index>& states, const std::vector<Index>& anchor) {
  constexpr Index kAbsent = ~Index{0};
  std::vector<Index> position(rows.size(), kAbsent);
  for (Index i = 0; i < states.size(); ++i) position[states[i]] = i;
  const T minus_discount = leak - T(1);
  SparseRows<T> matrix;
  if constexpr (std::is_same_v<T, double>)
    matrix.reserve(static_cast<Index>(states.size()), rows.column.size() + 2 * states.size());
  for (Index i = 0; i < states.size(); ++i) {
    // The diagonal is the sum of what leaves, since 1 − p would cancel for a sticky state.
    T diagonal = leak;
    for (Index e = rows.first[states[i]]; e < rows.first[states[i] + 1]; ++e) {
      if (rows.column[e] == states[i]) continue;
      T entry = minus_discount * rows.value[e];
      diagonal -= entry;
      if (position[rows.column[e]] != kAbsent)
        matrix.add(position[rows.column[e]], std::move(entry));
    }
    matrix.add(i, std::move(diagonal));
    if (!anchor.empty()) matrix.add(anchor[i], T(1));
    matrix.end_row();
  }
  return matrix;
}

}  // namespace rmdp
