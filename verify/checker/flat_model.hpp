// A model as the checker holds it: arrays and numbers in a Store, which must outlive it. The reader
// establishes what the comments here promise, and the rule relies on it.
#pragma once

#include <algorithm>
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
  Number radius = &kZero;  ///< Not negative, and 0 with intervals. See also read_model.
  std::span<FlatTransition> next =
      {};  ///< Not empty. In the order of the states, each at most once.
  /// Of a terminal state, or stands in for a state without actions: no override changes its radius.
  bool idle = false;
};

/// Whether the row's set is given by intervals, and not by a ball.
inline bool has_intervals(const FlatRow& row) { return row.next.front().upper != nullptr; }

/// One of the model's `labels`. Its states are in order, and each is there once.
struct NamedSet {
  std::string name;
  std::vector<std::size_t> states;
};

/// No two rows share their transitions.
struct FlatModel {
  std::vector<std::string> labels;       ///< One for each state. There is at least one state.
  std::vector<std::span<FlatRow>> rows;  ///< For each state at least one, in the file's order.
  Support support = Support::full;
  std::vector<NamedSet> named_sets = {};
  SetKind set = SetKind::tv;
};

inline SetKind set_in_force(const FlatModel& model, const Problem& problem) {
  return problem.set.value_or(model.set);
}

/// Null if the model has no set of this name.
inline const NamedSet* find_set(const FlatModel& model, std::string_view name) {
  const auto found = std::ranges::find(model.named_sets, name, &NamedSet::name);
  return found == model.named_sets.end() ? nullptr : &*found;
}

/// The states of the label "init". There may be none.
inline std::vector<std::size_t> initial_states(const FlatModel& model) {
  const NamedSet* set = find_set(model, "init");
  return set ? set->states : std::vector<std::size_t>();
}

/// For each of the model's states, whether it is one of these.
inline std::vector<bool> members(const FlatModel& model, const std::vector<std::size_t>& states) {
  std::vector<bool> is_member(model.rows.size());
  for (const std::size_t s : states) is_member[s] = true;
  return is_member;
}

/// The states that are members, or with `wanted` false those that are not.
inline std::vector<std::size_t> states_where(const std::vector<bool>& is_member,
                                             bool wanted = true) {
  std::vector<std::size_t> states;
  for (std::size_t s = 0; s < is_member.size(); ++s) {
    if (is_member[s] == wanted) states.push_back(s);
  }
  return states;
}

/// Where a row is: `rows[state][action]`.
struct RowPlace {
  std::size_t state = 0;
  std::size_t action = 0;
};

/// For each state, the probability of each of its rows. None is negative, and they sum to 1.
using FlatPolicy = std::vector<std::span<const Number>>;

/// At this step, a state's choice becomes `after`. It differs from `before`, that of the step
/// before.
struct FlatChange {
  std::size_t step = 0;
  std::size_t state = 0;
  std::span<const Number> before = {};
  std::span<const Number> after = {};
};

/// Whether two choices of one state give each row the same probability.
inline bool same_choice(std::span<const Number> a, std::span<const Number> b) {
  return std::ranges::equal(a, b, [](Number x, Number y) { return *x == *y; });
}

}  // namespace verify
