// Decides a threshold, from bounds that the checker can prove too.
#pragma once

#include <optional>

#include "rmdp/solve/bias_accuracy.hpp"

namespace rmdp {

/// What the result's bounds show. Empty if its problem has no threshold.
std::optional<Threshold::Verdict> verdict_of(const Model& model, const Result& result);

/// The result itself if it leaves no threshold undecided. Else that of a finer solve, exact if need
/// be, where one decides it.
Result with_verdict(const Model& model, Result result, SolveOptions options,
                    const SolveWith& solver);

}  // namespace rmdp
