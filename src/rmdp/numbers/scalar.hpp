// What generic code needs of its number type: Rational, Real or double.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <type_traits>
#include <vector>

#include "rmdp/numbers/real.hpp"
#include "rmdp/support/ieee.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {

using std::abs;

template <class T>
inline constexpr bool kIsExact = std::is_same_v<T, Rational>;

inline double to_double(double x) { return x; }
inline double to_double(const Real& x) { return mpfr_get_d(x.get(), MPFR_RNDN); }

inline bool is_finite(double x) { return std::isfinite(x); }
inline bool is_finite(const Real& x) { return mpfr_number_p(x.get()) != 0; }
inline bool is_finite(const Rational& /*x*/) { return true; }

/// x == 0, without making an MPFR number to compare with.
inline bool is_zero(const Real& x) { return mpfr_zero_p(x.get()) != 0; }
inline bool is_zero(double x) { return x == 0; }
inline bool is_zero(const Rational& x) { return x.is_zero(); }

/// A pass over doubles is over before anyone could wait for it.
template <class T>
void tick_unless_double() {
  if constexpr (!std::is_same_v<T, double>) tick();
}

/// Rational(x), in a third of the time and with no spare limbs. A large result is made of these.
inline Rational exactly(double x) {
  Rational exact;
  if (x == 0) return exact;
  int exponent = 0;
  auto top = static_cast<long>(std::frexp(x, &exponent) * 0x1p53);
  const int zeros = std::countr_zero(static_cast<unsigned long>(top));
  top >>= zeros;
  exponent += zeros - 53;
  const mpq_ptr q = exact.backend().data();
  mpz_set_si(mpq_numref(q), top);
  if (exponent < 0 && exponent > -64) {
    mpz_set_ui(mpq_denref(q), 1UL << -exponent);
  } else if (exponent != 0) {
    const mpz_ptr part = exponent < 0 ? mpq_denref(q) : mpq_numref(q);
    mpz_mul_2exp(part, part, std::abs(exponent));
  }
  return exact;
}

/// x as a T, which is exact if T is Rational. x must then be finite.
template <class T, class From>
T convert(const From& x) {
  tick_unless_double<T>();
  if constexpr (std::is_same_v<T, double>) {
    return to_double(x);
  } else if constexpr (kIsExact<T> && std::is_same_v<From, Real>) {
    Rational exact;
    mpfr_get_q(exact.backend().data(), x.get());
    return exact;
  } else if constexpr (kIsExact<T> && std::is_same_v<From, double>) {
    return exactly(x);
  } else {
    return T(x);
  }
}

/// The same, but a number too small for a double becomes the least one of its sign. What is 0
/// decides the shape of a model, so nothing else may look like it.
template <class T>
T keeping_sign(const Rational& x) {
  T near = convert<T>(x);
  if constexpr (std::is_same_v<T, double>) {
    if (near == 0) return x.sign() * std::numeric_limits<double>::min();
  }
  return near;
}

/// For a number that is known to be positive, and may have underflowed.
template <class T>
T nonzero(T x) {
  if constexpr (std::is_same_v<T, double>) {
    if (x == 0) return std::numeric_limits<double>::min();
  }
  return x;
}

template <class T, class From>
std::vector<T> convert_all(const std::vector<From>& xs) {
  std::vector<T> result;
  result.reserve(xs.size());
  for (const From& x : xs) result.push_back(convert<T>(x));
  return result;
}

/// The largest relative error of one operation: 0, 2^-precision or 2^-53.
template <class T>
T unit_roundoff() {
  if constexpr (std::is_same_v<T, Real>) {
    Real unit = 1;
    mpfr_div_2si(unit.get(), unit.get(), Precision::bits(), MPFR_RNDN);
    return unit;
  } else {
    return kIsExact<T> ? T(0) : T(0x1p-53);
  }
}

/// sum += a × b, without a temporary where that would allocate.
template <class T>
void add_product(T& sum, const T& a, const T& b) {
  tick_unless_double<T>();
  if constexpr (std::is_same_v<T, Real>) {
    mpfr_fma(sum.get(), a.get(), b.get(), sum.get(), MPFR_RNDN);
  } else {
    sum += a * b;
  }
}

template <class T>
bool all_finite(const std::vector<T>& v) {
  return std::all_of(v.begin(), v.end(), [](const T& x) { return is_finite(x); });
}

/// Of a vector that is not empty; likewise below.
template <class T>
const T& least(const std::vector<T>& v) {
  return *std::min_element(v.begin(), v.end());
}

template <class T>
const T& greatest(const std::vector<T>& v) {
  return *std::max_element(v.begin(), v.end());
}

template <class T>
T span(const std::vector<T>& v) {
  return greatest(v) - least(v);
}

template <class T>
T sup_norm(const std::vector<T>& v) {
  if constexpr (std::is_same_v<T, double>) {
    double largest = std::abs(v.front());
    for (const double x : v) largest = std::max(largest, std::abs(x));
    return largest;
  }
  return std::max<T>(abs(least(v)), abs(greatest(v)));
}

/// v + c in every entry.
template <class T>
std::vector<T> shifted(std::vector<T> v, const T& c) {
  for (T& x : v) {
    tick_unless_double<T>();
    x += c;
  }
  return v;
}

/// c × v.
template <class T>
std::vector<T> scaled(std::vector<T> v, const T& c) {
  for (T& x : v) {
    tick_unless_double<T>();
    x *= c;
  }
  return v;
}

/// a − b.
template <class T>
std::vector<T> difference(std::vector<T> a, const std::vector<T>& b) {
  for (std::size_t i = 0; i < a.size(); ++i) {
    tick_unless_double<T>();
    a[i] -= b[i];
  }
  return a;
}

}  // namespace rmdp
