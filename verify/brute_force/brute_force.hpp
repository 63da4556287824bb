// Solves tiny models by trying every deterministic policy against every choice of ball vertices.
// It uses no Bellman equation and never ranks states by value, so it can referee code that does.
#pragma once

#include <cstddef>
#include <optional>

// json.hpp is for callers, who read exact numbers with it.
#include "../checker/json.hpp"
#include "../checker/model.hpp"
#include "chain.hpp"
#include "vertices.hpp"

namespace verify {

struct Solution {
  Vector value;   ///< Each state's discounted value or gain.
  Policy policy;  ///< The given policy, or a deterministic one that is optimal in every state.
};

/// Nothing if the model is too large: over 100 states, or over `limit` chains to evaluate.
std::optional<Solution> brute_force(const Model& model, const Problem& problem = {},
                                    std::size_t limit = 20'000);

}  // namespace verify
