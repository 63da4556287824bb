// The paper's statements, each with its LaTeX labels and the Coq theorem that proves it.
#pragma once

#include <string>
#include <vector>

namespace rmdp::properties {

struct Statement {
  /// That of the claim which tests it.
  std::string id;
  /// The file of verify/coq that states its theorem.
  std::string coq_file;
  std::vector<std::string> labels;
};

/// In the paper's order.
const std::vector<Statement>& paper_statements();

/// By id or label. Null if the paper has no such statement.
const Statement* find_statement(const std::string& name);

/// The name in Coq, which scripts/prove looks up.
std::string theorem_of(const Statement& statement);

}  // namespace rmdp::properties
