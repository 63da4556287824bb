// Reads a policy, and other lists with one entry for each state. Each function throws Failure on a
// fault.
#pragma once

#include <cstddef>
#include <list>

#include "json.hpp"
#include "model.hpp"

namespace verify {

/// The items of a list that must have one for each of `count` states.
const std::list<Json>& one_per_state(const Json& list, std::size_t count);

Policy read_policy(const Json& list, const Model& model);

}  // namespace verify
