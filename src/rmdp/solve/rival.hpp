// A second way to the answer, which gets a share of the effort while this thread tries the first.
// It has a thread of its own only so that it can be paused anywhere: the two take turns, and never
// run at once. Turns are counted in tick()'s steps, so the winner is the same in every run.
#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <thread>

#include "rmdp/support/tick.hpp"

namespace rmdp {

class Rival {
 public:
  /// It does not start before admit().
  explicit Rival(std::function<void()> work);
  Rival(const Rival&) = delete;
  Rival& operator=(const Rival&) = delete;
  /// Ends its work, if that is under way.
  ~Rival();

  /// After `head_start` more steps of the first way, it gets `share` of a step for each.
  void admit(double head_start, double share);
  /// The steps of the first way so far.
  [[nodiscard]] double steps() const { return steps_; }

  /// Runs a part of the first way. False if the rival finished meanwhile, or had before.
  bool beside(const std::function<void()>& first_way);

  /// Runs what is left of its work, and throws what that threw.
  void finish();

 private:
  void count(std::size_t steps);
  /// Waits while it uses up its credit. False if it could not be given a thread.
  bool give_turn();
  void run_in_turns();

  std::function<void()> work_;
  double steps_ = 0;
  double share_ = 0;
  double credit_ = 0;
  bool done_ = false;
  bool cancelled_ = false;
  bool its_turn_ = false;
  std::exception_ptr failure_;
  std::mutex mutex_;
  std::condition_variable turned_;
  std::thread thread_;
};

}  // namespace rmdp
