#include "rmdp/support/watch.hpp"

#include <utility>

#include "rmdp/error.hpp"
#include "rmdp/interrupt.hpp"
#include "rmdp/numbers/ieee.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace {

thread_local Watch* current_watch = nullptr;

/// For work that minds the limit itself to hand in what it has.
constexpr std::chrono::milliseconds kGrace{100};

}  // namespace

Watch::Watch(std::optional<Clock::time_point> deadline, Listener listener)
    : deadline_(deadline),
      listener_(std::move(listener)),
      next_line_(Clock::now() + std::chrono::milliseconds(500)),
      outer_(std::exchange(current_watch, this)) {}

Watch::~Watch() { current_watch = outer_; }

Watch::Cutoff::Cutoff() {
  if (current_watch != nullptr) ++current_watch->cutoffs_;
}

Watch::Cutoff::~Cutoff() {
  if (current_watch != nullptr) --current_watch->cutoffs_;
}

void stop_if_told() {
  Interruptible::check();
  const Watch* watch = current_watch;
  if (watch == nullptr || watch->cutoffs_ == 0 || !watch->deadline_) return;
  if (Watch::Clock::now() >= *watch->deadline_ + kGrace)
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
