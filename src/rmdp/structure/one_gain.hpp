// Shows from structure alone, without a solve, that all states have the same gain.
#pragma once

#include "rmdp/solve.hpp"

namespace rmdp {

/// True only if nature can always reach the worst state, or the agent the best, or the model is
/// unichain. False proves nothing.
bool has_one_gain(const Model& model, const Problem& problem);

}  // namespace rmdp
