// For tests that measure rounding, or stay just clear of it.
#pragma once

#include <cmath>

#include "rmdp/model.hpp"

namespace rmdp::test {

inline Rational two_to(long exponent) {
  const Rational power(Integer(1) << static_cast<unsigned>(std::abs(exponent)));
  return exponent < 0 ? 1 / power : power;
}

/// The roundings of one sweep over rows of this width, as the table in ambiguity/rounding.hpp adds
/// them up. It is written out again so that no change to the allowance can move it.
inline Rational counted_roundings(Index width) { return 13 * width + 69; }

}  // namespace rmdp::test
