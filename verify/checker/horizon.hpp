// The rule for a horizon. See horizon.cpp.
#pragma once

#include "step.hpp"

namespace verify {

/// A bound on what the result's policy earns, if `only` is that policy. If it is null, a bound on
/// what the best policy earns.
Bound horizon_bound(const PosedModel& model, Side side, const FlatPolicy* only,
                    const Result& result, Store& store);

}  // namespace verify
