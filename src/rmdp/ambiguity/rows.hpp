// Transition rows in one number type, each with the set from which nature picks it.
#pragma once

#include <vector>

#include "rmdp/ambiguity/sets.hpp"

namespace rmdp {

template <class T>
struct UncertainRows {
  std::vector<Index> first_entry = {0};  ///< For each row, and one past the end.
  /// For each row. It includes the expected transition reward, unless nature can move that.
  std::vector<T> reward;
  /// For each row, the sum of the sizes of that reward's terms; empty if no reward has several.
  std::vector<T> reward_size;
  RowSets<T> sets;
  std::vector<Index> target;
  std::vector<T> probability;  ///< Positive; but in a box, the lower end.
  /// For each entry, the transition reward that nature sees; empty if there is none.
  std::vector<T> bonus;
  /// The most entries of a row or, where rows are mixed, of one mixture.
  Index width = 0;

  /// The sum of the sizes of the terms of the row's reward.
  [[nodiscard]] T size_of_reward(Index row) const {
    return reward_size.empty() ? abs(reward[row]) : reward_size[row];
  }
};

}  // namespace rmdp
