// The checker's rule: the conditions under which a result is accepted. See rule.cpp.
#pragma once

#include "model.hpp"
#include "result.hpp"

namespace verify {

/// The model that the problem asks about, for an agent who maximises. The overrides are applied,
/// and costs are negated. Under full support no transition has a reward of its own any more.
struct PosedModel : Model {};

PosedModel pose(Model model, const Problem& problem);

/// Claims 1 to 3, in which the result need only agree with itself. Throws Failure if one is false.
void check_form(const Result& result);

/// Claims 4 and 5, on the errors and the policy's loss. Throws Failure unless both are proved.
void check_bounds(const PosedModel& model, const Result& result);

}  // namespace verify
