// The answer to one question at several radii. Nothing is claimed between the radii tried.
#pragma once

#include <vector>

#include "rmdp/model.hpp"
#include "rmdp/solve.hpp"

namespace rmdp {

/// It is proved that no action of the state is optimal at every point from `from` to `to`. Those
/// are positions in a list of radii or of models. Under a horizon, this is about step 0.
struct ActionChange {
  std::size_t from = 0;
  std::size_t to = 0;
  Index state = 0;
  /// The actions that may be optimal before the change, and after it.
  std::vector<Index> before = {};
  std::vector<Index> after = {};

  bool operator==(const ActionChange&) const = default;
};

struct RadiusCurve {
  /// For each radius, in the order given: solve(model.with_radius(radius), problem).
  std::vector<Result> results;
  /// If the problem has a policy, the same without it. Else empty.
  std::vector<Result> optimal;
  /// Of the optimal actions, as the radius grows.
  std::vector<ActionChange> changes;
};

/// The time limit is for all the solves together. Throws as `solve` does, and InputError if there
/// is no radius or the model has intervals. Read a property on the model at a positive radius, and
/// pass that model.
RadiusCurve radius_curve(const Model& model, const std::vector<Rational>& radii,
                         const Problem& problem = {}, const SolveOptions& options = {});

/// The changes along any list of models with the same states and actions, by `to`, `from` and
/// state. Each result is its model's optimum, for one question. The options are for any further
/// solves.
std::vector<ActionChange> action_changes(const std::vector<Model>& models,
                                         const std::vector<const Result*>& results,
                                         const SolveOptions& options = {});

}  // namespace rmdp
