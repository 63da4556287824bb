// Bounds on robust gains that hold for every kernel whose rows are plausible.
#pragma once

#include <vector>

#include "rmdp/learn.hpp"
#include "rmdp/learn/counts.hpp"
#include "rmdp/learn/plausible.hpp"

namespace rmdp {

/// Throws InputError unless the model's rewards are right whatever its true probabilities are.
void require_whole_rewards(const Model& model);

/// For each pair. A state in which episodes end is known to stay where it is.
std::vector<PlausibleRows> plausible_kernels(const Model& model, const Counts& counts,
                                             double delta);

/// Reads the model's rewards, radii and kind of support, and not its probabilities. The model has
/// no intervals.
ConfidenceResult bounds_over(const Model& model, const std::vector<PlausibleRows>& kernels,
                             Arithmetic arithmetic);

}  // namespace rmdp
