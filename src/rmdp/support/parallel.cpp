#include "rmdp/support/parallel.hpp"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <tbb/task_group.h>
#include <memory>
#include <thread>

#include "rmdp/support/ieee.hpp"
#include "rmdp/support/memory.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace {

/// oneTBB ends the process if it cannot start a thread. Each takes a stack, and a heap of its own.
bool has_room_for_threads() {
  constexpr std::size_t kBytesForAThread = std::size_t{160} << 20;
  const std::optional<std::size_t> left = memory_left_under_limits();
  return !left || *left / kBytesForAThread >= std::thread::hardware_concurrency();
}

}  // namespace

void set_thread_count(unsigned threads) {
  static std::unique_ptr<tbb::global_control> limit;
  limit.reset();
  if (threads > 0) {
    limit = std::make_unique<tbb::global_control>(tbb::global_control::max_allowed_parallelism,
                                                  threads);
  }
}

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body) {
  stop_if_told();
  if (count == 1) return body(0);
  const WorkMeter uncounted({});  // This thread's share of the tasks differs between runs.
  const auto task = [&](std::size_t i) {
    const StandardRounding rounding;
    body(i);
  };
  if (!has_room_for_threads()) {
    for (std::size_t i = 0; i < count; ++i) task(i);
    return;
  }
  // By default a loop joins the group of the task that calls it. If the caller cancelled that
  // group, pieces would be skipped, and their stale results would pass for new ones.
  tbb::task_group_context own_group(tbb::task_group_context::isolated);
  // Isolation keeps a waiting thread from taking up unrelated work, which could change its
  // thread-local state, such as the MPFR precision.
  tbb::this_task_arena::isolate([&] {
    tbb::parallel_for(std::size_t{0}, count, task, tbb::simple_partitioner(), own_group);
  });
}

}  // namespace rmdp
