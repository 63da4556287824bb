// Brute force for a question with a horizon. See induction.cpp.
#pragma once

#include "../brute_force.hpp"

namespace verify {

/// As `brute_force`, for a problem that has a horizon.
std::optional<Solution> backward_induction(const Model& model, const Problem& problem,
                                           std::size_t limit);

}  // namespace verify
