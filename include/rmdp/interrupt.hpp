// Stopping long work from outside, as an interpreter must at Ctrl-C.
#pragma once

#include <exception>
#include <functional>
#include <memory>

namespace rmdp {

/// Thrown by a call that was told to stop. None of its work goes on, and its arguments are whole.
class Interrupted : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "interrupted"; }
};

/// Until the end of the scope, calls of the library on this thread ask `should_stop` up to 20 times
/// a second, on this thread, and throw Interrupted if it says so. An inner scope hides an outer
/// one.
class Interruptible {
 public:
  explicit Interruptible(std::function<bool()> should_stop);
  Interruptible(const Interruptible&) = delete;
  Interruptible& operator=(const Interruptible&) = delete;
  ~Interruptible();

  /// Asks if a question is due. A long loop of your own may call it too.
  static void check();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace rmdp
