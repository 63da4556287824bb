#include "rmdp/support/deadline.hpp"

#include <algorithm>
#include <utility>

#include "rmdp/error.hpp"
#include "rmdp/interrupt.hpp"
#include "rmdp/support/ieee.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace {

thread_local Deadline* current_deadline = nullptr;
thread_local const WorkMeter* current_meter = nullptr;

}  // namespace

Deadline::Deadline(std::optional<Clock::time_point> end, Listener listener)
    : end_(end),
      listener_(std::move(listener)),
      next_line_(Clock::now() + std::chrono::milliseconds(500)),
      outer_(std::exchange(current_deadline, this)) {}

Deadline::~Deadline() { current_deadline = outer_; }

bool Deadline::in_time(const std::function<void()>& work, Clock::duration grace) {
  Deadline* const limit = current_deadline;
  if (limit == nullptr || !limit->end_) {
    work();
    return true;
  }
  const std::optional<Clock::time_point> outer = limit->cutoff_;
  limit->cutoff_ = std::min(outer.value_or(Clock::time_point::max()), *limit->end_ + grace);
  try {
    work();
  } catch (const LimitError&) {
    limit->cutoff_ = outer;
    if (!expired()) throw;
    return false;
  }
  limit->cutoff_ = outer;
  return true;
}

void stop_if_told() {
  Interruptible::check();
  const Deadline* limit = current_deadline;
  if (limit != nullptr && limit->cutoff_ && Deadline::Clock::now() >= *limit->cutoff_)
    throw LimitError("the time limit was reached");
}

WorkMeter::WorkMeter(std::function<void(std::size_t)> listener)
    : listener_(std::move(listener)),
      outer_(std::exchange(current_meter, this)),
      outer_steps_(std::exchange(steps_, 0)) {}

WorkMeter::~WorkMeter() {
  current_meter = outer_;
  steps_ = outer_steps_;
}

void WorkMeter::look() {
  const std::size_t steps = std::exchange(steps_, 0);
  stop_if_told();
  if (current_meter != nullptr && current_meter->listener_) current_meter->listener_(steps);
}

bool Deadline::expired() {
  Interruptible::check();
  const Deadline* limit = current_deadline;
  return limit != nullptr && limit->end_ && Clock::now() >= *limit->end_;
}

bool Deadline::is_near() {
  const Deadline* limit = current_deadline;
  return limit != nullptr && limit->end_ &&
         Clock::now() - limit->start_ >= (*limit->end_ - limit->start_) / 2;
}

void Deadline::tell(const std::function<std::string()>& line) {
  Deadline* limit = current_deadline;
  if (limit == nullptr || !limit->listener_ || Clock::now() < limit->next_line_) return;
  const StandardRounding undoes_the_listeners_changes;
  limit->listener_(line());
  limit->next_line_ = Clock::now() + std::chrono::milliseconds(200);
}

}  // namespace rmdp
