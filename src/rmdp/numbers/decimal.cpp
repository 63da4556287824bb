#include "rmdp/numbers/decimal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>
#include <limits>

#include "rmdp/support/ieee.hpp"
#include "rmdp/support/limits.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace {

Rational signed_power_of_ten(long exponent) {
  const Integer power = power_of_ten(static_cast<unsigned>(std::labs(exponent)));
  return exponent >= 0 ? Rational(power) : Rational(Integer(1), power);
}

Integer divide(const Integer& top, mpz_srcptr bottom, Rounding rounding) {
  Integer quotient;
  const mpz_ptr q = quotient.backend().data();
  if (rounding == Rounding::up) {
    mpz_cdiv_q(q, top.backend().data(), bottom);
  } else if (rounding == Rounding::down) {
    mpz_fdiv_q(q, top.backend().data(), bottom);
  } else {  // floor((floor(2 top / bottom) + 1) / 2)
    mpz_mul_2exp(q, top.backend().data(), 1);
    mpz_fdiv_q(q, q, bottom);
    mpz_add_ui(q, q, 1);
    mpz_fdiv_q_2exp(q, q, 1);
  }
  return quotient;
}

/// x × 10^places, rounded.
Integer in_units(const Rational& x, unsigned places, Rounding rounding) {
  tick(1 + places / 32);
  Integer top = power_of_ten(places);
  mpz_mul(top.backend().data(), top.backend().data(), mpq_numref(x.backend().data()));
  return divide(top, mpq_denref(x.backend().data()), rounding);
}

void append_digits(std::string& text, mpz_srcptr x) {
  constexpr std::uint64_t kGroup = 1'000'000'000'000'000'000;
  if (mpz_size(x) <= 2) {
    if (mpz_sgn(x) < 0) text += '-';
    __uint128_t whole = __uint128_t{mpz_getlimbn(x, 1)} << 64U | mpz_getlimbn(x, 0);
    std::array<std::uint64_t, 2> groups{};
    std::size_t count = 0;
    for (; whole > UINT64_MAX; whole /= kGroup) groups[count++] = whole % kGroup;
    const fmt::format_int first(static_cast<std::uint64_t>(whole));
    text.append(first.data(), first.size());
    while (count > 0) {
      const fmt::format_int next(kGroup + groups[--count]);
      text.append(next.data() + 1, next.size() - 1);
    }
    return;
  }
  const std::size_t before = text.size();
  text.resize(before + mpz_sizeinbase(x, 10) + 2);
  text.resize(before + std::strlen(mpz_get_str(&text[before], 10, x)));
}

/// x × 10^places, where that is a whole number of one word. A large result prints little else.
std::optional<long> short_units(const Rational& x, unsigned places) {
  constexpr unsigned kWordPlaces = 18;
  const mpq_srcptr q = x.backend().data();
  if (places > kWordPlaces || mpz_fits_slong_p(mpq_numref(q)) == 0 ||
      mpz_fits_slong_p(mpq_denref(q)) == 0) {
    return std::nullopt;
  }
  long power = 1;
  for (unsigned i = 0; i < places; ++i) power *= 10;
  const long bottom = mpz_get_si(mpq_denref(q));
  long units = 0;
  if (power % bottom != 0 ||
      __builtin_mul_overflow(mpz_get_si(mpq_numref(q)), power / bottom, &units))
    return std::nullopt;
  return units;
}

void append_units(std::string& text, const Rational& x, unsigned places) {
  if (const std::optional<long> quick = short_units(x, places)) {
    const fmt::format_int digits(*quick);
    text.append(digits.data(), digits.size());
  } else {
    append_digits(text, in_units(x, places, Rounding::nearest).backend().data());
  }
}

/// Into the whole number that starts at `start`, and ends the text.
void insert_point(std::string& text, std::size_t start, unsigned places) {
  if (text[start] == '-') ++start;
  if (text.size() - start <= places) text.insert(start, places + 1 + start - text.size(), '0');
  if (places > 0) text.insert(text.size() - places, 1, '.');
}

/// A decimal of this many places, other than 0. It has an exponent if that is below −4, or at least
/// `large`.
std::string in_full(const Rational& x, unsigned places, long large) {
  std::string text;
  append_units(text, x, places);
  const long sign = x < 0 ? 1 : 0;
  const long exponent = std::ssize(text) - sign - 1 - places;
  if (exponent >= -4 && exponent < large) return with_point(std::move(text), places);
  text.erase(text.find_last_not_of('0') + 1);
  const auto after_first = static_cast<unsigned>(std::ssize(text) - sign - 1);
  return fmt::format("{}e{}", with_point(std::move(text), after_first), exponent);
}

}  // namespace

