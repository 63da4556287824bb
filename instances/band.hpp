// Models on which Algorithm 1's robust reduction needs about σHσ²/ε² samples, and its nominal one
// only H0/ε². docs/paper/findings.md says why.
#pragma once

#include "rmdp/learn/reduction.hpp"
#include "rmdp/model.hpp"

namespace rmdp::instances {

/// Three states, with exactly these spans, under Assumption 1. Action 0 of state 0 is optimal with
/// and without the radii, and action 1 has a robust gain that is 5ε/4 less. Throws InputError
/// outside the range in which that is so.
Model band(const SpanSetting& x);

}  // namespace rmdp::instances
