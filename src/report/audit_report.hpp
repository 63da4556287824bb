// The audit of one answer or of a solver, for people and as JSON.
#pragma once

#include <string>

#include "report/layout/length.hpp"
#include "rmdp/audit.hpp"
#include "rmdp/formats/json/json_text.hpp"

namespace rmdp::report {

std::string audit_report(const Model& model, const Problem& problem, const Audit& audit,
                         const std::optional<Rational>& tolerance, Length length);

JsonObject audit_json(const Model& model, const Problem& problem, const Audit& audit,
                      const std::optional<Rational>& tolerance);

std::string solver_audit_report(const Problem& problem, const SolverAudit& audit,
                                const SolverAuditOptions& options);

/// With a failure, it has the keys of audit_json for the shrunk model.
JsonObject solver_audit_json(const Problem& problem, const SolverAudit& audit,
                             const SolverAuditOptions& options);

}  // namespace rmdp::report
