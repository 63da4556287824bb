// Between integers and their digits in a prime base, and from a residue back to its fraction.
// Each takes little more time than a product of numbers that long.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "rmdp/linear/exact/integers.hpp"

namespace rmdp::exact_system {

/// Digits are listed from the least.
class Radix {
 public:
  explicit Radix(std::uint64_t base) : base_(base), squares_{Integer(base)} {}

  /// Each has the sign of x.
  std::vector<std::int64_t> digits(const Integer& x);
  Integer number(std::span<const std::uint64_t> digits);

 private:
  /// The base to the power 2^level.
  const Integer& square(unsigned level);
  void write(Integer x, std::span<std::int64_t> digits);

  std::uint64_t base_;
  std::vector<Integer> squares_;
};

/// Chance alone gives a residue a fraction this many bits shorter than the modulus once in 2^32.
inline constexpr long kSpareBits = 32;

/// The fraction that equals `residue` modulo `modulus`, has at most `top_bits` bits above, and has
/// below at most the bits of the modulus less `top_bits` and kSpareBits. There is at most one.
std::optional<Fraction> reconstruct(const Integer& residue, const Integer& modulus, long top_bits);

}  // namespace rmdp::exact_system
