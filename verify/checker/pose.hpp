// The first part of the rule: the model that a problem asks about. See pose.cpp.
#pragma once

#include "flat_model.hpp"
#include "objective.hpp"

namespace verify {

/// A model with the problem worked into its rows, whose rewards are still in the user's sign. Under
/// full support only the transitions of interval rows still have rewards of their own.
struct PosedModel : FlatModel {
  Objective objective = Objective::average;
  mpq_class gamma = 1;  ///< The discount, which is 1 for all objectives but one.
  int sign = 1;         ///< The factor that turns the user's numbers into rewards, and back.
  bool nature_helps = false;
};

/// The problem must fit the model, as its reader establishes. The model's arrays are rewritten.
PosedModel pose(FlatModel model, const Problem& problem, Store& store);

}  // namespace verify
