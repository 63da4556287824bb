// The rule for ranks: their conditions, and the test of a ranked state. See ranks.cpp.
#pragma once

#include "step.hpp"

namespace verify {

/// Throws Failure unless the triple may have its ranks, and every ranked state passes its test. The
/// bound is on what the policy `only` earns, or without one on what the best policy earns.
void check_ranks(const PosedModel& model, Side side, const FlatPolicy* only, const Triple& triple);

/// For the lower bound on a cost to arrive. Throws Failure unless, from each positive level, the
/// play may rise or else cannot fall.
void check_levels_kept(const PosedModel& model, Side side, const FlatPolicy* only, List levels);

}  // namespace verify
