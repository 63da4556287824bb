// Memory that runs out. GMP cannot report that, and no exception may pass through it. So work that
// can be seen not to fit is refused beforehand, and an allocator may ask for other work to stop.
#pragma once

#include <atomic>
#include <cstddef>
#include <optional>

namespace rmdp {

/// The bytes that the process may still take under `ulimit -v` and `ulimit -d`; empty without them.
std::optional<std::size_t> memory_left_under_limits();

/// Throws std::bad_alloc if so many more bytes would pass those limits, or the machine's memory.
void require_memory(double bytes);

/// While this is set, all work throws std::bad_alloc where it would notice an interruption.
inline std::atomic<bool> memory_has_run_out = false;

}  // namespace rmdp
