// The worst row, written once for every number type and every way of holding a row. Nature takes
// mass from the successors that rank highest, until the radius is spent, and gives it to the state
// that ranks lowest. No row in the ball does better, because every unit moved saves the largest
// difference that is still to be had.
#pragma once

#include "rmdp/numbers/scalar.hpp"

namespace rmdp {

/// `next_donor` gives the mass of each successor that ranks above the receiver, the highest first,
/// and then null. `budget` starts as the radius, and is used up.
///
/// Where the radius equals a sum of entries, rounding must not leave a link that the exact row has
/// lost. So a remainder of at most `dust` is moved too, and a budget that small is not spent.
template <class T, class NextDonor>
void greedy_move(T& budget, const T& dust, NextDonor next_donor, T& received) {
  while (budget > dust) {
    T* const mass = next_donor();
    if (mass == nullptr) return;
    if (T left = *mass - budget; left > dust) {
      *mass = std::move(left);
      received += budget;
      return;
    }
    received += *mass;
    budget -= *mass;
    *mass = T(0);
  }
}

}  // namespace rmdp
