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
  mpq_class probability = 0;  ///< Positive. Those of a row sum to 1.
  mpq_class reward = 0;       ///< Paid on top of the row's.
};

/// One action of one state.
struct Row {
  std::string action;
  mpq_class reward = 0;
  mpq_class radius = 0;               ///< From 0 to 1, in total variation.
  std::vector<Transition> next = {};  ///< In the order of the states, each at most once.
  bool idle = false;  ///< Stands in for a state without actions: no override changes its radius.
};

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

/// The question that a result answers.
struct Problem {
  std::optional<mpq_class> discount = {};  ///< Between 0 and 1. Without it, the long-run average.
  bool minimize = false;                   ///< The rewards are costs.
  std::optional<mpq_class> radius = {};    ///< Overrides every row's.
  std::optional<Support> support = {};     ///< Overrides the model's.
  std::optional<Policy> policy = {};       ///< The policy to evaluate.
};

/// Reads a model from its JSON text, or throws Failure.
Model parse_model(const std::string& text);

}  // namespace verify
