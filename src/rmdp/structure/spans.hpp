// The optimal span for callers who have enclosed the bias already.
#pragma once

#include "rmdp/structure.hpp"

namespace rmdp {

/// optimal_span() of a result that solve() gave with SolveOptions::bias_bounds. It takes the
/// result's bounds, or their absence, on trust. The budget limits the search for a second exact
/// solution, as that of test_unichain() does.
OptimalSpan span_of_solved(const Model& model, const Result& result,
                           std::optional<std::uint64_t> budget = std::nullopt);

}  // namespace rmdp
