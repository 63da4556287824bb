// The probability of an event, from independent runs, as one side of a claim's comparison.
#pragma once

#include "properties/frame/interval.hpp"
#include "properties/measure/estimate.hpp"

namespace rmdp::properties::measure {

/// Clopper and Pearson's interval. Each end is wrong with probability at most 10^-7.
inline Interval frequency(std::size_t events, std::size_t runs) {
  const Estimate found = proportion(events, runs, 1e-7);
  return Interval::between(Rational(found.lower), Rational(found.upper));
}

}  // namespace rmdp::properties::measure
