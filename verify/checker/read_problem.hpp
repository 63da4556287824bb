// Reads a problem, as a result records it or as its reader requires it. See read_problem.cpp.
#pragma once

#include "flat_model.hpp"
#include "json.hpp"
#include "read_set.hpp"

namespace verify {

/// Throws Failure unless the problem can be asked of this model.
Problem read_problem(const Json& node, const FlatModel& model, Store& store,
                     SetsBy sets_by = SetsBy::states);

}  // namespace verify
