// Audits a solver that is a program: writes each model to a file, runs the command on it, and reads
// the answer from its standard output.
#pragma once

#include <string>

#include "rmdp/audit.hpp"

namespace rmdp::cli {

struct SolverProgram {
  /// For the shell, with any of the words that --help lists, such as {model} and {radius}.
  std::string command;
  bool csv = false;
  Rational seconds = 10;
};

/// Throws InputError if the command cannot be started, or asks for what the problem lacks.
SolverAudit audit_program(const SolverProgram& program, const Problem& problem,
                          SolverAuditOptions options);

}  // namespace rmdp::cli
