// What a result claims, and the witness that it offers. Its lists are in a Store. The reader
// establishes that each fits the model. Whether any of it is true is for the rule to say.
#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "flat_model.hpp"

namespace verify {

/// One number for each state.
using List = std::span<const Number>;

/// A number, or an infinity of either sign.
struct Extended {
  Number finite = &kZero;  ///< 0 at an infinity.
  int infinity = 0;        ///< Its sign, or 0 for a number.
};

/// The order of the extended line. An infinity equals itself.
inline bool operator<(const Extended& a, const Extended& b) {
  return a.infinity != b.infinity ? a.infinity < b.infinity : *a.finite < *b.finite;
}

/// A bound on each state's true value or gain, in the user's sign.
using Bound = std::vector<Extended>;

/// What is known of a threshold.
enum class Truth { holds, refuted, undecided };

/// The point at which the rule takes a Bellman step, in the user's sign. A list that is empty
/// stands for zeros.
struct Triple {
  List gain = {};   ///< The level z.
  List bias = {};   ///< The vector v.
  List slope = {};  ///< w.
  List rank = {};   ///< Integers, none negative.
};

/// An entry of one of a triple's lists.
inline const mpq_class& entry_or_zero(List list, std::size_t s) {
  return list.empty() ? kZero : *list[s];
}

inline bool is_ranked(const Triple& triple, std::size_t s) {
  return entry_or_zero(triple.rank, s) > 0;
}

/// The least and the greatest entry of a list that is not empty.
inline const mpq_class& least(List list) {
  return **std::ranges::min_element(list, [](Number a, Number b) { return *a < *b; });
}
inline const mpq_class& greatest(List list) {
  return **std::ranges::max_element(list, [](Number a, Number b) { return *a < *b; });
}

/// Under `minimize`, `lower` is for the lower bound on the cost.
struct Witness {
  Triple lower;
  Triple upper;
  /// Under a horizon there are no triples. Each step is rounded to so many bits, or not at all if
  /// 0.
  std::size_t bits = 0;
};

/// The claim that the Bellman equation has a solution with one gain, and that every solution that
/// is 0 at the anchor lies between these lists. Each has one entry for each state.
struct BiasBounds {
  std::size_t anchor = 0;
  List lower;
  List upper;
};

struct Result {
  Problem problem;
  bool exact = true;
  std::vector<Extended> value;  ///< The values or gains. Only a total can be infinite.
  List bias;                    ///< Empty, except for the long-run average.
  FlatPolicy policy;            ///< Under a horizon, that of step 0.
  /// Only under a horizon. Ordered by step and then by state, each above 0 and below the horizon.
  std::vector<FlatChange> policy_changes;
  mpq_class span;
  mpq_class error_bound;
  std::optional<mpq_class> policy_loss_bound;
  std::optional<Witness> witness;         ///< Always there if the objective needs one.
  std::optional<BiasBounds> bias_bounds;  ///< Only for the long-run average.
  Truth verdict = Truth::undecided;  ///< Undecided claims nothing. The others need a threshold.

  // The verdict reports these. The rule does not use them.
  bool states_problem = true;  ///< False if the file has no problem at all.
  bool complete = true;        ///< False if the file says that its solver stopped early.
  std::vector<std::string> ignored_keys;
};

/// The policy that the problem gives, or null. By claim 2 it is the result's own.
inline const FlatPolicy* given_policy(const Result& result) {
  return result.problem.policy ? &result.policy : nullptr;
}

/// A result claims that its policy is nearly optimal, unless it only evaluates a given policy.
inline bool claims_loss(const Result& result) {
  return !result.problem.policy || result.policy_loss_bound.has_value();
}

/// The most that the policy is claimed to lose. A result that states no bound claims 0.
inline mpq_class claimed_loss(const Result& result) { return result.policy_loss_bound.value_or(0); }

}  // namespace verify
