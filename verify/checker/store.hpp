// Where the numbers and arrays of one check are kept. Large models repeat a few numbers very often,
// so everything else only points to them. A kept number never changes or moves, and pointing to it
// means the same as holding a copy.
#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <cstddef>
#include <deque>
#include <memory>
#include <memory_resource>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "json.hpp"

namespace verify {

/// A number that is kept elsewhere, in lowest terms. Equal numbers need not be equal pointers.
using Number = const mpq_class*;

inline const mpq_class kZero = 0;
inline const mpq_class kOne = 1;

class Store {
 public:
  /// It remembers about so many numbers, to share them. Fewer make it quicker to set up.
  explicit Store(std::size_t slots = kMostSlots)
      : recent_values_(std::min(slots, kMostSlots), &kZero), recent_texts_(recent_values_.size()) {}

  /// A lasting number with this value.
  Number keep(const mpq_class& value);

  /// The same as keep(node.number()).
  Number read(const Json& node);

  /// A lasting copy.
  std::string_view keep_text(std::string_view text);

  /// A lasting array. Its items are never destroyed, so they must own nothing.
  template <class Item>
  std::span<Item> array(std::size_t size, const Item& each = {}) {
    Item* const items = std::pmr::polymorphic_allocator<Item>(&arrays_).allocate(size);
    std::uninitialized_fill_n(items, size, each);
    return {items, size};
  }

 private:
  struct Reading {
    std::string text;
    Number number = nullptr;
  };

  static constexpr std::size_t kMostSlots = 4093;  ///< A prime.

  std::deque<mpq_class> numbers_;
  std::pmr::monotonic_buffer_resource arrays_;
  // The latest value and the latest text with each hash. To forget one only costs a second copy.
  std::vector<Number> recent_values_;
  std::vector<Reading> recent_texts_;
};

}  // namespace verify
