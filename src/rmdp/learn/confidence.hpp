// Bounds on values that hold for every kernel whose rows are plausible.
#pragma once

#include <vector>

#include "rmdp/learn.hpp"
#include "rmdp/learn/plausible.hpp"

namespace rmdp {

/// Throws InputError unless the model's rewards are right whatever its true probabilities are.
void require_whole_rewards(const Model& model);

/// In each state, the policy's value lies between the bounds. So does the optimal one, unless the
/// policy was given.
struct StateBounds {
  Policy policy = {};
  std::vector<ValueBound> lower = {};
  std::vector<ValueBound> upper = {};

  /// The bound that vouches for the policy, and the one that no policy can pass.
  [[nodiscard]] const std::vector<ValueBound>& cautious(const Problem& problem) const {
    return problem.minimize ? upper : lower;
  }
  [[nodiscard]] const std::vector<ValueBound>& hopeful(const Problem& problem) const {
    return problem.minimize ? lower : upper;
  }
};

/// Reads the model's rewards and sets, and not its probabilities. The model has no intervals.
StateBounds bounds_over(const Model& model, const Problem& problem, const Plausible& plausible,
                        Arithmetic arithmetic);

/// One bound in each state, and the policy that attains it.
struct OneSide {
  Policy policy;
  std::vector<ValueBound> bounds = {};
  /// The solve's error, which the bounds cover.
  Rational error = 0;
};

/// The cautious one of those bounds alone.
OneSide cautious_side(const Model& model, const Problem& problem, const Plausible& plausible,
                      Arithmetic arithmetic);

}  // namespace rmdp
