// GMP's own view of our numbers, for the operations in place that Boost does not offer.
#pragma once

#include <vector>

#include "rmdp/number.hpp"

namespace rmdp::exact_system {

inline mpz_ptr raw(Integer& x) { return x.backend().data(); }
inline mpz_srcptr raw(const Integer& x) { return x.backend().data(); }
inline mpz_srcptr top_of(const Rational& x) { return mpq_numref(x.backend().data()); }
inline mpz_srcptr bottom_of(const Rational& x) { return mpq_denref(x.backend().data()); }

/// Of |x|; 0 has one bit.
inline long bits(mpz_srcptr x) { return static_cast<long>(mpz_sizeinbase(x, 2)); }
inline long bits(const Integer& x) { return bits(raw(x)); }

/// Makes `common` a multiple of x, the least that it can.
inline void include_factor(Integer& common, mpz_srcptr x) {
  if (mpz_divisible_p(raw(common), x) == 0) mpz_lcm(raw(common), raw(common), x);
}

/// Not reduced. The denominator is positive.
struct Fraction {
  Integer top = 0;
  Integer bottom = 1;
};

/// Fractions over one positive denominator, not reduced.
struct Fractions {
  std::vector<Integer> top;
  Integer bottom = 1;
};

}  // namespace rmdp::exact_system
