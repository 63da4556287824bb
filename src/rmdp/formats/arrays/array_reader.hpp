// An array of numbers, in a file or in memory. An entry comes as text that parse_number reads
// exactly: a binary float as the shortest decimal that rounds to it in its own width, so that 0.1
// is 1/10. What is not finite comes as "nan", "inf" or "-inf".
#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace rmdp {

using Shape = std::vector<std::size_t>;

/// As Python prints it: "(3,)", "(2, 3)".
std::string shown_shape(const Shape& shape);

/// False for "nan", "inf" and "-inf".
inline bool is_finite_entry(std::string_view entry) { return entry.back() <= '9'; }

/// Writes an entry's text, of at most 32 characters, and returns its end.
template <class Float>
char* write_float(char* first, char* last, Float x) {
  if (std::isnan(x)) return std::copy_n("nan", 3, first);
  // Written out in full, a large float would show all its digits and not the fewest.
  if (std::abs(x) >= 1e7F) return std::to_chars(first, last, x, std::chars_format::scientific).ptr;
  return std::to_chars(first, last, x).ptr;
}

/// Gives the entries one at a time, in the order in which they are stored. Every fault is an
/// InputError.
class ArrayReader {
 public:
  virtual ~ArrayReader() = default;

  [[nodiscard]] const Shape& shape() const { return shape_; }
  /// How many entries the array has.
  [[nodiscard]] std::size_t size() const { return size_; }
  /// How many of them are stored.
  [[nodiscard]] virtual std::size_t stored() const { return size_; }
  [[nodiscard]] virtual bool is_boolean() const = 0;
  /// Whether the positions are sure to ascend.
  [[nodiscard]] virtual bool ascends() const = 0;

  /// Moves to the next entry that is not 0; false once the array has ended. It may also give up,
  /// with false, after more than `most_zeros` zeros in a row.
  bool next_nonzero(std::size_t most_zeros = SIZE_MAX) { return advance(most_zeros); }
  /// The entry's position in C order, where the last index varies fastest.
  [[nodiscard]] virtual std::size_t position() const = 0;
  /// Tells apart the entries at one position, where an array lists outcomes.
  [[nodiscard]] virtual std::size_t outcome() const { return 0; }
  /// It lasts until the next move.
  [[nodiscard]] virtual std::string_view entry() const = 0;

  /// "[0, 2, 1]".
  [[nodiscard]] std::string shown_index(std::size_t position) const;
  [[noreturn]] void fail(std::string_view cause) const;
  /// Fails with the entry's index and text before the cause.
  [[noreturn]] void refuse_entry(std::string_view cause) const;

 protected:
  /// Messages open with `name`.
  explicit ArrayReader(std::string name) : name_(std::move(name)) {}
  ArrayReader(ArrayReader&&) = default;
  ArrayReader& operator=(ArrayReader&&) = default;

  virtual bool advance(std::size_t most_zeros) = 0;

  std::string name_;
  Shape shape_;
  std::size_t size_ = 1;
};

struct WholeArray {
  Shape shape;                       ///< Empty for a scalar.
  std::vector<std::string> entries;  ///< In C order.
};

/// Reads all of an array that is known to be small.
WholeArray whole_array(ArrayReader& reader);

}  // namespace rmdp
