// Solves tiny models by trying every deterministic policy against every choice of ball vertices.
// It uses no Bellman equation and never ranks states by value, so it can referee code that does.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "../checker/model.hpp"

namespace verify {

using Matrix = std::vector<Vector>;

/// The discounted value of a Markov chain or, without a discount, its gain. Any chain will do.
Vector evaluate_chain(const Matrix& kernel, const Vector& reward,
                      const std::optional<mpq_class>& discount = std::nullopt);

/// The bias of a Markov chain: the one whose long-run average is 0 from every state.
Vector chain_bias(const Matrix& kernel, const Vector& reward);

/// The vertices of the ball around `center`, within the simplex or the support of `center`.
/// Empty if there are more than `limit`.
Matrix ball_vertices(const Vector& center, const mpq_class& radius, Support support,
                     std::size_t limit = 100'000);

struct Solution {
  Vector value;   ///< Each state's discounted value or gain.
  Policy policy;  ///< The given policy, or a deterministic one that is optimal in every state.
};

/// Nothing if the model is too large: over 100 states, or over `limit` chains to evaluate.
std::optional<Solution> brute_force(const Model& model, const Problem& problem = {},
                                    std::size_t limit = 20'000);

}  // namespace verify
