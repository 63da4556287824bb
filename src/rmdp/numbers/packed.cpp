#include "rmdp/numbers/packed.hpp"

#include <fmt/format.h>

#include <numeric>
#include <optional>

#include "rmdp/error.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/support/ascii.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace {

/// The common case, [-]digits[.digits][e±digits] of few digits; false for all else, which is left
/// to parse_number.
bool parse_short_decimal(std::string_view text, Packed& value) {
  const char* at = text.data();
  const char* const end = at + text.size();
  const bool negative = at != end && *at == '-';
  if (negative) ++at;
  std::int64_t mantissa = 0;
  const char* const whole = at;
  const char* fraction = nullptr;
  for (; at != end && mantissa <= Packed::kMaxMantissa; ++at) {
    if (is_digit(*at)) {
      mantissa = mantissa * 10 + (*at - '0');
    } else if (*at == '.' && fraction == nullptr && at != whole) {
      fraction = at + 1;
    } else {
      break;
    }
  }
  if (at == whole) return false;
  std::ptrdiff_t places = fraction == nullptr ? 0 : at - fraction;
  if (end - at >= 3 && end - at <= 4 && (*at == 'e' || *at == 'E') &&
      (at[1] == '-' || at[1] == '+')) {
    const int sign = at[1] == '-' ? 1 : -1;
    int exponent = 0;
    for (at += 2; at != end && is_digit(*at); ++at) exponent = exponent * 10 + (*at - '0');
    for (places += sign * exponent; places < 0 && mantissa <= Packed::kMaxMantissa; ++places)
      mantissa *= 10;
  }
  if (at != end || mantissa > Packed::kMaxMantissa || places > Packed::kMaxPlaces) return false;
  value = Packed::decimal(negative ? -mantissa : mantissa, static_cast<unsigned>(places));
  return true;
}

}  // namespace

std::optional<Packed> short_sum(Packed a, Packed b, int sign) {
  if (!a.is_decimal() || !b.is_decimal()) return std::nullopt;
  const unsigned places = std::max(a.places(), b.places());
  // Only one of the two is scaled. It stops once it is too large, far below an overflow.
  const auto units = [places](Packed x) {
    std::int64_t scaled = x.mantissa();
    for (unsigned p = x.places(); p < places && std::abs(scaled) <= Packed::kMaxMantissa; ++p)
      scaled *= 10;
    return scaled;
  };
  const std::int64_t left = units(a);
  const std::int64_t right = sign * units(b);
  if (std::max({std::abs(left), std::abs(right), std::abs(left + right)}) > Packed::kMaxMantissa)
    return std::nullopt;
  return Packed::decimal(left + right, places);
}

Packed NumberPool::sum(Packed a, Packed b, int sign) {
  if (const auto quick = short_sum(a, b, sign)) return *quick;
  const Rational total = exact(a) + sign * exact(b);
  charge(total);
  return pack(total);
}

int NumberPool::compare(Packed a, Packed b) const {
  const auto lead = short_sum(a, b, -1);
  if (!lead) return exact(a).compare(exact(b));
  return lead->is_negative() ? -1 : static_cast<int>(!lead->is_zero());
}

Packed NumberPool::parse(std::string_view text) {
  characters_ += text.size();
  Packed top;
  if (parse_short_decimal(text, top)) return top;
  if (const std::size_t slash = text.find('/'); slash != std::string_view::npos) {
    constexpr std::int64_t kUnit = std::int64_t{1} << Packed::kFractionBits;
    Packed bottom;
    if (parse_short_decimal(text.substr(0, slash), top) && top.places() == 0 &&
        parse_short_decimal(text.substr(slash + 1), bottom) && bottom.places() == 0 &&
        bottom.mantissa() > 0) {
      const std::int64_t common = std::gcd(top.mantissa(), bottom.mantissa());
      const std::int64_t a = top.mantissa() / common;
      const std::int64_t b = bottom.mantissa() / common;
      if (b == 1) return Packed::decimal(a, 0);
      if (std::abs(a) < kUnit && b < kUnit) return {a * kUnit + b, Packed::kFraction};
    }
  }
  const Rational x = parse_number(text);
  charge(x);
  return pack(x);
}

