#include "rmdp/solve/rival.hpp"

#include <system_error>

#include "rmdp/support/deadline.hpp"
#include "rmdp/support/memory.hpp"

namespace rmdp {
namespace rival {
namespace {

/// Short enough that an interruption is noticed soon.
constexpr double kTurn = 1 << 20;  // steps

/// Unwinds the way that has lost.
struct Overtaken {};

}  // namespace
}  // namespace rival

Rival::Rival(std::function<void()> work) : work_(std::move(work)) {}

Rival::~Rival() {
  if (!thread_.joinable()) return;
  cancelled_ = true;
  if (!done_) give_turn();
  thread_.join();
}

void Rival::admit(double head_start, double share) {
  share_ = share;
  credit_ = -head_start * share;
}

bool Rival::beside(const std::function<void()>& first_way) {
  if (done_ && !failure_) return false;
  try {
    const WorkMeter meter([&](std::size_t steps) { count(steps); });
    first_way();
    return true;
  } catch (const rival::Overtaken&) {
    return false;
  }
}

void Rival::count(std::size_t steps) {
  steps_ += static_cast<double>(steps);
  credit_ += share_ * static_cast<double>(steps);
  if (done_ || credit_ < rival::kTurn) return;
  if (!give_turn()) admit(0, 0);
  if (done_ && !failure_) throw rival::Overtaken();
}

bool Rival::give_turn() {
  std::unique_lock lock(mutex_);
  if (!thread_.joinable()) {
    // Under a limit on memory the two ways could starve each other.
    if (memory_left_under_limits()) return false;
    try {
      thread_ = std::thread([&] { run_in_turns(); });
    } catch (const std::system_error&) {
      return false;
    }
  }
  its_turn_ = true;
  turned_.notify_all();
  turned_.wait(lock, [&] { return !its_turn_; });
  return true;
}

void Rival::run_in_turns() {
  std::unique_lock lock(mutex_);
  const auto hand_back = [&] {
    its_turn_ = false;
    turned_.notify_all();
  };
  try {
    const WorkMeter meter([&](std::size_t steps) {
      credit_ -= static_cast<double>(steps);
      if (credit_ > 0) return;
      hand_back();
      turned_.wait(lock, [&] { return its_turn_; });
      if (cancelled_) throw rival::Overtaken();
    });
    work_();
  } catch (...) {
    failure_ = std::current_exception();
  }
  done_ = true;
  hand_back();
}

void Rival::finish() {
  if (!thread_.joinable()) return work_();
  while (!done_) {
    stop_if_told();
    Deadline::tell([] { return "solving in rationals"; });
    credit_ = rival::kTurn;
    give_turn();
  }
  if (failure_) std::rethrow_exception(failure_);
}

}  // namespace rmdp
