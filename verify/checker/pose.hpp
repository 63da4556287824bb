// The first part of the rule: the model that a problem asks about. See pose.cpp.
#pragma once

#include "model.hpp"
#include "objective.hpp"

namespace verify {

/// A model for an agent who maximises, with the problem worked into its rows. Under full support
/// only the transitions of interval rows still have rewards of their own.
struct PosedModel : Model {
  Objective objective = Objective::average;
  mpq_class gamma = 1;  ///< The discount, which is 1 for all objectives but one.
  int sign = 1;         ///< The factor that turns the user's numbers into rewards, and back.
  bool nature_helps = false;
};

/// The problem must fit the model, as its reader establishes.
PosedModel pose(Model model, const Problem& problem);

}  // namespace verify
