// Exhausted memory as an exception.
#pragma once

namespace rmdp::python {

/// GMP, left to itself, ends the process where memory is refused. After this it throws
/// std::bad_alloc, unless another library has given it an allocator already.
void throw_when_numbers_lack_memory();

}  // namespace rmdp::python
