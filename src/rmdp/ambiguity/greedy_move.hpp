// The worst row, written once for every number type, every set and every way of holding a row.
// Nature has a budget of mass, and spends it where it saves the most.
//
//   A ball: the radius goes from the successors that rank highest to the state that ranks lowest.
//   A box: what the lower ends leave over fills the intervals, from the successor that ranks
//   lowest.
//
// No row in the set does better, because every unit moved saves the most that is still to be had.
#pragma once

#include "rmdp/numbers/scalar.hpp"

namespace rmdp {

/// One step of the move: as much as it may is taken from `source` and added to `sink`.
template <class T>
struct Transfer {
  T* source = nullptr;
  T* sink = nullptr;
};

/// `next` gives the transfers, the best first, and then one without a source. `budget` is used up.
///
/// Where the budget equals a sum of entries, rounding must not leave a link that the exact row
/// lacks. So a remainder of at most `dust` is moved too, and a budget that small is not spent.
template <class T, class Next>
void greedy_move(T& budget, const T& dust, Next next) {
  while (budget > dust) {
    const auto [source, sink] = next();
    if (source == nullptr) return;
    if (T left = *source - budget; left > dust) {
      *source = std::move(left);
      *sink += budget;
      return;
    }
    *sink += *source;
    budget -= *source;
    *source = T(0);
  }
}

}  // namespace rmdp
