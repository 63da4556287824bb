// The audit of our own double solvers. Every error here is measured against an exact solve.
#pragma once

#include <vector>

#include "rmdp/audit.hpp"

namespace rmdp::auditing {

/// The tolerance to ask of a solve, which is relative to its scale, for an absolute one.
Rational relative_tolerance(const Rational& absolute, const Result& truth);

Rational true_error(const std::vector<double>& found, const std::vector<Rational>& truth);

/// Whether the value is within the bound that came with it, compared exactly.
bool keeps_bound(const DoubleResult& found, const Result& truth);

/// A case fails if doubles alone are further from the truth than the bound that they prove, or if
/// a solve that starts in doubles and is asked for the tolerance misses it.
SolverAudit audit_builtin(const Problem& asked, const SolverAuditOptions& options);

}  // namespace rmdp::auditing
