// A model whose values bound those of every model with plausible rows, for any question.
//
// One true step takes two of its steps. The first leads to a *way*, which lands in one state, or to
// a *hub*, where nature or the agent picks the state. That is how a radius and the doubt about a
// row both become sets that the solver knows. From any vector of values, two steps of the lower
// model give no more than one true step, and two of the upper model no less. So the values are in
// the same order, whatever is asked.
//
// The doubt is resolved toward the bound. Where nature pulls that way too, nature resolves it.
// Where nature pulls the other way, the agent does. A given policy must then be built into the
// model: one that mixes takes a third step, and one that changes gets a copy of the states for
// each step up to its last change.
#pragma once

#include "rmdp/learn/plausible.hpp"
#include "rmdp/solve.hpp"

namespace rmdp {

enum class End { lower, upper };

/// Whether nature can resolve the doubt for this bound. If not, and the agent's aim lies the other
/// way, the problem needs a policy.
bool nature_pulls_toward(const Model& model, const Problem& problem, End end);

/// The true states come first, with their actions in order unless a policy is built in.
struct BoundingModel {
  Model model;
  Problem problem;
  /// The bound is this multiple of a value,
  Rational factor = 1;
  /// to within this multiple of the largest reward.
  Rational error = 0;
};

/// Reads the model's rewards and sets, and not its probabilities. The model has no intervals.
BoundingModel bounding_model(const Model& model, const Problem& problem, const Plausible& plausible,
                             End end);

/// What a policy of the bounding model does in the true states, where none was given.
Policy true_policy(const Policy& found, const Model& model, const Problem& problem);

}  // namespace rmdp
