// A model as the operators see it: in one number type, with rewards that the agent maximises, and
// with only the rows of the policy where one is fixed.
#pragma once

#include <vector>

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/model.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/solve.hpp"

namespace rmdp {

template <class T>
struct Mdp {
  std::vector<Index> first_row = {0};    ///< For each state, and one past the end.
  std::vector<Index> first_entry = {0};  ///< For each row, and one past the end.
  /// For each row. It includes the expected transition reward, unless nature can move that.
  std::vector<T> reward;
  RowSets<T> sets;
  /// For each row, its probability under a randomised policy. If empty, the agent takes the best.
  std::vector<T> share;
  std::vector<Index> target;
  std::vector<T> probability;
  /// For each entry, the transition reward that nature sees; empty if there is none.
  std::vector<T> bonus;

  /// The largest |reward| plus the largest |transition reward| of the model: it scales rounding.
  T magnitude = 0;
  /// The most entries of a row or, under a randomised policy, of a state.
  Index width = 0;

  [[nodiscard]] Index states() const { return static_cast<Index>(first_row.size() - 1); }
};

/// Throws InputError if the discount or the policy is out of range for this model.
void validate(const Model& model, const Problem& problem);

/// Costs become negative rewards. Without a policy, row `first_row[s] + a` is action a of state s.
/// The discount is not used.
template <class T>
Mdp<T> lower(const Model& model, const Problem& problem = {});

/// The rows of the states from `first` up to `last`, for a problem that is known to be valid.
template <class T>
Mdp<T> lower_states(const Model& model, const Problem& problem, Index first, Index last);

}  // namespace rmdp
