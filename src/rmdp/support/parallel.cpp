#include "rmdp/support/parallel.hpp"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <memory>

#include "rmdp/numbers/ieee.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {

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
  const auto task = [&](std::size_t i) {
    const StandardRounding rounding;
    body(i);
  };
  // Isolation keeps a waiting thread from taking up unrelated work, which could change its
  // thread-local state, such as the MPFR precision.
  tbb::this_task_arena::isolate(
      [&] { tbb::parallel_for(std::size_t{0}, count, task, tbb::simple_partitioner()); });
}

}  // namespace rmdp
