#include "rmdp/interrupt.hpp"

#include <chrono>
#include <new>
#include <utility>

#include "rmdp/support/ieee.hpp"
#include "rmdp/support/memory.hpp"

namespace rmdp {

struct Interruptible::State {
  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds kPause{50};
  static inline thread_local State* current = nullptr;

  std::function<bool()> should_stop;
  Clock::time_point next_question = Clock::now() + kPause;
  State* outer = std::exchange(current, this);
};

Interruptible::Interruptible(std::function<bool()> should_stop)
    : state_(new State{std::move(should_stop)}) {}

Interruptible::~Interruptible() { State::current = state_->outer; }

void Interruptible::check() {
  if (memory_has_run_out) throw std::bad_alloc();
  State* const state = State::current;
  if (state == nullptr || State::Clock::now() < state->next_question) return;
  const StandardRounding undoes_the_callers_changes;
  if (state->should_stop()) throw Interrupted();
  state->next_question = State::Clock::now() + State::kPause;
}

}  // namespace rmdp
