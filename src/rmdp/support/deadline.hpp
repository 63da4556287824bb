// The time limit and the progress line of the solve that this thread is running. Loops at every
// depth ask it whether to stop, so it is ambient and not passed down through them all.
#pragma once

#include <algorithm>
#include <chrono>
#include <functional>
#include <optional>
#include <string>

namespace rmdp {

/// A time limit that several calls share. It runs from the making of this.
class Countdown {
 public:
  explicit Countdown(std::optional<double> seconds) : seconds_(seconds) {}

  /// A limit that is not positive stays as it is, for the call to judge.
  [[nodiscard]] std::optional<double> left() const {
    if (!seconds_ || !(*seconds_ > 0)) return seconds_;
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
    return std::max(0., *seconds_ - spent.count());
  }

 private:
  std::optional<double> seconds_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

class Deadline {
 public:
  using Clock = std::chrono::steady_clock;
  using Listener = std::function<void(const std::string&)>;

  /// In force on this thread until the end of the scope.
  Deadline(std::optional<Clock::time_point> end, Listener listener);
  Deadline(const Deadline&) = delete;
  Deadline& operator=(const Deadline&) = delete;
  ~Deadline();

  /// Enough for work that minds the limit itself to hand in what it has.
  static constexpr std::chrono::milliseconds kGrace{100};

  /// Runs work that can be given up, since it has nothing to show or an earlier answer stands. From
  /// `grace` past the time limit, any tick() in it ends it, and the result is then false.
  static bool in_time(const std::function<void()>& work, Clock::duration grace = kGrace);

  /// It may also throw Interrupted.
  [[nodiscard]] static bool expired();
  /// Whether so much of the time is gone that work with nothing to show should get a first bound.
  [[nodiscard]] static bool is_near();
  /// Passes the line to the listener if one is due: after half a second, and then five a second.
  static void tell(const std::function<std::string()>& line);

 private:
  friend void stop_if_told();

  std::optional<Clock::time_point> end_;
  Clock::time_point start_ = Clock::now();
  Listener listener_;
  Clock::time_point next_line_;
  Deadline* outer_;
  std::optional<Clock::time_point> cutoff_;
};

}  // namespace rmdp
