// The search for nature's tilt in a KL or χ² ball. Nothing here is trusted. See tilt.cpp.
#pragma once

#include <cstddef>

#include "curved.hpp"

namespace verify {

/// How far a ball's radius is from the two ends of the range in which nature tilts, by radius_left.
struct Leeway {
  mpq_class spare;    ///< What is left after gathering on the kept successors. It may be 0.
  mpq_class lacking;  ///< What is missing to gather on the cheapest of them. It is positive.
};

/// A tilt whose row and whose bound both cost the least to about so many bits.
Tilt find_tilt(const CurvedBall& ball, const Leeway& leeway, std::size_t bits, CurvedLimit& limit);

}  // namespace verify
