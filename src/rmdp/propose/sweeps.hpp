// Relative value iteration on the tuned kernel. It stops on the span of Tv − v, which shrinks at
// the rate of mixing whatever the discount, and each sweep is its own proof. Where the model mixes
// slowly, Newton steps come between the sweeps.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "rmdp/solve.hpp"

namespace rmdp {

struct Sweeps {
  enum class End {
    met,    ///< The tolerance is proved.
    floor,  ///< The residual is down to rounding, or to the allowance for it.
    slow,   ///< Progress has stopped, or time is up. This is the best vector seen.
  };
  End end = End::slow;
  std::vector<double> vector;
  std::vector<Index> options;
  /// Proved bounds on Tv − v for that vector.
  double low = 0;
  double high = 0;
};

/// From `start`, or from 0 if that is empty, for at least one sweep. It aims for a range of Tv − v
/// that is `tolerance` times the scale of the answer, in units of the gain. If sweeps are slow, it
/// goes on only if `wants_newton`. Empty if the numbers overflow.
std::optional<Sweeps> iterate_sweeps(
    const Model& model, const Problem& problem, double tolerance, std::vector<double> start = {},
    std::function<bool()> wants_newton = [] { return true; });

}  // namespace rmdp
