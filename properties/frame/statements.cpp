#include "properties/frame/statements.hpp"

#include <algorithm>

namespace rmdp::properties {

const std::vector<Statement>& paper_statements() {
  constexpr const char* kMain = "Theorems.v";
  constexpr const char* kUpper = "UpperBounds.v";
  constexpr const char* kAgnostic = "AgnosticBounds.v";
  static const std::vector<Statement> statements = {
      {"proposition-1", kMain, {"prop:span-independence"}},
      {"proposition-2", kMain, {"prop:perturbation-bound-average-reward"}},
      {"theorem-1", kMain, {"thm:minimax-lower"}},
      {"theorem-2", kUpper, {"thm:TV-upper-bound-average"}},
      {"theorem-3", kAgnostic, {"thm:anchored-calibrated-policy-upper-bound"}},
      {"lemma-1", kMain, {"lem:fixed-policy-robust-verification"}},
      {"lemma-2", kMain, {"lem:rectangular-discounted-bellman-representation"}},
      {"proposition-3", kMain, {"prop:robust-bellman-existence"}},
      {"proposition-4", kMain, {"prop:minimum-span-attainment"}},
      {"lemma-3", kMain, {"lem:robust-value-function-span-bound"}},
      {"span-comparison", kMain, {"subsec:comparison-roch-span"}},
      {"lemma-4", kMain, {"lem:avg-reward-bias-span"}},
      {"lemma-5", kMain, {"lem:part-2-cycle-check"}},
      {"lemma-6", kMain, {"lem:part-2-span-check"}},
      {"lemma-7", kMain, {"lem:part-3-cycle-check"}},
      {"lemma-8", kMain, {"lem:part-3-span-check"}},
      {"lemma-9", kMain, {"lem:robust-discounted-average-sandwich"}},
      {"lemma-10", kMain, {"lem:reduction-framework"}},
      {"corollary-1", kMain, {"cor:current-reduction-parameters"}},
      {"theorem-4", kUpper, {"thm:TV-upper-bound-discount"}},
      {"corollary-2", kUpper, {"cor:anchored-robust-dmdp-accuracy"}},
      {"corollary-3", kUpper, {"cor:span-only-robust-dmdp"}},
      {"lemma-11", kUpper, {"lem:nominal-branch-guarantee"}},
      {"lemma-12", kMain, {"lem:span-value-approx"}},
      {"lemma-13", kUpper, {"lem:V-hat-V-part-1-decomp"}},
      {"lemma-14", kUpper, {"lem:V-hat-V-pi-hat-bound"}},
      {"lemma-15", kUpper, {"lem:one-step-robust-concentration"}},
      {"lemma-16", kUpper, {"lem:nominal-fixed-vector-concentration"}},
      {"lemma-17", kMain, {"lem:two-sided-fixed-value-decomposition"}},
      {"lemma-18", kUpper, {"lem:span-aware-resolvent-variance"}},
      {"lemma-19", kUpper, {"lem:T2-anchored-variance-bound"}},
      {"lemma-20", kUpper, {"lem:T6-anchored-variance-bound"}},
      {"lemma-21", kUpper, {"lem:empirical-std-perturbation"}},
      {"lemma-22", kUpper, {"lem:shi-original-lemma-11"}},
      {"lemma-23", kMain, {"lem:two-sided-pi-hat-value-decomposition"}},
      {"lemma-24", kUpper, {"lem:span-aware-shi-lemma-12"}},
      {"lemma-25", kUpper, {"lem:mismatched-resolvent-variance-pi-hat"}},
      {"lemma-26", kMain, {"lem:standard-deviation-TV-perturbation"}},
      {"lemma-27", kAgnostic, {"lem:fixed-discount-nominal-plugin"}},
      {"lemma-28", kMain, {"lem:discounted-nominal-anchors"}},
      {"lemma-29",
       kAgnostic,
       {"lem:anchor-calibration-guarantees", "lem:nominal-anchor-certification",
        "lem:efficient-nominal-anchor", "lem:selected-nominal-anchor"}},
      {"lemma-30", kAgnostic, {"lem:raw-localized-robust-comparison"}},
      {"lemma-31",
       kAgnostic,
       {"lem:nominal-policy-candidate-guarantees", "lem:nominal-policy-suitable-grid-point",
        "lem:observable-fixed-policy-robust-evaluation",
        "lem:existence-good-nominal-policy-candidate"}},
      {"lemma-32",
       kAgnostic,
       {"lem:robust-policy-candidate-guarantees", "lem:observable-budget-anchored-dmdp-comparison",
        "lem:anchored-lower-certificate-validity", "lem:existence-good-anchored-pair"}}};
  return statements;
}

const Statement* find_statement(const std::string& name) {
  for (const Statement& statement : paper_statements()) {
    if (statement.id == name || std::ranges::count(statement.labels, name) > 0) return &statement;
  }
  return nullptr;
}

std::string theorem_of(const Statement& statement) {
  std::string name = statement.id;
  std::ranges::replace(name, '-', '_');
  return name;
}

}  // namespace rmdp::properties
