// A way out of a long check. It can only end one, and so never changes a verdict.
#pragma once

#include <utility>

namespace verify {

/// Until the end of the scope, a check on this thread calls `hook` again and again. What that
/// throws reaches the check's caller.
class Heartbeat {
 public:
  using Hook = void (*)();

  explicit Heartbeat(Hook hook) : outer_(std::exchange(hook_, hook)) {}
  Heartbeat(const Heartbeat&) = delete;
  Heartbeat& operator=(const Heartbeat&) = delete;
  ~Heartbeat() { hook_ = outer_; }

  static void beat() {
    if (hook_ != nullptr) hook_();
  }

 private:
  static inline thread_local Hook hook_ = nullptr;
  Hook outer_;
};

}  // namespace verify
