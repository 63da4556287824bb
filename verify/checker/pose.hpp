// The first part of the rule: the model that a problem asks about. See pose.cpp.
#pragma once

#include "flat_model.hpp"
#include "limits.hpp"
#include "objective.hpp"

namespace verify {

/// A model with the problem worked into its rows, whose rewards are still in the user's sign. Under
/// full support only the transitions of interval rows still have rewards of their own.
struct PosedModel : FlatModel {
  Objective objective = Objective::average;  ///< Never `stay`, which is posed as `reach`.
  mpq_class gamma = 1;                       ///< The discount, or 1 if there is none.
  int sign = 1;  ///< The factor that turns the user's numbers into rewards, and back.
  bool nature_helps = false;
  /// The problem asks for 1 less the value of this model, whose sign is the reverse of the user's.
  bool complemented = false;
  /// For each state, whether it is in the set of `reach`, `arrive`, `stay` or `occupy`.
  std::vector<bool> in_set = {};

  // For curved balls. See precision.cpp.
  std::size_t bits = 0;          ///< The precision of the search.
  bool favours_witness = false;  ///< Backups err to the wrong side, and so prove nothing.
  mutable CurvedLimit limit = {};
};

/// The problem must fit the model, as its reader establishes. The model's arrays are rewritten.
PosedModel pose(FlatModel model, const Problem& problem, Store& store);

}  // namespace verify
