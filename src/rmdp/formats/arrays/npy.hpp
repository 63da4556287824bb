// NumPy's .npy files, versions 1 to 3, in either memory order and either byte order. An entry comes
// as text that parse_number reads exactly: a binary float as the shortest decimal that rounds to it
// in its own width, so that 0.1 is 1/10. What is not finite comes as "nan", "inf" or "-inf".
// Nothing is reserved on the header's word, and nothing is unpickled.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "rmdp/formats/text/compression.hpp"

namespace rmdp {

using Shape = std::vector<std::size_t>;

/// As Python prints it: "(3,)", "(2, 3)".
std::string shown_shape(const Shape& shape);

/// False for "nan", "inf" and "-inf".
inline bool is_finite_entry(std::string_view entry) { return entry.back() <= '9'; }

/// One array, an entry at a time in the file's order. Every fault is an InputError.
class NpyReader {
 public:
  /// Reads the header. Messages open with `name`.
  NpyReader(std::string name, ByteSource source);

  [[nodiscard]] const Shape& shape() const { return shape_; }
  [[nodiscard]] bool is_float() const { return kind_ == 'f'; }
  [[nodiscard]] bool is_boolean() const { return kind_ == 'b'; }
  /// The bytes that the header promises after itself.
  [[nodiscard]] std::size_t data_bytes() const { return size_ * width_; }
  /// Moves to the next entry that is not 0; false once the array, and with it the file, has ended.
  /// It may also give up, with false, after more than `most_zeros` zeros in a row.
  bool next_nonzero(std::size_t most_zeros = SIZE_MAX);
  [[nodiscard]] bool fortran_order() const { return fortran_order_; }
  /// The entry's position in C order, where the last index varies fastest.
  [[nodiscard]] std::size_t position() const;
  /// It lasts until the next move.
  [[nodiscard]] std::string_view entry() const { return {text_.data(), length_}; }
  /// How many entries the array has.
  [[nodiscard]] std::size_t size() const { return size_; }
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  std::string take(std::size_t bytes, std::string_view part);
  void read_header(std::string_view header);
  void set_type(std::string_view descr);
  void spell(std::uint64_t bits);

  std::string name_;
  ByteSource source_;
  Shape shape_;
  bool fortran_order_ = false;
  bool big_endian_ = false;
  char kind_ = 0;  ///< NumPy's letter: b, i, u or f.
  std::size_t width_ = 0;
  std::size_t size_ = 1;
  std::size_t taken_ = 0;
  std::string chunk_;
  std::size_t at_ = 0;
  std::array<char, 32> text_ = {};
  std::size_t length_ = 0;
};

struct NpyArray {
  Shape shape;                       ///< Empty for a scalar.
  std::vector<std::string> entries;  ///< In C order.
};

/// Whether the bytes open as a .npy file does.
inline bool has_npy_magic(std::string_view bytes) { return bytes.starts_with("\x93NUMPY"); }

/// Reads all of an array that is known to be small.
NpyArray whole_array(NpyReader& reader);

/// A whole array held in memory, called `name` in messages.
NpyArray parse_npy(std::string_view bytes, std::string name);

}  // namespace rmdp
