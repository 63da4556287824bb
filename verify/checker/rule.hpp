// The checker's rule: the conditions under which a result is accepted. See rule.cpp.
#pragma once

#include "pose.hpp"
#include "result.hpp"
#include "step.hpp"

namespace verify {

/// hi for the upper side, and lo for the lower: the extreme of q − v(s) − z(s), over the states
/// with m = z(s). With a discount every level is 0, so that is all of them. A ranked state counts
/// with 0, and its own test is left to check_ranks.
mpq_class extreme_residual(const PosedModel& model, Side side, const FlatPolicy* only,
                           const Triple& triple);

/// Claims 1 to 3, in which the result need only agree with itself. Throws Failure if one is false.
void check_form(const Result& result);

/// What is proved of the true values, in the user's sign.
struct Bounds {
  Bound lower;
  Bound upper;
};

/// Claims 4 and 5, on the errors and the policy's loss. Throws Failure unless both are proved.
/// The result must have passed check_form. The bounds point into the store.
Bounds check_bounds(const PosedModel& model, const Result& result, Store& store);

}  // namespace verify
