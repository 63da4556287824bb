// Whether nature can keep a row away from some of its successors. Doubles decide, and rationals
// where those are in doubt, so each answer is exact.
//
// A ball can avoid successors whose mass it can remove, if it has somewhere else to go. A
// box can if their lower ends are 0, and the other upper ends sum to at least 1.
#pragma once

#include <vector>

#include "rmdp/model/data.hpp"

namespace rmdp {

/// Rows and entries are counted through the whole model, which must outlive this.
class Avoidance {
 public:
  explicit Avoidance(const Model& model);

  /// Whether some row of the set gives the entry a positive mass.
  [[nodiscard]] bool is_possible(Index row, Index entry) const {
    return !data_.weight[entry].is_zero() || has_spare_mass(row);
  }
  /// Whether nature can put mass on any state.
  [[nodiscard]] bool reaches_anywhere(Index row) const;
  /// Whether the transition rewards count at their nominal probabilities, whatever nature does.
  [[nodiscard]] bool averages_rewards(Index row) const;

  /// Adds an entry to those that its row is to avoid. False if nature then cannot.
  bool can_also_avoid(Index row, Index entry);
  [[nodiscard]] bool is_avoided(Index entry) const { return !avoided_.empty() && avoided_[entry]; }

 private:
  [[nodiscard]] bool has_spare_mass(Index row) const;
  [[nodiscard]] bool can_avoid_exactly(Index row) const;

  /// The weights that nature may take away, less those that it has to; and the sum of all.
  struct Room {
    double left = 0;
    double total = 0;
  };

  const Model& model_;
  const ModelData& data_;
  std::optional<double> forced_radius_;
  mutable std::pair<Index, bool> last_spare_ = {~Index{0}, false};  ///< A row, and its answer.
  std::vector<bool> avoided_;
  std::vector<Room> room_;
};

}  // namespace rmdp
