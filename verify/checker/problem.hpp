// A problem as a plain value. Its reader establishes what the comments here promise, and the rule
// relies on it. Every mpq_class must be in lowest terms.
#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <optional>
#include <vector>

namespace verify {

using Vector = std::vector<mpq_class>;

/// Where nature may move mass: to any state, or only to the row's own successors.
enum class Support { full, nominal };

/// For each state, the probability of each of its rows.
using Policy = std::vector<Vector>;

/// The question that a result answers. The reader lists each set's states in order, and once.
struct Problem {
  /// Above 0 and at most 1, which asks for the total reward. Without it or `reach`, the long-run
  /// average is asked for.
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
};

}  // namespace verify
