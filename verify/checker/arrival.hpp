// The rule for the total reward until a set, where a run that never arrives counts as infinite. See
// arrival.cpp.
#pragma once

#include "step.hpp"

namespace verify {

/// A bound on what the policy `only` earns, or without one on what the best policy earns. Throws
/// Failure unless the triple proves one.
Bound arrival_bound(const PosedModel& model, Side side, const FlatPolicy* only,
                    const Triple& triple);

}  // namespace verify
