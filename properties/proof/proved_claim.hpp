// A claim that is both proved for all parameters and tried on exact instances. It holds only if
// both succeed. A step that fails may be the proof's fault and not the statement's, so the claim is
// refuted only by an exact instance: a generated one, or the point that the prover found.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "properties/frame/property.hpp"
#include "properties/proof/proof.hpp"

namespace rmdp::properties {

struct Argument {
  std::function<Proof()> proof;
  /// The same argument for each false twin, which must fail. May be empty.
  std::vector<std::function<Proof()>> twin_proofs = {};
  /// What the steps take for granted or do not cover.
  std::string leaves_out;
  /// With the prover's variables put into its numbers, a case of the property.
  Case rest_of_case = {};
  /// The limit for each obligation.
  unsigned steps = kProverSteps;
};

Report run_proved(const Property& property, const Argument& argument, const std::string& id,
                  const Settings& settings);

bool register_claim(Claim claim, const Property& property, const Argument& argument);

/// None for a claim without a proof.
std::vector<Obligation> obligations_of(const std::string& id);

}  // namespace rmdp::properties