void NumberPool::charge(const Rational& x, std::size_t copies) {
  const mpq_srcptr q = x.backend().data();
  const std::size_t bytes = sizeof(mp_limb_t) * (mpz_size(mpq_numref(q)) + mpz_size(mpq_denref(q)));
  if (bytes <= limits::kShortNumber) return;
  charged_ += bytes * copies;
  if (charged_ <= limits::kNumberBytes + limits::kNumberGrowth * characters_) return;
  throw InputError(fmt::format(
      "held exactly, the numbers are past the limit of {} bytes and {} more a character; "
      "round them to decimals with fewer digits or smaller exponents",
      limits::kNumberBytes, limits::kNumberGrowth));
}

Packed NumberPool::pack(const Rational& x) {
  tick();
  const mpz_srcptr top = mpq_numref(x.backend().data());
  const mpz_srcptr bottom = mpq_denref(x.backend().data());
  if (mpz_cmp_ui(bottom, 1) == 0 && mpz_cmpabs_ui(top, Packed::kMaxMantissa) <= 0) {
    return Packed::decimal(mpz_get_si(top), 0);
  }
  constexpr std::int64_t kUnit = std::int64_t{1} << Packed::kFractionBits;
  if (mpz_cmpabs_ui(top, kUnit) < 0 && mpz_cmp_ui(bottom, kUnit) < 0) {
    return {mpz_get_si(top) * kUnit + mpz_get_si(bottom), Packed::kFraction};
  }
  if (const auto places = decimal_places(x); places && *places <= Packed::kMaxPlaces) {
    const Integer mantissa = numerator(x) * power_of_ten(*places) / denominator(x);
    if (abs(mantissa) <= Packed::kMaxMantissa) {
      return Packed::decimal(mantissa.convert_to<std::int64_t>(), *places);
    }
  }
  const auto index = static_cast<std::int64_t>(pool_.size());
  pool_.push_back(x);
  return {x < 0 ? ~index : index, Packed::kPooled};
}

const Rational& NumberPool::pooled(Packed x) const {
  return pool_[static_cast<std::size_t>(x.is_negative() ? ~x.mantissa() : x.mantissa())];
}

Rational NumberPool::exact(Packed x) const {
  tick();
  if (x.tag() == Packed::kPooled) return pooled(x);
  Rational result;
  const mpq_ptr q = result.backend().data();
  if (x.is_decimal()) {
    mpz_set_si(mpq_numref(q), x.mantissa());
    if (x.places() == 0) return result;
    mpz_ui_pow_ui(mpq_denref(q), 10, x.places());
    mpq_canonicalize(q);
  } else {
    mpq_set_si(q, x.top(), x.bottom());
  }
  return result;
}

bool NumberPool::equal(Packed a, Packed b) const {
  if (a == b) return true;
  if (a.is_decimal() && b.is_decimal()) {
    const auto shortest = [](Packed x) {
      while (x.places() > 0 && x.mantissa() % 10 == 0) {
        x = Packed::decimal(x.mantissa() / 10, x.places() - 1);
      }
      return x;
    };
    return shortest(a) == shortest(b);
  }
  if (a.is_zero() || b.is_zero() || (a.is_fraction() && b.is_fraction())) return false;
  return exact(a) == exact(b);
}

double NumberPool::approximate_other(Packed x) const {
  if (x.tag() == Packed::kPooled) return keeping_sign<double>(pooled(x));
  return static_cast<double>(x.top()) / static_cast<double>(x.bottom());
}

Rational exact_sum(std::span<const Packed> terms, const NumberPool& numbers) {
  Packed quick;  // Short decimals add up without an allocation.
  Rational rest = 0;
  for (const Packed term : terms) {
    if (const std::optional<Packed> sum = short_sum(quick, term)) {
      quick = *sum;
    } else {
      rest += numbers.exact(term);
    }
  }
  return rest + numbers.exact(quick);
}

}  // namespace rmdp
