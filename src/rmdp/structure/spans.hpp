// The optimal span for callers who have enclosed the bias already.
#pragma once

#include "rmdp/structure.hpp"

namespace rmdp {

/// optimal_span() of a result that solve() gave with SolveOptions::bias_bounds. It takes the
/// result's bounds, or their absence, on trust.
OptimalSpan span_of_solved(const Model& model, const Result& result);

}  // namespace rmdp
