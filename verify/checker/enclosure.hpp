// The last part of the rule: the bounds that a result may claim on the bias. See enclosure.cpp.
#pragma once

#include "pose.hpp"
#include "result.hpp"

namespace verify {

/// Claim 6. Throws Failure unless the result's `bias_bounds` are proved, if it has any. The
/// result must have passed check_form.
void check_bias_bounds(const PosedModel& model, const Result& result);

}  // namespace verify
