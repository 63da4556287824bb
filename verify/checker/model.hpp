// Models and problems as plain values. The readers establish what the comments here promise, and
// the rule relies on it. Every mpq_class must be in lowest terms.
#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "failure.hpp"

namespace verify {

using Vector = std::vector<mpq_class>;

/// Where nature may move mass: to any state, or only to the row's own successors.
enum class Support { full, nominal };

struct Transition {
  std::size_t state = 0;
  /// Positive, and those of a row sum to 1. In an interval row it is the lower end instead: these
  /// may be 0, and sum to at most 1.
  mpq_class probability = 0;
  mpq_class reward = 0;  ///< Paid on top of the row's.
  /// The upper end, which all transitions of an interval row have and no others. It is positive,
  /// at least the lower end and at most 1. Those of a row sum to at least 1.
  std::optional<mpq_class> upper = {};
};

/// One action of one state.
struct Row {
  std::string action;
  mpq_class reward = 0;
  mpq_class radius = 0;               ///< From 0 to 1, in total variation. 0 with intervals.
  std::vector<Transition> next = {};  ///< In the order of the states, each at most once.
  bool idle = false;  ///< Stands in for a state without actions: no override changes its radius.
};

/// Whether the row's set is given by intervals, and not by a ball.
inline bool has_intervals(const Row& row) { return !row.next.empty() && row.next.front().upper; }

struct Model {
  std::vector<std::string> labels;     ///< One for each state. There is at least one state.
  std::vector<std::vector<Row>> rows;  ///< For each state at least one, in the file's order.
  Support support = Support::full;
};

/// Where a row is: `rows[state][action]`.
struct RowPlace {
  std::size_t state = 0;
  std::size_t action = 0;
};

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

/// Reads a model from its JSON text, or throws Failure.
Model parse_model(const std::string& text);

}  // namespace verify
