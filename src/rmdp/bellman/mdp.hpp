// A posed model as the operators see it: in one number type, with rewards that the agent maximises,
// and with only the rows of the policy where one is fixed.
#pragma once

#include <span>
#include <vector>

#include "rmdp/ambiguity/rows.hpp"
#include "rmdp/objective/posed_model.hpp"

namespace rmdp {

template <class T>
struct Mdp : UncertainRows<T> {
  std::vector<Index> first_row = {0};  ///< For each state, and one past the end.
  /// For each row, its probability under a randomised policy. If empty, the agent takes the best.
  std::vector<T> share;
  /// The largest |reward| plus the largest |transition reward| of the model: it scales rounding.
  T magnitude = 0;

  [[nodiscard]] Index states() const { return static_cast<Index>(first_row.size() - 1); }
  /// An option is an action or, under a randomised policy, the state's one mixture.
  [[nodiscard]] Index options(Index state) const {
    return share.empty() ? first_row[state + 1] - first_row[state] : 1;
  }
  /// The option's first row, and one past its last.
  [[nodiscard]] std::pair<Index, Index> rows(Index state, Index option) const {
    const Index first = first_row[state] + option;
    return {first, share.empty() ? first + 1 : first_row[state + 1]};
  }
  /// Of the option's rows together.
  [[nodiscard]] Index entries(Index state, Index option) const {
    const auto [first, last] = rows(state, option);
    return this->first_entry[last] - this->first_entry[first];
  }
  [[nodiscard]] bool has_no_rows(Index state) const {
    return first_row[state] == first_row[state + 1];
  }
  /// Whether all the state's rows are points.
  [[nodiscard]] bool has_no_nature(Index state) const {
    for (Index row = first_row[state]; row < first_row[state + 1]; ++row) {
      if (!this->sets.is_point(row)) return false;
    }
    return true;
  }
  /// The successors of all the state's rows.
  [[nodiscard]] std::span<const Index> targets(Index state) const {
    return {this->target.data() + this->first_entry[first_row[state]],
            this->target.data() + this->first_entry[first_row[state + 1]]};
  }
};

/// Costs become negative rewards. Without a policy, row `first_row[s] + a` is action a of state s.
/// The discount is not used.
template <class T>
Mdp<T> lower(const Model& model, const Problem& problem = {});

/// Only the rows of these states, in this order. Successors keep their numbers.
template <class T>
Mdp<T> lower(const PosedModel& posed, std::span<const Index> states);

/// Likewise, for the states from `first` up to `last`.
template <class T>
Mdp<T> lower(const PosedModel& posed, Index first, Index last);

}  // namespace rmdp
