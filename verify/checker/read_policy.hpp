// Reads a policy, and other lists with one entry for each state. Each function throws Failure on a
// fault.
#pragma once

#include <cstddef>
#include <vector>

#include "flat_model.hpp"
#include "json.hpp"

namespace verify {

/// The list itself, which must have one item for each of `count` states.
const Json& one_per_state(const Json& list, std::size_t count);

FlatPolicy read_policy(const Json& list, const FlatModel& model, Store& store);

/// The changes that follow `policy` within a horizon, by step and then by state. Those that change
/// nothing are dropped, so equal policies have equal lists.
std::vector<FlatChange> read_changes(const Json& list, FlatPolicy policy, std::size_t horizon,
                                     const FlatModel& model, Store& store);

}  // namespace verify
