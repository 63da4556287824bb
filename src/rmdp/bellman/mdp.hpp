// A model as the operators see it: in one number type, with rewards that the agent maximises, and
// with only the rows of the policy where one is fixed. A state at which the problem stops has rows
// that stay there. For reachability, those of a target pay 1 and no others pay anything.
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
  /// For each row, the sum of the sizes of that reward's terms; empty if no reward has several.
  std::vector<T> reward_size;
  RowSets<T> sets;
  /// For each row, its probability under a randomised policy. If empty, the agent takes the best.
  std::vector<T> share;
  std::vector<Index> target;
  std::vector<T> probability;  ///< Positive; but in a box, the lower end.
  /// For each entry, the transition reward that nature sees; empty if there is none.
  std::vector<T> bonus;

  /// The largest |reward| plus the largest |transition reward| of the model: it scales rounding.
  T magnitude = 0;
  /// Whether any reward or transition reward is positive, and whether any is negative. Rounding
  /// cannot change this, as it can the sign of their sums.
  bool has_gains = false;
  bool has_losses = false;
  /// The most entries of a row or, under a randomised policy, of a state.
  Index width = 0;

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
  /// The sum of the sizes of the terms of the row's reward.
  [[nodiscard]] T size_of_reward(Index row) const {
    return reward_size.empty() ? abs(reward[row]) : reward_size[row];
  }
};

/// Throws InputError if the problem does not fit this model.
void validate(const Model& model, const Problem& problem);

/// Costs become negative rewards. Without a policy, row `first_row[s] + a` is action a of state s.
/// The discount is not used.
template <class T>
Mdp<T> lower(const Model& model, const Problem& problem = {});

/// A model and a problem that fits it, to be lowered in parts. Both must outlive it.
class Posing {
 public:
  /// What becomes of a state's rows.
  enum class Role : char { plays, stops, target };

  Posing(const Model& model, const Problem& problem);

  [[nodiscard]] Role role(Index state) const {
    return roles_.empty() ? Role::plays : roles_[state];
  }

  /// The rows of the states from `first` up to `last`.
  template <class T>
  [[nodiscard]] Mdp<T> lower(Index first, Index last) const;

 private:
  const Model& model_;
  const Problem& problem_;
  std::vector<Role> roles_;
};

}  // namespace rmdp
