// A .npy file's entries. npy_header.cpp reads what comes before them.
#include "rmdp/formats/arrays/npy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <limits>

#include "rmdp/formats/text/input_file.hpp"

namespace rmdp {
namespace {

double half_magnitude(unsigned bits) {
  const int exponent = static_cast<int>(bits >> 10);
  const unsigned fraction = bits & 0x3FF;
  return exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(fraction + 0x400, exponent - 25);
}

/// The double nearest to the shortest decimal that rounds to this 16-bit float. A decimal of five
/// digits is never within a double's rounding of a midpoint without being it.
double shortest_half(std::uint64_t bits) {
  const double sign = (bits & 0x8000) != 0 ? -1 : 1;
  const auto size = static_cast<unsigned>(bits & 0x7FFF);
  if (size > 0x7C00) return std::numeric_limits<double>::quiet_NaN();
  if (size == 0x7C00) return sign * std::numeric_limits<double>::infinity();
  const double x = half_magnitude(size);
  const double low = (half_magnitude(size - 1) + x) / 2;
  const double high = (x + half_magnitude(size + 1)) / 2;
  for (int places = -4;; ++places) {
    const double power = std::round(std::pow(10, std::abs(places)));
    const double nearest = std::nearbyint(places < 0 ? x / power : x * power);
    // Above a power of two the interval is wider than below it.
    for (const double digits : {nearest, nearest + 1}) {
      const double y = places < 0 ? digits * power : digits / power;
      if (size % 2 == 0 ? low <= y && y <= high : low < y && y < high) return sign * y;
    }
  }
}

}  // namespace

bool NpyReader::advance(std::size_t most_zeros) {
  constexpr std::size_t kChunkEntries = 1 << 13;
  const std::uint64_t sign = kind_ == 'f' ? std::uint64_t{1} << (8 * width_ - 1) : 0;
  for (const std::size_t start = taken_; taken_ < size_;) {
    if (taken_ - start > most_zeros) return false;
    if (at_ == chunk_.size()) {
      chunk_ = take(std::min(size_ - taken_, kChunkEntries) * width_,
                    fmt::format("an array of shape {}", shown_shape(shape_)));
      at_ = 0;
    }
    const std::size_t zeros =
        (std::min(chunk_.find_first_not_of('\0', at_), chunk_.size()) - at_) / width_;
    at_ += zeros * width_;
    taken_ += zeros;
    if (at_ == chunk_.size()) continue;
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < width_; ++i) {
      bits =
          bits << 8 | static_cast<unsigned char>(chunk_[at_ + (big_endian_ ? i : width_ - 1 - i)]);
    }
    at_ += width_;
    ++taken_;
    if (bits == sign) continue;
    spell(bits);
    return true;
  }
  if (std::array<char, 1> more = {}; source_(more) != 0) {
    fail(fmt::format("more bytes follow the array of shape {}; save one array a file",
                     shown_shape(shape_)));
  }
  return false;
}

void NpyReader::spell(std::uint64_t bits) {
  char* const first = text_.data();
  char* const last = first + text_.size();
  const char* end = nullptr;
  if (kind_ == 'i') {
    const std::size_t unused = 64 - 8 * width_;
    end = std::to_chars(first, last, static_cast<std::int64_t>(bits << unused) >> unused).ptr;
  } else if (kind_ != 'f') {
    end = std::to_chars(first, last, kind_ == 'b' ? 1 : bits).ptr;
  } else if (width_ == 4) {
    end = write_float(first, last, std::bit_cast<float>(static_cast<std::uint32_t>(bits)));
  } else {
    end = write_float(first, last, width_ == 2 ? shortest_half(bits) : std::bit_cast<double>(bits));
  }
  length_ = static_cast<std::size_t>(end - first);
}

std::size_t NpyReader::position() const {
  std::size_t rest = taken_ - 1;
  if (!fortran_order_) return rest;
  std::size_t position = 0;
  for (const std::size_t length : shape_) {
    position = position * length + rest % length;
    rest /= length;
  }
  return position;
}

WholeArray parse_npy(std::string_view bytes, std::string name) {
  NpyReader reader(std::move(name), source_of(bytes));
  if (reader.data_bytes() > bytes.size()) {
    reader.fail(
        fmt::format("the file ends within an array of shape {}", shown_shape(reader.shape())));
  }
  return whole_array(reader);
}

}  // namespace rmdp
