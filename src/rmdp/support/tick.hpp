// How long work is measured, and notices that it must stop. The few steps that nearly all work is
// made of count themselves here, so most loops need no check of their own.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>

namespace rmdp {

/// Throws Interrupted if the caller says so, and LimitError when Deadline::in_time is over.
void stop_if_told();

/// Until the end of the scope, it tells a listener of this thread's steps, in batches. No clock is
/// read for that, so the batches are the same in every run.
class WorkMeter {
 public:
  explicit WorkMeter(std::function<void(std::size_t)> listener);
  WorkMeter(const WorkMeter&) = delete;
  WorkMeter& operator=(const WorkMeter&) = delete;
  ~WorkMeter();

 private:
  friend void tick(std::size_t steps);
  static void look();

  static inline thread_local std::size_t steps_ = 0;
  std::function<void(std::size_t)> listener_;
  const WorkMeter* outer_;
  std::size_t outer_steps_;
};

/// Counts steps of about ten nanoseconds each, and now and then calls stop_if_told. So it must not
/// be called in a destructor, or where an exception would leave a leak.
inline void tick(std::size_t steps) {
  constexpr std::size_t kStepsBetweenLooks = 1024;
  if ((WorkMeter::steps_ += steps) >= kStepsBetweenLooks) [[unlikely]]
    WorkMeter::look();
}
inline void tick() { tick(1); }

/// std::sort, which an exception may leave in any order.
template <class Iterator, class Before = std::less<>>
void sort_ticking(Iterator first, Iterator last, Before before = {}) {
  std::sort(first, last, [&](const auto& a, const auto& b) {
    tick();
    return before(a, b);
  });
}

}  // namespace rmdp
