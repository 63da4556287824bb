// Reads a model, in the format rmdp-model/1. Each function throws Failure on a fault.
#pragma once

#include <cstddef>

#include "json.hpp"
#include "model.hpp"

namespace verify {

/// The number of states, found without making room for them.
std::size_t declared_states(const Json& root);

Model read_model(const Json& root);

// A result's problem overrides these two, and writes them as a model does.
mpq_class read_radius(const Json& node);
Support read_support(const Json& node);

}  // namespace verify
