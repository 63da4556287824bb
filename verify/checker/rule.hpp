// The checker's rule: the conditions under which a result is accepted. See rule.cpp.
#pragma once

#include "pose.hpp"
#include "result.hpp"

namespace verify {

/// Claims 1 to 3, in which the result need only agree with itself. Throws Failure if one is false.
void check_form(const Result& result);

/// Claims 4 and 5, on the errors and the policy's loss. Throws Failure unless both are proved.
void check_bounds(const PosedModel& model, const Result& result);

}  // namespace verify
