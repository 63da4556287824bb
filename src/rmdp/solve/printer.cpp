#include "rmdp/solve/printer.hpp"

#include <cmath>

#include "rmdp/numbers/decimal.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace printer {
namespace {

/// The ends are rounded outward this far below the last place.
constexpr unsigned kGuardBits = 16;

mpz_ptr raw(Integer& x) { return x.backend().data(); }

/// floor(log10 |x|), or its neighbour where x is within rounding of a power of ten.
long near_exponent(const Rational& x) {
  long top = 0;
  long bottom = 0;
  const double ratio = mpz_get_d_2exp(&top, mpq_numref(x.backend().data())) /
                       mpz_get_d_2exp(&bottom, mpq_denref(x.backend().data()));
  return std::lround(std::floor(std::log10(std::abs(ratio)) +
                                static_cast<double>(top - bottom) * std::log10(2.0)));
}

/// A fraction over a power of ten, in lowest terms.
std::pair<long, long> reduced(long top, long bottom) {
  for (; top % 2 == 0 && bottom % 2 == 0; bottom /= 2) top /= 2;
  for (; top % 5 == 0 && bottom % 5 == 0; bottom /= 5) top /= 5;
  return {top, bottom};
}

}  // namespace
}  // namespace printer

const Integer& Printer::power(long exponent) {
  const auto [known, is_new] = powers_.try_emplace(exponent);
  if (is_new) known->second = power_of_ten(static_cast<unsigned>(exponent));
  return known->second;
}

void Printer::to_units(Integer& units, const Rational& x, long places, bool up) {
  using namespace printer;
  const auto divide = up ? mpz_cdiv_q : mpz_fdiv_q;
  const mpz_srcptr bottom = mpq_denref(x.backend().data());
  mpz_mul_2exp(raw(units), mpq_numref(x.backend().data()), kGuardBits);
  if (places > 0) units *= power(places);
  if (const mp_bitcnt_t twos = mpz_scan1(bottom, 0); twos + 1 == mpz_sizeinbase(bottom, 2)) {
    (up ? mpz_cdiv_q_2exp : mpz_fdiv_q_2exp)(raw(units), raw(units), twos);
  } else {
    divide(raw(units), raw(units), bottom);
  }
  if (places < 0) divide(raw(units), raw(units), power(-places).backend().data());
}

void Printer::pick(long places) {
  using namespace printer;
  if (relative_ && low_.sign() * high_.sign() <= 0) {
    value_ = mpz_cmpabs(raw(low_), raw(high_)) > 0 ? low_ : high_;
    value_ <<= 1U;
  } else {
    add(value_, low_, high_);
  }
  value_ += 1U << kGuardBits;
  mpz_fdiv_q_2exp(raw(value_), raw(value_), kGuardBits + 1);
  if (places <= 0) return;
  // A chance of 1 should not read as 0.999999999999.
  mpz_mul_2exp(raw(right_), power(places).backend().data(), kGuardBits);
  mpz_fdiv_r(raw(left_), raw(high_), raw(right_));
  left_ += low_;
  if (left_ > high_ || (relative_ && low_.sign() * high_.sign() <= 0)) return;
  subtract(left_, high_, low_);
  left_ *= 1000;
  if (left_ >= right_) return;
  mpz_fdiv_q(raw(value_), raw(high_), raw(right_));
  value_ *= power(places);
}

void Printer::keep_within(const Range& range, long places) {
  using namespace printer;
  const auto [known, is_new] = limits_.try_emplace(places);
  auto& [floor, ceiling] = known->second;
  if (is_new) {
    to_units(floor, range.first, places, true);
    mpz_cdiv_q_2exp(raw(floor), raw(floor), kGuardBits);
    to_units(ceiling, range.second, places, false);
    mpz_fdiv_q_2exp(raw(ceiling), raw(ceiling), kGuardBits);
  }
  if (floor > ceiling) return;
  const Integer& kept = std::clamp(value_, floor, ceiling);
  if (&kept != &value_ && !(relative_ && kept.is_zero())) value_ = kept;
}

void Printer::note_error(long places) {
  using namespace printer;
  mpz_mul_2exp(raw(left_), raw(value_), kGuardBits);
  high_ -= left_;
  subtract(low_, left_, low_);
  const Integer& error = std::max(low_, high_);
  mpz_abs(raw(left_), raw(left_));
  if (!relative_) mpz_mul_2exp(raw(left_), power(places).backend().data(), kGuardBits);
  multiply(right_, error, size_);
  Integer& scratch = &error == &low_ ? high_ : low_;
  multiply(scratch, error_, left_);
  if (right_ <= scratch) return;
  error_ = error;
  size_ = left_;
}

Rational Printer::between(const Rational& lower, const Rational& upper) {
  using namespace printer;
  tick(1 + places_ / 32);
  if (lower == upper && (lower.is_zero() || (!relative_ && lower == 1))) return lower;
  long places = places_;
  if (relative_) {
    const long exponent = lower.is_zero()   ? near_exponent(upper)
                          : upper.is_zero() ? near_exponent(lower)
                                            : std::max(near_exponent(lower), near_exponent(upper));
    places -= exponent + 1;
  }
  to_units(low_, lower, places, false);
  to_units(high_, upper, places, true);
  pick(places);
  if (range_) keep_within(*range_, places);
  note_error(places);
  if (places < 0) return value_ * power(-places);
  Rational value;
  const mpq_ptr q = value.backend().data();
  const mpz_srcptr unit = power(places).backend().data();
  if (mpz_fits_slong_p(raw(value_)) != 0 && mpz_fits_slong_p(unit) != 0) {
    const auto [top, bottom] = reduced(mpz_get_si(raw(value_)), mpz_get_si(unit));
    mpq_set_si(q, top, bottom);
    return value;
  }
  mpz_set(mpq_numref(q), raw(value_));
  mpz_set(mpq_denref(q), unit);
  mpq_canonicalize(q);
  return value;
}

}  // namespace rmdp
