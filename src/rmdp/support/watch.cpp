#include "rmdp/support/watch.hpp"

#include <utility>

#include "rmdp/interrupt.hpp"
#include "rmdp/numbers/ieee.hpp"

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
