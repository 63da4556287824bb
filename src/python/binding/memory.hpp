// Exhausted memory as an exception, which is never thrown through GMP.
#pragma once

namespace rmdp::python {

/// GMP, left to itself, ends the process where memory is refused. After this it first takes the
/// reserve below, unless another library has given it an allocator already.
void let_numbers_use_the_reserve();

/// Where the process's memory is limited, a part of it is held back while any such scope is open.
/// Once GMP has needed that, the work in all of them ends with std::bad_alloc at its next check.
class MemoryReserve {
 public:
  MemoryReserve();
  MemoryReserve(const MemoryReserve&) = delete;
  MemoryReserve& operator=(const MemoryReserve&) = delete;
  ~MemoryReserve();
};

}  // namespace rmdp::python
