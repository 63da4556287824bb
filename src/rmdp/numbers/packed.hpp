// An exact number in eight bytes, so that a large model is stored exactly without an allocation
// for each number. Decimals of up to 17 digits and small fractions are held in place; anything
// else is an index into the pool that made it.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <tuple>
#include <vector>

#include "rmdp/number.hpp"

namespace rmdp {

/// Equal bits mean equal numbers, but not the reverse: 0.5 and 1/2 differ. Zero has one form.
class Packed {
 public:
  static constexpr unsigned kMaxPlaces = 61;
  static constexpr std::int64_t kMaxMantissa = (std::int64_t{1} << 57) - 1;

  constexpr Packed() = default;
  /// mantissa / 10^places, both within the limits above.
  static constexpr Packed decimal(std::int64_t mantissa, unsigned places) {
    return mantissa == 0 ? Packed() : Packed(mantissa, places);
  }

  static constexpr Packed one() { return decimal(1, 0); }

  [[nodiscard]] constexpr bool is_zero() const { return bits_ == 0; }
  [[nodiscard]] constexpr bool is_negative() const { return bits_ < 0; }
  [[nodiscard]] constexpr bool is_decimal() const { return tag() <= kMaxPlaces; }
  /// Of a decimal.
  [[nodiscard]] constexpr std::int64_t mantissa() const { return bits_ >> 6; }
  [[nodiscard]] constexpr unsigned places() const { return tag(); }
  [[nodiscard]] constexpr bool is_fraction() const { return tag() == kFraction; }
  /// Of a fraction, in lowest terms.
  [[nodiscard]] constexpr std::int64_t top() const { return mantissa() >> kFractionBits; }
  [[nodiscard]] constexpr std::int64_t bottom() const {
    return mantissa() & ((1 << kFractionBits) - 1);
  }
  constexpr bool operator==(const Packed&) const = default;

 private:
  friend class NumberPool;
  static constexpr unsigned kFraction = 62;  // a signed numerator above a 28-bit denominator
  static constexpr unsigned kPooled = 63;    // an index, complemented if the number is negative
  static constexpr int kFractionBits = 28;

  constexpr Packed(std::int64_t payload, unsigned kind) : bits_(payload * 64 + kind) {}
  [[nodiscard]] constexpr unsigned tag() const { return static_cast<unsigned>(bits_ & 63); }

  std::int64_t bits_ = 0;
};

/// a + sign × b, if both are decimals and the outcome fits in one. The sign is 1 or −1.
std::optional<Packed> short_sum(Packed a, Packed b, int sign = 1);

class NumberPool {
 public:
  Packed pack(const Rational& x);
  /// Reads what parse_number reads, and throws what it throws.
  Packed parse(std::string_view text);
  /// Counts copies of a number that a file gives rise to, and throws an InputError once they are
  /// out of proportion to the text parsed so far. parse() counts its own.
  void charge(const Rational& x, std::size_t copies = 1);

  /// a + sign × b.
  Packed sum(Packed a, Packed b, int sign = 1);

  [[nodiscard]] Rational exact(Packed x) const;
  /// The sign of a − b.
  [[nodiscard]] int compare(Packed a, Packed b) const;
  [[nodiscard]] bool equal(Packed a, Packed b) const;
  /// Within 4 × 2^-53 of x relatively, unless it underflows or overflows. It is 0 only if x is.
  [[nodiscard]] double approximate(Packed x) const {
    if (!x.is_decimal()) return approximate_other(x);
    return static_cast<double>(x.mantissa()) / kPowersOfTen[x.places()];
  }

  /// All that it holds, for saving it and putting it back.
  auto members() { return std::tie(pool_, characters_, charged_); }

 private:
  static constexpr double kPowersOfTen[] = {
      1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11, 1e12,
      1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22, 1e23, 1e24, 1e25,
      1e26, 1e27, 1e28, 1e29, 1e30, 1e31, 1e32, 1e33, 1e34, 1e35, 1e36, 1e37, 1e38,
      1e39, 1e40, 1e41, 1e42, 1e43, 1e44, 1e45, 1e46, 1e47, 1e48, 1e49, 1e50, 1e51,
      1e52, 1e53, 1e54, 1e55, 1e56, 1e57, 1e58, 1e59, 1e60, 1e61};

  [[nodiscard]] double approximate_other(Packed x) const;
  [[nodiscard]] const Rational& pooled(Packed x) const;

  std::vector<Rational> pool_;
  std::size_t characters_ = 0;
  std::size_t charged_ = 0;
};

Rational exact_sum(std::span<const Packed> terms, const NumberPool& numbers);

}  // namespace rmdp
