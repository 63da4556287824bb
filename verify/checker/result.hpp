// A result as a plain value: what it claims, and the witness that it offers. The reader establishes
// that every vector and policy fits the model. Whether any of it is true is for the rule to say.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model.hpp"

namespace verify {

/// The point at which the rule takes its Bellman step. With a discount the gains are not used.
struct Witness {
  Vector vector;
  Vector lower_gain;  ///< All zeros if the file gives none.
  Vector upper_gain;  ///< Likewise.
};

struct Result {
  Problem problem;
  bool exact = true;
  Vector value;  ///< With a discount the values, and without one the gains.
  Vector bias;   ///< Empty with a discount.
  Policy policy;
  mpq_class span;
  mpq_class error_bound;
  std::optional<mpq_class> policy_loss_bound;
  std::optional<Witness> witness;

  // The verdict reports these. The rule does not use them.
  bool states_problem = true;  ///< False if the file has no problem at all.
  bool complete = true;        ///< False if the file says that its solver stopped early.
  std::vector<std::string> ignored_keys;
};

/// A result claims that its policy is nearly optimal, unless it only evaluates a given policy.
inline bool claims_loss(const Result& result) {
  return !result.problem.policy || result.policy_loss_bound.has_value();
}

/// The most that the policy is claimed to lose. A result that states no bound claims 0.
inline mpq_class claimed_loss(const Result& result) { return result.policy_loss_bound.value_or(0); }

}  // namespace verify
