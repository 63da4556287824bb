// The audit of a solver, whether it is a function or a program.
#pragma once

#include <functional>
#include <string>
#include <variant>

#include "rmdp/audit/submission.hpp"

namespace rmdp::auditing {

/// Why a solver gave no answer.
struct Mishap {
  SolverAudit::Fault fault = SolverAudit::Fault::crash;
  std::string cause;
};

using Reply = std::variant<Submission, Mishap>;
using SolverUnderTest = std::function<Reply(const Model&, const Problem&)>;

/// rmdp::audit_solver. A hang costs its whole time limit, so shrinking stops after `most_hangs`.
SolverAudit run_campaign(const SolverUnderTest& tested, const Problem& problem,
                         const SolverAuditOptions& options, std::size_t most_hangs = 1);

}  // namespace rmdp::auditing
