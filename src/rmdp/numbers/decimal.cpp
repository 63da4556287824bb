#include "rmdp/numbers/decimal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

#include "rmdp/support/ieee.hpp"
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

/// The digits of x × 10^places, where that is a whole number of one word. A large result prints
/// little else.
std::optional<std::string> short_digits(const Rational& x, unsigned places) {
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
  return fmt::format_int(units).str();
}

std::string digits_in_units(const Rational& x, unsigned places) {
  if (std::optional<std::string> quick = short_digits(x, places)) return std::move(*quick);
  const Integer units = in_units(x, places, Rounding::nearest);
  std::string text(mpz_sizeinbase(units.backend().data(), 10) + 2, 0);
  text.resize(std::strlen(mpz_get_str(text.data(), 10, units.backend().data())));
  return text;
}

/// A decimal of this many places, other than 0. It has an exponent if that is below −4, or at least
/// `large`.
std::string in_full(const Rational& x, unsigned places, long large) {
  std::string text = digits_in_units(x, places);
  const long sign = x < 0 ? 1 : 0;
  const long exponent = std::ssize(text) - sign - 1 - places;
  if (exponent >= -4 && exponent < large) return with_point(std::move(text), places);
  text.erase(text.find_last_not_of('0') + 1);
  const auto after_first = static_cast<unsigned>(std::ssize(text) - sign - 1);
  return fmt::format("{}e{}", with_point(std::move(text), after_first), exponent);
}

}  // namespace

std::string with_point(std::string text, unsigned places) {
  const std::size_t sign = text.front() == '-' ? 1 : 0;
  if (text.size() - sign <= places) text.insert(sign, places + 1 + sign - text.size(), '0');
  if (places > 0) text.insert(text.size() - places, 1, '.');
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
  Integer rest = denominator(x);
  const auto remove = [&](int prime) {
    const Integer factor = prime;
    return mpz_remove(rest.backend().data(), rest.backend().data(), factor.backend().data());
  };
  const auto places = static_cast<unsigned>(std::max(remove(2), remove(5)));
  return rest == 1 ? std::optional(places) : std::nullopt;
}

std::string to_fraction(const Rational& x) {
  const mpq_srcptr q = x.backend().data();
  if (mpz_fits_slong_p(mpq_numref(q)) != 0 && mpz_fits_ulong_p(mpq_denref(q)) != 0) {
    const fmt::format_int top(mpz_get_si(mpq_numref(q)));
    if (mpz_cmp_ui(mpq_denref(q), 1) == 0) return top.str();
    const fmt::format_int bottom(mpz_get_ui(mpq_denref(q)));
    std::string text(top.size() + 1 + bottom.size(), '/');
    std::copy_n(top.data(), top.size(), text.data());
    std::copy_n(bottom.data(), bottom.size(), &text[top.size() + 1]);
    return text;
  }
  std::string text(mpz_sizeinbase(mpq_numref(q), 10) + mpz_sizeinbase(mpq_denref(q), 10) + 3, 0);
  text.resize(std::strlen(mpq_get_str(text.data(), 10, q)));
  return text;
}

std::string to_decimal(const Rational& x, unsigned places) {
  return with_point(digits_in_units(x, places), places);
}

std::string to_short(const Rational& x, unsigned significant, Rounding rounding) {
  if (x == 0) return "0";
  const Rational rounded = round_to_digits(x, significant, rounding);
  return in_full(rounded, decimal_places(rounded).value(), std::max<long>(significant, 7));
}

std::string exact_text(const Rational& x) {
  const std::optional<unsigned> places = x == 0 ? std::nullopt : decimal_places(x);
  return places ? in_full(x, *places, std::numeric_limits<long>::max()) : to_fraction(x);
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
