// Solves tiny models by trying every deterministic policy against every choice of vertices.
// A horizon is solved by backward induction over all vertices. Nothing else uses a Bellman
// equation, and nothing ranks states by value, so it can referee code that does.
//
// This is the public header of the target rmdp_brute_force. A caller also gets parse_model,
// row_vertices, evaluate_chain and chain_bias, and Json, to read exact numbers.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "brute_force/chain.hpp"
#include "brute_force/model.hpp"
#include "brute_force/vertices.hpp"
#include "checker/json.hpp"

namespace verify {

struct Solution {
  Vector value;   ///< Each state's value, gain or chance. It is 0 where the total is infinite.
  Policy policy;  ///< The given policy, or a deterministic one that is optimal in every state.
  /// For each state -1, 0 or 1: the sign of an infinite total. Empty if all values are finite.
  std::vector<int> infinite = {};
  /// Under a horizon `policy` is that of step 0, and these follow.
  std::vector<PolicyChange> policy_changes = {};
};

/// Nothing if the model is too large: over 100 states, or over `limit` chains to evaluate. Under a
/// horizon, `limit` bounds the steps and each state's vertices instead.
/// Throws std::invalid_argument if the problem's fields contradict each other or the model, or if
/// a row that is played has a KL or χ² ball of positive radius.
std::optional<Solution> brute_force(const Model& model, const Problem& problem = {},
                                    std::size_t limit = 20'000);

}  // namespace verify
