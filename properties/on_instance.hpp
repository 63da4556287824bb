// The paper's claims on a user's own model. They are the same hypotheses and conclusions that run
// on generated cases; what is known only within bounds makes a claim undecided, never wrong.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "properties/frame/analysis.hpp"
#include "properties/frame/outcome.hpp"
#include "rmdp/learn/regime.hpp"
#include "rmdp/structure.hpp"

namespace rmdp::properties {

struct InstanceClaim {
  std::string id;
  std::string title;
  /// The discounts and policies that stood in for "every"; empty if the statement has none.
  std::string tried;
  /// `conclusion` is filled even where the verdict is `not_applicable`, unless the analysis skips
  /// those.
  Outcome outcome;
};

/// Every claim that speaks of one model, in the paper's order. Those that need ε are left out
/// without it.
std::vector<InstanceClaim> claims_on_instance(Analysis& analysis,
                                              const std::optional<Rational>& epsilon = {});

/// One model under the paper's lens.
struct Findings {
  Unichain unichain;
  Result nominal;
  Result robust;
  OptimalSpan h0;
  OptimalSpan h_sigma;
  std::optional<Regime> regime;
  std::vector<InstanceClaim> claims;

  [[nodiscard]] bool any_claim_is(Verdict verdict) const;
};

/// The regime, and the claims that need ε, come only with one. On a large model that is solved
/// inexactly, a claim that does not apply has its conclusion tried only with `all_conclusions`.
/// For other sets than total variation there is no regime, and no claim applies.
Findings examine(const Model& model, const SolveOptions& options,
                 const std::optional<Rational>& epsilon, bool all_conclusions = false);

}  // namespace rmdp::properties
