// The set from which nature picks each row, and what the rest of the library may ask about it. Each
// set is a total-variation ball around the row's nominal probabilities.
#pragma once

#include <vector>

#include "rmdp/model.hpp"
#include "rmdp/numbers/scalar.hpp"

namespace rmdp {

/// The sets of an Mdp's rows.
template <class T>
struct RowSets {
  Support support = Support::full;
  std::vector<T> radius;  ///< For each row.

  /// Whether nature has no choice in this row.
  [[nodiscard]] bool is_point(Index row) const { return is_zero(radius[row]); }
  [[nodiscard]] bool are_points() const { return is_zero(greatest(radius)); }
  /// Whether nature can put mass on any state of the model.
  [[nodiscard]] bool reaches_anywhere(Index row) const {
    return support == Support::full && !is_point(row);
  }
  /// Whether nature's choice changes the expected transition reward. If not, the row earns that of
  /// its nominal probabilities.
  [[nodiscard]] bool moves_rewards() const { return support == Support::nominal; }
  /// Whether every row of the set keeps some of a successor's `probability`, by a margin far above
  /// rounding.
  [[nodiscard]] bool surely_keeps(Index row, const T& probability) const {
    return probability > radius[row] + T(1e-6);
  }
};

/// Fills in the sets of an Mdp from a model, a row at a time.
template <class T>
class SetLowering {
 public:
  SetLowering(const Model& model, RowSets<T>& sets);

  void reserve(Index rows) { sets_.radius.reserve(rows); }
  void add_row(Index row);

 private:
  const ModelData& data_;
  RowSets<T>& sets_;
  std::optional<T> forced_radius_;
};

/// Whether nature has a choice in some row.
bool has_nature(const Model& model);

/// The model in which each row is its nominal probabilities.
Model without_nature(const Model& model);

/// Each radius times `factor`, but at most 1.
Model with_sets_scaled(const Model& model, const Rational& factor);

/// The notice due where full support averages transition rewards that nature could have exploited;
/// none otherwise. Ask once the model's sets are final.
std::vector<std::string> averaged_reward_notices(const Model& model);

}  // namespace rmdp
