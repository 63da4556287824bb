// Seeded questions that are built to defeat floating point: long paths, chances down to 1e-18,
// radii at or next to a probability, and rewards that are sparse, tiny, or of both signs.
#pragma once

#include <cstdint>

#include "rmdp/solve.hpp"

namespace rmdp::instances {

struct HardQuestion {
  Model model;
  Problem problem;
};

/// The seeds go through the four objectives in turn. It needs at least 2 states.
HardQuestion hard_question(std::uint64_t seed, Index least_states, Index most_states);

}  // namespace rmdp::instances
