// A model as the checker holds it: arrays and numbers in a Store, which must outlive it. The reader
// establishes what the comments here promise, and the rule relies on it.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "problem.hpp"
#include "store.hpp"

namespace verify {

struct FlatTransition {
  std::size_t state = 0;
  /// Positive, and those of a row sum to 1. In an interval row it is the lower end instead: these
  /// may be 0, and sum to at most 1.
  Number probability = &kZero;
  Number reward = &kZero;  ///< Paid on top of the row's.
  /// The upper end, which all transitions of an interval row have and no others. It is positive,
  /// at least the lower end and at most 1. Those of a row sum to at least 1.
  Number upper = nullptr;
};

/// One action of one state.
struct FlatRow {
  std::string_view action;
  Number reward = &kZero;
  Number radius = &kZero;  ///< From 0 to 1, in total variation. 0 with intervals.
  std::span<FlatTransition> next =
      {};  ///< Not empty. In the order of the states, each at most once.
  /// Of a terminal state, or stands in for a state without actions: no override changes its radius.
  bool idle = false;
};

/// Whether the row's set is given by intervals, and not by a ball.
inline bool has_intervals(const FlatRow& row) { return row.next.front().upper != nullptr; }

/// No two rows share their transitions.
struct FlatModel {
  std::vector<std::string> labels;       ///< One for each state. There is at least one state.
  std::vector<std::span<FlatRow>> rows;  ///< For each state at least one, in the file's order.
  Support support = Support::full;
};

/// Where a row is: `rows[state][action]`.
struct RowPlace {
  std::size_t state = 0;
  std::size_t action = 0;
};

/// For each state, the probability of each of its rows. None is negative, and they sum to 1.
using FlatPolicy = std::vector<std::span<const Number>>;

}  // namespace verify
