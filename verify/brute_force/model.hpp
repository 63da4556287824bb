// A model as a plain value that owns its numbers, so that a caller can build or change one. Every
// mpq_class must be in lowest terms.
#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "../checker/failure.hpp"
#include "../checker/problem.hpp"

namespace verify {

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
  mpq_class radius = 0;  ///< Not negative, and above 1 only if curved. 0 with intervals.
  std::vector<Transition> next = {};  ///< In the order of the states, each at most once.
  bool idle = false;  ///< Of a terminal state, or one without actions: no override changes it.
};

/// Whether the row's set is given by intervals, and not by a ball.
inline bool has_intervals(const Row& row) { return !row.next.empty() && row.next.front().upper; }

struct Model {
  std::vector<std::string> labels;     ///< One for each state. There is at least one state.
  std::vector<std::vector<Row>> rows;  ///< For each state at least one, in the file's order.
  Support support = Support::full;
  SetKind set = SetKind::tv;
};

/// Reads a model from its JSON text, or throws Failure.
Model parse_model(const std::string& text);

}  // namespace verify
