// NumPy's .npy files, versions 1 to 3, in either memory order and either byte order. Nothing is
// reserved on the header's word, and nothing is unpickled.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "rmdp/formats/arrays/array_reader.hpp"
#include "rmdp/formats/text/compression.hpp"

namespace rmdp {

/// The array must end where the file does.
class NpyReader final : public ArrayReader {
 public:
  /// Reads the header. Messages open with `name`.
  NpyReader(std::string name, ByteSource source);

  [[nodiscard]] bool is_float() const { return kind_ == 'f'; }
  [[nodiscard]] bool is_boolean() const override { return kind_ == 'b'; }
  /// The bytes that the header promises after itself.
  [[nodiscard]] std::size_t data_bytes() const { return size_ * width_; }
  [[nodiscard]] bool ascends() const override { return !fortran_order_; }
  [[nodiscard]] std::size_t position() const override;
  [[nodiscard]] std::string_view entry() const override { return {text_.data(), length_}; }

 private:
  bool advance(std::size_t most_zeros) override;
  std::string take(std::size_t bytes, std::string_view part);
  void read_header(std::string_view header);
  void set_type(std::string_view descr);
  void spell(std::uint64_t bits);

  ByteSource source_;
  bool fortran_order_ = false;
  bool big_endian_ = false;
  char kind_ = 0;  ///< NumPy's letter: b, i, u or f.
  std::size_t width_ = 0;
  std::size_t taken_ = 0;
  std::string chunk_;
  std::size_t at_ = 0;
  std::array<char, 32> text_ = {};
  std::size_t length_ = 0;
};

/// Whether the bytes open as a .npy file does.
inline bool has_npy_magic(std::string_view bytes) { return bytes.starts_with("\x93NUMPY"); }

/// A whole array held in memory, called `name` in messages.
WholeArray parse_npy(std::string_view bytes, std::string name);

}  // namespace rmdp
