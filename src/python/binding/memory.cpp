// GMP does not promise that its numbers outlive a throw, and ours are only destroyed after one. The
// danger in that is a product, which frees its old digits before it asks for new ones, and so would
// have them freed twice. Scratch space that GMP held at the throw is lost.
#include "python/binding/memory.hpp"

#include <gmp.h>

#include <cstdlib>
#include <new>
#include <utility>

namespace rmdp::python {
namespace memory {
namespace {

/// The block that was freed last, if none has been asked for since.
thread_local void* just_freed = nullptr;
/// That block, where the next request was refused. A number may still point to it.
thread_local void* stale = nullptr;

void* resize(void* block, std::size_t /*before*/, std::size_t after) {
  void* const freed = std::exchange(just_freed, nullptr);
  if (void* const moved = std::realloc(block, after)) return moved;
  stale = freed;
  throw std::bad_alloc();
}

void* allocate(std::size_t size) { return resize(nullptr, 0, size); }

void release(void* block, std::size_t /*size*/) {
  if (block == stale) {
    stale = nullptr;
    return;
  }
  just_freed = block;
  std::free(block);
}

struct Allocator {
  decltype(&memory::allocate) allocate = nullptr;
  decltype(&memory::resize) resize = nullptr;
  decltype(&memory::release) release = nullptr;

  static Allocator in_use() {
    Allocator found;
    mp_get_memory_functions(&found.allocate, &found.resize, &found.release);
    return found;
  }
  /// Null stands for GMP's own.
  void install() const { mp_set_memory_functions(allocate, resize, release); }
};

}  // namespace
}  // namespace memory

void throw_when_numbers_lack_memory() {
  using namespace memory;
  const Allocator before = Allocator::in_use();
  Allocator().install();
  const bool is_gmps_own = Allocator::in_use().allocate == before.allocate;
  (is_gmps_own ? Allocator{allocate, resize, release} : before).install();
}

}  // namespace rmdp::python
