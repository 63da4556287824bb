// How accurate a solve must be for its bias to be enclosed narrowly. That depends on the time to
// the anchor, which only a first solve reveals.
#pragma once

#include <functional>

#include "rmdp/solve.hpp"

namespace rmdp {

using SolveWith = std::function<Result(const SolveOptions&)>;

/// What `solver` gives for an average reward, with bounds on its bias if it is inexact. It is asked
/// again, for more accuracy, only if they miss the aim of SolveOptions::bias_bounds. A notice says
/// if they still do. The options name their arithmetic, and with MPFR their digits.
Result solve_enclosing_bias(const Model& model, const Problem& problem, const SolveOptions& options,
                            const SolveWith& solver);

}  // namespace rmdp
