// How long work notices that it must stop. The few steps that nearly all work is made of count
// themselves here, so most loops need no check of their own.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

namespace rmdp {

/// Throws Interrupted if the caller says so, and LimitError when Watch::in_time is over.
void stop_if_told();

/// Counts steps of about an operation on short numbers each, and now and then calls stop_if_told.
/// So it must not be called in a destructor, or where an exception would leave a leak.
inline void tick(std::size_t steps = 1) {
  constexpr std::size_t kStepsBetweenLooks = 1024;
  static thread_local std::size_t taken = 0;
  if ((taken += steps) < kStepsBetweenLooks) [[likely]]
    return;
  taken = 0;
  stop_if_told();
}

/// std::sort, which an exception may leave in any order.
template <class Iterator, class Before = std::less<>>
void sort_ticking(Iterator first, Iterator last, Before before = {}) {
  std::sort(first, last, [&](const auto& a, const auto& b) {
    tick();
    return before(a, b);
  });
}

}  // namespace rmdp
