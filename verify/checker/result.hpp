// A result as a plain value: what it claims, and the witness that it offers. The reader establishes
// that every vector and policy fits the model. Whether any of it is true is for the rule to say.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model.hpp"

namespace verify {

/// A number, or an infinity of either sign.
struct Extended {
  mpq_class finite = 0;  ///< 0 at an infinity.
  int infinity = 0;      ///< Its sign, or 0 for a number.
};

/// The point at which the rule takes a Bellman step, in the user's sign. Each list has one entry
/// for each state, or is empty and stands for zeros.
struct Triple {
  Vector gain = {};   ///< The level z.
  Vector bias = {};   ///< The vector v.
  Vector slope = {};  ///< w.
};

/// An entry of one of a triple's lists.
inline const mpq_class& entry_or_zero(const Vector& list, std::size_t s) {
  static const mpq_class zero = 0;
  return list.empty() ? zero : list[s];
}

/// Under `minimize`, `lower` is for the lower bound on the cost.
struct Witness {
  Triple lower;
  Triple upper;
};

/// The claim that the Bellman equation has a solution with one gain, and that every solution that
/// is 0 at the anchor lies between these lists. Each has one entry for each state.
struct BiasBounds {
  std::size_t anchor = 0;
  Vector lower;
  Vector upper;
};

struct Result {
  Problem problem;
  bool exact = true;
  std::vector<Extended> value;  ///< The values or gains. Only a total reward can be infinite.
  Vector bias;                  ///< Empty, except for the long-run average.
  Policy policy;
  mpq_class span;
  mpq_class error_bound;
  std::optional<mpq_class> policy_loss_bound;
  std::optional<Witness> witness;         ///< Always there for reachability and total reward.
  std::optional<BiasBounds> bias_bounds;  ///< Only for the long-run average.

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
