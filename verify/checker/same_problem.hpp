// Whether a result answers the problem that its reader requires. See same_problem.cpp.
#pragma once

#include "flat_model.hpp"

namespace verify {

/// Throws Failure, with each key that differs and both its values, unless the two problems ask the
/// same question. `model` is as its file has it, without the overrides of either.
void require_same_problem(const FlatModel& model, const Problem& recorded, const Problem& required);

}  // namespace verify
