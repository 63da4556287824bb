#include "report/proved_digits.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "rmdp/numbers/decimal.hpp"

namespace rmdp::report {
namespace proved_digits {
namespace {

mpz_ptr raw(Integer& x) { return x.backend().data(); }

std::string digits_of(Integer& x) {
  return mpz_fits_slong_p(raw(x)) != 0 ? fmt::format_int(mpz_get_si(raw(x))).str() : x.str();
}

/// Every digit is kept, since a last 0 is proved too.
std::string with_exponent(Integer& units, long places) {
  std::string text = digits_of(units);
  const long after_first = std::ssize(text) - (units < 0 ? 2 : 1);
  return fmt::format("{}e{}", with_point(std::move(text), static_cast<unsigned>(after_first)),
                     after_first - places);
}

}  // namespace
}  // namespace proved_digits

ProvedDigits::ProvedDigits(unsigned places, bool relative, const Rational& error)
    : places_(places), relative_(relative), error_(error) {}

const Integer& ProvedDigits::power(long exponent) {
  const auto [known, is_new] = powers_.try_emplace(exponent);
  if (is_new) known->second = power_of_ten(static_cast<unsigned>(exponent));
  return known->second;
}

void ProvedDigits::to_units(Integer& units, const Rational& x, long places, bool up) {
  using proved_digits::raw;
  mpz_mul(raw(units), mpq_numref(x.backend().data()), power(places).backend().data());
  (up ? mpz_cdiv_q : mpz_fdiv_q)(raw(units), raw(units), mpq_denref(x.backend().data()));
}

// A number rounds by its first dropped digit, so that digit is carried along.
long ProvedDigits::round_alike(const Rational& lower, const Rational& upper, long places) {
  using proved_digits::raw;
  const auto [error, is_new] = error_units_.try_emplace(places);
  if (is_new) to_units(error->second, error_, places + 1, true);
  to_units(low_, lower, places + 1, false);
  to_units(high_, upper, places + 1, false);
  low_ -= error->second;
  high_ += error->second;
  for (;; --places) {
    const bool low_rises = mpz_fdiv_q_ui(raw(low_), raw(low_), 10) >= 5;
    const bool high_rises = mpz_fdiv_q_ui(raw(high_), raw(high_), 10) >= 5;
    low_ += static_cast<int>(low_rises) - static_cast<int>(high_rises);
    if (low_ == high_) {
      low_ += static_cast<int>(high_rises);
      return places;
    }
    low_ -= static_cast<int>(low_rises) - static_cast<int>(high_rises);
  }
}

std::string ProvedDigits::as_range(const Rational& lower, const Rational& upper) const {
  return fmt::format("{} to {}", to_short(lower - error_, 2, Rounding::down),
                     to_short(upper + error_, 2, Rounding::up));
}

std::optional<std::string> ProvedDigits::significant(const Rational& lower, const Rational& upper) {
  using namespace proved_digits;
  constexpr long kLeastPlainExponent = -4;
  if (lower.is_zero() && upper.is_zero() && error_.is_zero()) return "0";
  const long exponent = decimal_exponent(std::max<Rational>(-lower, upper) + error_);
  const long places = round_alike(lower, upper, std::max(0L, places_ - exponent - 1));
  if (low_.is_zero()) return std::nullopt;
  if (places < 0 || exponent < kLeastPlainExponent) return with_exponent(low_, places);
  return with_point(digits_of(low_), static_cast<unsigned>(places));
}

std::string ProvedDigits::between(const Rational& lower, const Rational& upper) {
  using namespace proved_digits;
  if (!relative_) {
    const long places = round_alike(lower, upper, places_);
    if (places < 0) return low_.is_zero() ? as_range(lower, upper) : with_exponent(low_, places);
    std::string plain = with_point(digits_of(low_), static_cast<unsigned>(places));
    if (!low_.is_zero() || (lower <= error_ && upper >= -error_)) return plain;
    return significant(lower, upper).value_or(plain);
  }
  const std::optional<std::string> digits = significant(lower, upper);
  return digits ? *digits : as_range(lower, upper);
}

std::string ProvedDigits::chance_between(const Rational& lower, const Rational& upper) {
  if (lower > 0 || upper.is_zero()) {
    std::string digits = between(lower, upper);
    if (upper.is_zero() || digits.find_first_not_of("0.") != std::string::npos) return digits;
  }
  return "<" + to_short(upper * Rational(1001, 1000), 2, Rounding::up);
}

std::string rounded_visibly(const Rational& x, unsigned places) {
  constexpr unsigned kLeastDigits = 7;
  std::string text = to_decimal(x, places);
  const std::size_t first = text.find_first_not_of("-0.");
  const bool hidden = first == std::string::npos
                          ? !x.is_zero()
                          : text.find("0.00000") < first && text.size() - first < kLeastDigits;
  return hidden ? to_short(x, std::max(places, 1U)) : text;
}

}  // namespace rmdp::report
