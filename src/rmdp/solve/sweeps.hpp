// Relative value iteration on the tuned kernel. It stops on the span of Tv − v, which shrinks at
// the rate of mixing whatever the discount, and each sweep is its own proof. Where the model mixes
// slowly, Newton steps come between the sweeps.
#pragma once

#include <optional>

#include "rmdp/solve/chain.hpp"
#include "rmdp/solve/enclosure.hpp"

namespace rmdp {

struct Sweeps {
  enum class End {
    met,    ///< The tolerance is proved.
    floor,  ///< The residual is down to rounding, so doubles can do no more.
    slow,   ///< Progress has stopped, or time is up. This is the best vector seen.
  };
  End end = End::slow;
  std::vector<double> vector;
  std::vector<Index> options;
  /// Proved bounds on Tv − v for that vector.
  double low = 0;
  double high = 0;

  [[nodiscard]] Potential<double> potential() const;
  [[nodiscard]] Enclosure enclosure(const Rational& leak) const;
};

/// From `start`, or from 0 if that is empty, for at least one sweep, and for just one if the
/// tolerance is infinite. Empty if the numbers overflow.
std::optional<Sweeps> iterate_sweeps(const Model& model, const Problem& problem, double tolerance,
                                     std::vector<double> start = {});

}  // namespace rmdp
