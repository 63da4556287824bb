// A problem as a plain value. Its reader establishes what the comments here promise, and the rule
// relies on it. Every mpq_class must be in lowest terms.
#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

namespace verify {

using Vector = std::vector<mpq_class>;

/// Where nature may move mass: to any state, or only to the row's own successors.
enum class Support { full, nominal };

/// What a row's radius measures.
enum class SetKind { tv, kl, chi2, contamination };

/// Whether a ball of this kind is no polytope. It then keeps to its row's successors, and its
/// radius may exceed 1.
inline bool is_curved(SetKind kind) { return kind == SetKind::kl || kind == SetKind::chi2; }

/// For each state, the probability of each of its rows.
using Policy = std::vector<Vector>;

/// From this step on, the state plays its rows with these probabilities.
struct PolicyChange {
  std::size_t step = 0;
  std::size_t state = 0;
  Vector choice = {};

  bool operator==(const PolicyChange&) const = default;
};

/// A statement about the value in every initial state.
struct Threshold {
  enum class Relation { below, at_most, at_least, above };

  Relation relation = Relation::at_least;
  mpq_class bound = 0;

  bool operator==(const Threshold&) const = default;
};

/// The question that a result answers. It has at most one of `reach`, `arrive`, `stay` and
/// `occupy`. The reader lists each set's states in order, and once.
struct Problem {
  /// Above 0 and at most 1, which asks for the total reward. If no other field names a question,
  /// its absence asks for the long-run average.
  std::optional<mpq_class> discount = {};
  bool minimize = false;                 ///< The rewards are costs.
  std::optional<mpq_class> radius = {};  ///< Overrides every row's. Only 0 goes with intervals.
  std::optional<Support> support = {};   ///< Overrides the model's.
  std::optional<Policy> policy = {};     ///< The policy to evaluate.
  /// Turns each probability p into [p − widen, p + widen], cut to [0, 1]. No row may have intervals
  /// already, or a positive radius after the override.
  std::optional<mpq_class> widen = {};
  /// Asks for the chance of reaching these states. There is then no discount.
  std::optional<std::vector<std::size_t>> reach = {};
  std::vector<std::size_t> avoid = {};  ///< With `reach`: without first entering these.
  std::vector<std::size_t> until = {};  ///< These stay where they are, and earn 0.
  bool nature_helps = false;            ///< Nature is on the agent's side.
  bool relative = false;  ///< The error bound is a share of each printed value's size.
  /// Only so many steps count. Rewards are then summed, with the discount if there is one.
  std::optional<std::size_t> horizon = {};
  /// Asks for the total reward until these states, which is infinite for a run that never arrives.
  /// No row of another state has a negative reward. It excludes `discount`, `until` and `horizon`.
  std::optional<std::vector<std::size_t>> arrive = {};
  /// Asks for the chance of never leaving these states. It excludes `discount` and `until`.
  std::optional<std::vector<std::size_t>> stay = {};
  /// Asks for the long-run share of time in these states, or with a horizon for the chance of being
  /// there after the last step. It excludes `discount` and `until`.
  std::optional<std::vector<std::size_t>> occupy = {};
  std::optional<Threshold> threshold = {};  ///< The model then has an initial state.
  std::string property = {};                ///< It is only recorded.
  /// Of `policy`, under a horizon. Ordered by step, each above 0 and below the horizon. The reader
  /// also orders them by state within a step, and drops those that change nothing.
  std::vector<PolicyChange> policy_changes = {};
  /// Overrides the model's. Unless the kind in force is `tv`, there are no intervals and no
  /// `widen`.
  std::optional<SetKind> set = {};
};

}  // namespace verify
