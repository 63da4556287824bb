// Threads. Callers write each piece's result to its own place, so that the outcome does not depend
// on how many threads there are.
#pragma once

#include <cstddef>
#include <functional>

namespace rmdp {

/// Limits the whole process from now on; 0 means every core.
void set_thread_count(unsigned threads);

/// Runs body(0), …, body(count − 1), each as its own task. Calls may nest. Either all of
/// them run, or the first exception thrown reaches the caller.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body);

}  // namespace rmdp
