// Reads a result, in the format rmdp-result/1. Each function throws Failure on a fault.
#pragma once

#include <cstddef>

#include "flat_model.hpp"
#include "json.hpp"
#include "result.hpp"

namespace verify {

/// Fails unless the result names a format that this checker knows.
void require_result_format(const Json& root);

/// Fails unless the result lists this many states.
void require_state_count(const Json& root, std::size_t count);

/// Reads a result whose format is known to be right.
Result read_result(const Json& root, const FlatModel& model, Store& store);

}  // namespace verify
