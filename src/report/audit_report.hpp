// The audit of one answer or of a solver, for people and as JSON.
#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "rmdp/audit.hpp"

namespace rmdp::report {

std::string audit_report(const Model& model, const Problem& problem, const Audit& audit,
                         const Rational& tolerance);

nlohmann::ordered_json audit_json(const Model& model, const Problem& problem, const Audit& audit,
                                  const Rational& tolerance);

std::string solver_audit_report(const Problem& problem, const SolverAudit& audit,
                                const SolverAuditOptions& options);

/// With a failure, it has the keys of audit_json for the shrunk model.
nlohmann::ordered_json solver_audit_json(const Problem& problem, const SolverAudit& audit,
                                         const SolverAuditOptions& options);

}  // namespace rmdp::report
