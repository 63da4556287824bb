// Exact instances of the lower bound: drawing their targets, and measuring them with the solvers.
#pragma once

#include "properties/frame/draw.hpp"
#include "properties/frame/trial.hpp"
#include "properties/lower_bound/formulas.hpp"

namespace rmdp::properties::lower_bound {

using Targets = LowerBoundTargets;

/// A case with the numbers "states" and "actions" alone.
Case draw_shape(Draw& draw);
LowerBoundShape shape_of(const Trial& t, int phi);

/// A shape, and targets in the range of the case, often on its edges.
Case draw_targets(Draw& draw, LowerBoundCase which);
Targets targets_of(const Trial& t);
void assume_range(Trial& t, LowerBoundCase which);
/// The range's conditions, for a statement.
std::string range_text(LowerBoundCase which);
bool is_in_range(LowerBoundCase which, const Targets& targets);

/// The one gain that all states have; if they differ, an interval that is no point.
Interval common_gain(const Intervals& gains);

/// The policy that always plays one action, as the solvers find it.
struct MeasuredAction {
  ActionValues<Interval> values;
  Interval delayed_gain;  ///< Under the delay kernel.
};

/// For each action.
std::vector<MeasuredAction> measure_actions(const LowerBoundTemplate& parameters,
                                            const LowerBoundShape& shape);

}  // namespace rmdp::properties::lower_bound
