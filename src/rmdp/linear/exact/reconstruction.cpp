#include "rmdp/linear/exact/reconstruction.hpp"

#include <algorithm>
#include <bit>

#include "rmdp/linear/exact/allowance.hpp"

namespace rmdp::exact_system {
namespace {

constexpr std::size_t kFewDigits = 16;
constexpr long kWorthHalving = 128;  // bits
constexpr long kLeadingGuard = 32;   // bits

/// A remainder in Euclid's algorithm on a and b: value = of_a × a + of_b × b.
struct Remainder {
  Integer value;
  Integer of_a;
  Integer of_b;
};

/// What `how` makes of a and b, negated if that is below 0.
Remainder combine(const Remainder& how, const Remainder& a, const Remainder& b) {
  stop_if_expired();
  Remainder sum{how.of_a * a.value + how.of_b * b.value, how.of_a * a.of_a + how.of_b * b.of_a,
                how.of_a * a.of_b + how.of_b * b.of_b};
  if (sum.value >= 0) return sum;
  return {-sum.value, -sum.of_a, -sum.of_b};
}

/// Euclid's algorithm on a ≥ b ≥ 0, until b has at most `goal` bits. The quotients that remove k
/// bits depend only on the leading 2k, so they are found on those and applied all at once.
void descend(Remainder& a, Remainder& b, long goal) {
  Integer quotient;
  while (b.value != 0 && bits(b.value) > goal) {
    const long size = bits(a.value);
    const long drop = std::min(bits(b.value) - goal, size / 4);
    if (drop >= kWorthHalving) {
      const auto shift = static_cast<unsigned long>(size - 2 * drop);
      Remainder first{a.value >> shift, 1, 0};
      Remainder second{b.value >> shift, 0, 1};
      descend(first, second, drop + kLeadingGuard);
      first = combine(first, a, b);
      b = combine(second, a, b);
      a = std::move(first);
      if (a.value < b.value) std::swap(a, b);
      if (bits(b.value) <= goal) return;
    }
    mpz_tdiv_qr(raw(quotient), raw(a.value), raw(a.value), raw(b.value));
    mpz_submul(raw(a.of_a), raw(quotient), raw(b.of_a));
    mpz_submul(raw(a.of_b), raw(quotient), raw(b.of_b));
    a.value.swap(b.value);
    a.of_a.swap(b.of_a);
    a.of_b.swap(b.of_b);
  }
}

/// The greatest level whose power of 2 is below `count`.
unsigned level_below(std::size_t count) { return std::bit_width(count - 1) - 1; }

}  // namespace

const Integer& Radix::square(unsigned level) {
  while (squares_.size() <= level) squares_.push_back(squares_.back() * squares_.back());
  return squares_[level];
}

void Radix::write(Integer x, std::span<std::int64_t> digits) {
  if (digits.size() <= kFewDigits) {
    const int sign = x.sign();
    for (std::int64_t& digit : digits) {
      digit = sign * static_cast<std::int64_t>(mpz_tdiv_q_ui(raw(x), raw(x), base_));
    }
    return;
  }
  const unsigned level = level_below(digits.size());
  Integer high;
  mpz_tdiv_qr(raw(high), raw(x), raw(x), raw(square(level)));
  write(std::move(x), digits.first(std::size_t{1} << level));
  write(std::move(high), digits.subspan(std::size_t{1} << level));
}

std::vector<std::int64_t> Radix::digits(const Integer& x) {
  std::vector<std::int64_t> result(bits(x) / (std::bit_width(base_) - 1) + 1);
  write(x, result);
  while (!result.empty() && result.back() == 0) result.pop_back();
  return result;
}

Integer Radix::number(std::span<const std::uint64_t> digits) {
  if (digits.size() <= kFewDigits) {
    Integer x = 0;
    for (std::size_t i = digits.size(); i-- > 0;) {
      x *= base_;
      x += digits[i];
    }
    return x;
  }
  const unsigned level = level_below(digits.size());
  Integer x = number(digits.first(std::size_t{1} << level));
  const Integer high = number(digits.subspan(std::size_t{1} << level));
  mpz_addmul(raw(x), raw(high), raw(square(level)));
  return x;
}

std::optional<Fraction> reconstruct(const Integer& residue, const Integer& modulus, long top_bits) {
  // Multiples of the modulus count for nothing, so they are not recorded.
  Remainder a{modulus, 0, 0};
  Remainder b{0, 0, 1};
  mpz_mod(raw(b.value), raw(residue), raw(modulus));
  descend(a, b, top_bits);
  if (b.of_b == 0 || bits(b.of_b) > bits(modulus) - top_bits - kSpareBits) return std::nullopt;
  return Fraction{b.value * b.of_b.sign(), abs(b.of_b)};
}

}  // namespace rmdp::exact_system
