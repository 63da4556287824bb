// What confidence bounds are held against: a solve of the model whose probabilities they never
// read.
#pragma once

#include <vector>

#include "properties/frame/trial.hpp"
#include "rmdp/learn/confidence.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/entry_size.hpp"

namespace rmdp::properties {

/// Whether the bounds are proved to miss the policy's value, or the optimal one, in some state.
inline bool misses_the_truth(Analysis& analysis, Problem problem, const StateBounds& bounds) {
  problem.relative = false;
  for (const Problem& asked : {problem, with_policy(problem, bounds.policy)}) {
    const Result& truth = analysis.robust(asked);
    for (Index s = 0; s < truth.value.size(); ++s) {
      const int infinite = infinity_at(truth, s);
      const Rational error = error_at(truth, s);
      if (bounds.lower[s] > ValueBound{infinite, truth.value[s] + error} ||
          bounds.upper[s] < ValueBound{infinite, truth.value[s] - error}) {
        return true;
      }
    }
  }
  return false;
}

/// Whether some state's bounds differ, and are within a tenth of their size of each other.
inline bool are_close(const StateBounds& bounds) {
  for (Index s = 0; s < bounds.lower.size(); ++s) {
    if (bounds.lower[s].infinite != 0 || bounds.upper[s].infinite != 0) continue;
    const Rational gap = bounds.upper[s].value - bounds.lower[s].value;
    if (1'000'000 * gap > 1 && 10 * gap < abs(bounds.upper[s].value)) return true;
  }
  return false;
}

inline constexpr const char* kCloseBounds =
    "some state's bounds are over 10^-6 apart, and within a tenth of their size of each other";

}  // namespace rmdp::properties
