// What a problem asks for, as one typed value. The rest of the judges never infer it from a
// problem's fields.
#pragma once

#include "problem.hpp"

namespace verify {

enum class Objective {
  discounted,  ///< The discounted reward.
  average,     ///< The long-run average reward.
  reach,       ///< The chance of reaching a set of states.
  total,       ///< The limit of the discounted reward as the discount nears 1.
};

inline Objective objective_of(const Problem& problem) {
  if (problem.reach) return Objective::reach;
  if (!problem.discount) return Objective::average;
  return *problem.discount == 1 ? Objective::total : Objective::discounted;
}

/// Whether the values alone cannot prove themselves, since their equation has other solutions.
inline bool needs_witness(Objective objective) {
  return objective == Objective::reach || objective == Objective::total;
}

}  // namespace verify
