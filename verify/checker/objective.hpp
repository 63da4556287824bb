// What a problem asks for, as one typed value. The rest of the judges never infer it from a
// problem's fields.
#pragma once

#include "problem.hpp"

namespace verify {

enum class Objective {
  discounted,  ///< The discounted reward.
  average,     ///< The long-run average reward, or share of time.
  reach,       ///< The chance of reaching a set of states.
  total,       ///< The limit of the discounted reward as the discount nears 1.
  stay,        ///< The chance of never leaving a set of states.
  arrive,      ///< The total reward until a set of states, or infinity if a run may miss it.
  horizon,     ///< A reward or a chance, over a given number of steps.
};

inline Objective objective_of(const Problem& problem) {
  if (problem.horizon) return Objective::horizon;
  if (problem.reach) return Objective::reach;
  if (problem.stay) return Objective::stay;
  if (problem.arrive) return Objective::arrive;
  if (!problem.discount) return Objective::average;
  return *problem.discount == 1 ? Objective::total : Objective::discounted;
}

/// Whether the answer is a chance or a share of time, so that the model's rewards play no part.
inline bool ignores_rewards(const Problem& problem) {
  return problem.reach || problem.stay || problem.occupy;
}

inline bool may_be_infinite(Objective objective) {
  return objective == Objective::total || objective == Objective::arrive;
}

/// Whether the values alone cannot prove themselves, since their equation has other solutions.
inline bool needs_witness(Objective objective) {
  return may_be_infinite(objective) || objective == Objective::reach ||
         objective == Objective::stay;
}

}  // namespace verify
