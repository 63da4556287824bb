// What the checker supplied, chose or skipped on its way to a verdict. See assumptions.cpp.
#pragma once

#include <string>

#include "pose.hpp"
#include "read_model.hpp"
#include "result.hpp"

namespace verify {

/// The lines that start with "Assumed:", each after a line break. Empty if none applies.
std::string what_was_assumed(const PosedModel& model, const ModelRemarks& remarks,
                             const Result& result);

/// Likewise, the lines that start with "Not checked:".
std::string what_was_not_checked(const Result& result);

}  // namespace verify
