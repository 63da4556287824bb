// The exact value, gain and bias of one Markov chain, given as a dense matrix.
#pragma once

#include <optional>
#include <vector>

#include "model.hpp"

namespace verify {

using Matrix = std::vector<Vector>;

/// The discounted value of a Markov chain or, without a discount, its gain. Any chain will do.
Vector evaluate_chain(const Matrix& kernel, const Vector& reward,
                      const std::optional<mpq_class>& discount = std::nullopt);

/// The bias of a Markov chain: the one whose long-run average is 0 from every state.
Vector chain_bias(const Matrix& kernel, const Vector& reward);

}  // namespace verify
