// The Markov chain that a policy makes with nature's worst rows at a vector.
#pragma once

#include <vector>

#include "rmdp/model.hpp"

namespace rmdp::properties {

/// Each state's row of radius 0, with the expected reward. Where several rows are worst for v,
/// nature takes the one that is worst for `ties`, which may be empty and needs full support.
std::vector<Row> worst_chain(const Model& model, const Policy& policy,
                             const std::vector<Rational>& v,
                             const std::vector<Rational>& ties = {});

Rational expectation(const Row& row, const std::vector<Rational>& v);

/// The model whose states have these rows as their only actions.
Model one_action_model(std::vector<Row> rows);

}  // namespace rmdp::properties
