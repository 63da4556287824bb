#include "rmdp/support/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <new>

namespace rmdp {

std::optional<std::size_t> memory_left_under_limits() {
  // Each limit, with the column of statm that it is held against.
  constexpr std::array<std::pair<int, std::size_t>, 2> kLimits = {
      {{RLIMIT_AS, 0}, {RLIMIT_DATA, 5}}};
  std::optional<std::size_t> left;
  for (const auto& [resource, column] : kLimits) {
    rlimit limit = {};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) continue;
    std::ifstream usage("/proc/self/statm");
    std::size_t pages = 0;
    for (std::size_t i = 0; i <= column; ++i) usage >> pages;
    const std::size_t used = pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
    left = std::min(left.value_or(SIZE_MAX), std::max<std::size_t>(limit.rlim_cur, used) - used);
  }
  return left;
}

void require_memory(double bytes) {
  const auto machine = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
  if (bytes > static_cast<double>(std::min(machine, memory_left_under_limits().value_or(machine))))
    throw std::bad_alloc();
}

}  // namespace rmdp
