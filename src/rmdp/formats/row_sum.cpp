#include "rmdp/formats/row_sum.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <numeric>
#include <optional>

#include "rmdp/numbers/decimal.hpp"

namespace rmdp {
namespace {

using WideSum = __uint128_t;

constexpr unsigned kSumPlaces = 36;
constexpr auto kWideTens = [] {
  std::array<WideSum, kSumPlaces + 1> powers = {1};
  for (unsigned i = 1; i <= kSumPlaces; ++i) powers[i] = powers[i - 1] * 10;
  return powers;
}();

RowSum compare_with_unit(WideSum total, WideSum unit) {
  if (total == unit) return RowSum::one;
  return (total > unit ? total - unit : unit - total) <= unit / 1000 ? RowSum::near : RowSum::far;
}

/// total += a × b; false on overflow.
bool add_wide(WideSum& total, std::int64_t a, WideSum b) {
  return !__builtin_mul_overflow(static_cast<std::uint64_t>(a), b, &b) &&
         !__builtin_add_overflow(total, b, &total);
}

std::optional<RowSum> sum_of_decimals(std::span<const Packed> weights) {
  WideSum total = 0;
  for (const Packed w : weights) {
    if (!w.is_decimal() || w.places() > kSumPlaces ||
        !add_wide(total, w.mantissa(), kWideTens[kSumPlaces - w.places()])) {
      return std::nullopt;
    }
  }
  return compare_with_unit(total, kWideTens[kSumPlaces]);
}

std::optional<RowSum> sum_of_fractions(std::span<const Packed> weights) {
  WideSum total = 0;
  std::uint64_t unit = 1;
  for (const Packed w : weights) {
    if (!w.is_fraction() && !(w.is_decimal() && w.places() <= 18)) return std::nullopt;
    const auto bottom = w.is_fraction() ? static_cast<std::uint64_t>(w.bottom())
                                        : static_cast<std::uint64_t>(kWideTens[w.places()]);
    if (unit % bottom != 0) {
      const std::uint64_t factor = bottom / std::gcd(unit, bottom);
      if (__builtin_mul_overflow(unit, factor, &unit) ||
          __builtin_mul_overflow(total, factor, &total)) {
        return std::nullopt;
      }
    }
    if (!add_wide(total, w.is_fraction() ? w.top() : w.mantissa(), unit / bottom)) {
      return std::nullopt;
    }
  }
  return compare_with_unit(total, unit);
}

}  // namespace

std::optional<RowSum> classify_short_sum(std::span<const Packed> weights) {
  if (const auto sum = sum_of_decimals(weights)) return sum;
  return sum_of_fractions(weights);
}

RowSum classify_sum(std::span<const Packed> weights, const NumberPool& numbers) {
  if (const auto sum = classify_short_sum(weights)) return *sum;
  return classify_sum(exact_sum(weights, numbers));
}

RowSum classify_sum(const Rational& sum) {
  const Rational miss = abs(sum - 1);
  return miss == 0 ? RowSum::one : miss <= Rational(1, 1000) ? RowSum::near : RowSum::far;
}

bool is_one_in_doubles(std::span<const Packed> weights, const NumberPool& numbers) {
  double total = 0;
  for (const Packed w : weights) total += numbers.approximate(w);
  return std::abs(total - 1) <= kMissOfDoubles;
}

std::string shown_sum(const Rational& sum) {
  if (round_to_digits(sum, 6) == sum || abs(sum - 1) > Rational(1, 100)) return to_short(sum);
  return fmt::format("1 {} {}", sum < 1 ? '-' : '+', to_short(abs(sum - 1), 3, Rounding::up));
}

}  // namespace rmdp
