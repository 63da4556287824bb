#include "python/binding/memory.hpp"

#include <gmp.h>
#include <sys/mman.h>

#include <cstdio>
#include <cstdlib>
#include <mutex>

#include "rmdp/support/memory.hpp"

namespace rmdp::python {
namespace memory {
namespace {

/// It must last from one check of the work to the next, which may have to copy a whole vector.
constexpr std::size_t kPartsOfWhatIsLeft = 4;

/// Pages that count against the limits, and are never touched.
class Reserve {
 public:
  void open_scope() {
    const std::scoped_lock lock(mutex_);
    if (scopes_++ > 0) return;
    bytes_ = memory_left_under_limits().value_or(0) / kPartsOfWhatIsLeft;
    if (bytes_ == 0) return;
    pages_ = mmap(nullptr, bytes_, PROT_READ | PROT_WRITE,
                  MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  }

  void close_scope() {
    const std::scoped_lock lock(mutex_);
    if (--scopes_ > 0) return;
    unmap();
    memory_has_run_out = false;
  }

  void spend() {
    const std::scoped_lock lock(mutex_);
    unmap();
    memory_has_run_out = scopes_ > 0;
  }

 private:
  void unmap() {
    if (pages_ != MAP_FAILED) munmap(pages_, bytes_);
    pages_ = MAP_FAILED;
  }

  std::mutex mutex_;
  std::size_t scopes_ = 0;
  void* pages_ = MAP_FAILED;
  std::size_t bytes_ = 0;
};

Reserve reserve;

void* resize(void* block, std::size_t /*before*/, std::size_t after) {
  if (void* const moved = std::realloc(block, after)) return moved;
  reserve.spend();
  if (void* const moved = std::realloc(block, after)) return moved;
  std::fputs("rmdp: out of memory within GMP, which cannot recover\n", stderr);
  std::abort();
}

void* allocate(std::size_t size) { return resize(nullptr, 0, size); }

struct Allocator {
  decltype(&memory::allocate) allocate = nullptr;
  decltype(&memory::resize) resize = nullptr;
  void (*release)(void*, std::size_t) = nullptr;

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

void let_numbers_use_the_reserve() {
  using namespace memory;
  const Allocator before = Allocator::in_use();
  Allocator().install();
  const bool is_gmps_own = Allocator::in_use().allocate == before.allocate;
  (is_gmps_own ? Allocator{allocate, resize} : before).install();
}

MemoryReserve::MemoryReserve() { memory::reserve.open_scope(); }

MemoryReserve::~MemoryReserve() { memory::reserve.close_scope(); }

}  // namespace rmdp::python
