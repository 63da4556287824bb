// What the proved bounds say of the initial states, and so of a threshold. See threshold.cpp.
#pragma once

#include <cstddef>

#include "rule.hpp"

namespace verify {

/// The true value lies from `lower` to `upper`.
struct Range {
  Extended lower;
  Extended upper;
};

/// The bounds in one state. Those on a chance or a share are cut to [0, 1].
Range range_in(std::size_t s, const Problem& problem, const Bounds& bounds);

struct Finding {
  Truth truth = Truth::holds;
  std::size_t state = 0;  ///< Unless it holds: the first initial state that refutes it, or is open.
};

/// Claim 7. What the bounds prove of the problem's threshold, which it must have. Throws Failure if
/// the result's verdict claims more.
Finding check_verdict(const FlatModel& model, const Result& result, const Bounds& bounds);

}  // namespace verify
