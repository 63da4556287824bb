#include "rmdp/support/watch.hpp"

#include <algorithm>
#include <utility>

#include "rmdp/error.hpp"
#include "rmdp/interrupt.hpp"
#include "rmdp/support/ieee.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace {

thread_local Watch* current_watch = nullptr;

}  // namespace

Watch::Watch(std::optional<Clock::time_point> deadline, Listener listener)
    : deadline_(deadline),
      listener_(std::move(listener)),
      next_line_(Clock::now() + std::chrono::milliseconds(500)),
      outer_(std::exchange(current_watch, this)) {}

Watch::~Watch() { current_watch = outer_; }

bool Watch::in_time(const std::function<void()>& work, Clock::duration grace) {
  Watch* const watch = current_watch;
  if (watch == nullptr || !watch->deadline_) {
    work();
    return true;
  }
  const std::optional<Clock::time_point> outer = watch->cutoff_;
  watch->cutoff_ = std::min(outer.value_or(Clock::time_point::max()), *watch->deadline_ + grace);
  try {
    work();
  } catch (const LimitError&) {
    watch->cutoff_ = outer;
    if (!expired()) throw;
    return false;
  }
  watch->cutoff_ = outer;
  return true;
}

void stop_if_told() {
  Interruptible::check();
  const Watch* watch = current_watch;
  if (watch != nullptr && watch->cutoff_ && Watch::Clock::now() >= *watch->cutoff_)
    throw LimitError("the time limit was reached");
}

bool Watch::expired() {
  Interruptible::check();
  const Watch* watch = current_watch;
  return watch != nullptr && watch->deadline_ && Clock::now() >= *watch->deadline_;
}

void Watch::tell(const std::function<std::string()>& line) {
  Watch* watch = current_watch;
  if (watch == nullptr || !watch->listener_ || Clock::now() < watch->next_line_) return;
  const StandardRounding undoes_the_listeners_changes;
  watch->listener_(line());
  watch->next_line_ = Clock::now() + std::chrono::milliseconds(200);
}

}  // namespace rmdp
