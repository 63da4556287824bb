// What a solver finds if it has the two rows of a divergence the wrong way round. Nothing is
// proved.
#pragma once

#include <optional>

#include "rmdp/solve.hpp"

namespace rmdp::auditing {

/// For KL or χ² balls: the problem of `truth`, with Σ q log(q/p) or Σ (p − q)²/p held to the
/// radius. Only the result's values count. Empty if they were not found within a fixed amount of
/// work.
std::optional<Result> solved_in_reverse(const Model& model, const Result& truth);

}  // namespace rmdp::auditing