std::string with_point(std::string text, unsigned places) {
  insert_point(text, 0, places);
  return text;
}

Integer power_of_ten(unsigned exponent) {
  Integer power;
  mpz_ui_pow_ui(power.backend().data(), 10, exponent);
  return power;
}

Integer round_to_integer(const Rational& x, Rounding rounding) { return in_units(x, 0, rounding); }

Rational round_to_places(const Rational& x, unsigned places, Rounding rounding) {
  return {in_units(x, places, rounding), power_of_ten(places)};
}

Rational round_to_digits(const Rational& x, unsigned significant, Rounding rounding) {
  if (x == 0) return x;
  const Rational unit = signed_power_of_ten(decimal_exponent(x) + 1 - significant);
  return round_to_integer(x / unit, rounding) * unit;
}

long decimal_exponent(const Rational& x) {
  tick();
  // Each size is exact or one too large, so this starts at most three below the answer.
  long exponent = static_cast<long>(mpz_sizeinbase(mpq_numref(x.backend().data()), 10)) -
                  static_cast<long>(mpz_sizeinbase(mpq_denref(x.backend().data()), 10)) - 2;
  while (signed_power_of_ten(exponent + 1) <= abs(x)) ++exponent;
  return exponent;
}

std::optional<unsigned> decimal_places(const Rational& x) {
  tick();
  if (const mpz_srcptr bottom = mpq_denref(x.backend().data()); mpz_fits_ulong_p(bottom) != 0) {
    unsigned long left = mpz_get_ui(bottom);
    const auto twos = static_cast<unsigned>(std::countr_zero(left));
    unsigned fives = 0;
    for (left >>= twos; left % 5 == 0; left /= 5) ++fives;
    return left == 1 ? std::optional(std::max(twos, fives)) : std::nullopt;
  }
  Integer rest = denominator(x);
  const auto remove = [&](int prime) {
    const Integer factor = prime;
    return mpz_remove(rest.backend().data(), rest.backend().data(), factor.backend().data());
  };
  const auto places = static_cast<unsigned>(std::max(remove(2), remove(5)));
  return rest == 1 ? std::optional(places) : std::nullopt;
}

void append_fraction(std::string& text, const Rational& x) {
  const mpq_srcptr q = x.backend().data();
  append_digits(text, mpq_numref(q));
  if (mpz_cmp_ui(mpq_denref(q), 1) != 0) append_digits(text += '/', mpq_denref(q));
}

void append_decimal(std::string& text, const Rational& x, unsigned places) {
  const std::size_t start = text.size();
  append_units(text, x, places);
  insert_point(text, start, places);
}

std::string to_fraction(const Rational& x) {
  std::string text;
  append_fraction(text, x);
  return text;
}

std::string to_decimal(const Rational& x, unsigned places) {
  std::string text;
  append_decimal(text, x, places);
  return text;
}

std::string to_short(const Rational& x, unsigned significant, Rounding rounding) {
  if (x == 0) return "0";
  const Rational rounded = round_to_digits(x, significant, rounding);
  return in_full(rounded, decimal_places(rounded).value(), std::max<long>(significant, 7));
}

std::string exact_text(const Rational& x) {
  const std::optional<unsigned> places = x == 0 ? std::nullopt : decimal_places(x);
  if (!places) return to_fraction(x);
  // No reader would take such an exponent.
  if (decimal_exponent(x) < -limits::kExponent) return to_decimal(x, *places);
  return in_full(x, *places, std::numeric_limits<long>::max());
}

double to_double(const Rational& x) {
  const StandardRounding rounding;
  const mpq_srcptr q = x.backend().data();
  const std::size_t top_bits = mpz_sizeinbase(mpq_numref(q), 2);
  const std::size_t bottom_bits = mpz_sizeinbase(mpq_denref(q), 2);
  if (top_bits <= 53 && bottom_bits <= 53) {
    return mpz_get_d(mpq_numref(q)) / mpz_get_d(mpq_denref(q));
  }
  if (top_bits > bottom_bits + 1000 && abs(x) > Rational(std::numeric_limits<double>::max())) {
    return std::copysign(std::numeric_limits<double>::infinity(), x.sign());
  }
  return mpq_get_d(q);
}

Rational from_double(double x) { return parse_number(fmt::format("{}", x)); }

}  // namespace rmdp
