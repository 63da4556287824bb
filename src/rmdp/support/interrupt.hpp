// Interruptible::check for loops whose steps are shorter than a look at the clock.
#pragma once

#include <algorithm>
#include <cstddef>

#include "rmdp/interrupt.hpp"

namespace rmdp {

inline void check_interrupt_at(std::size_t step) {
  constexpr std::size_t kStepsBetweenChecks = 256;
  if (step % kStepsBetweenChecks == 0) Interruptible::check();
}

/// std::sort, which an interruption may leave in any order.
template <class Iterator>
void sort_interruptibly(Iterator first, Iterator last) {
  std::size_t comparisons = 0;
  std::sort(first, last, [&](const auto& a, const auto& b) {
    check_interrupt_at(++comparisons);
    return a < b;
  });
}

}  // namespace rmdp
