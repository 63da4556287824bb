// The set from which nature picks each row, and what the rest of the library may ask about it. A
// set is a ball of the model's kind around the row's probabilities, or a box of intervals whose
// lower ends stand in their place.
#pragma once

#include <vector>

#include "rmdp/ambiguity/removable.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/numbers/scalar.hpp"

namespace rmdp {

/// The sets of an Mdp's rows.
template <class T>
struct RowSets {
  Support support = Support::full;
  bool helps = false;  ///< Whether nature takes the best row of each set, and not the worst.
  SetKind kind = SetKind::tv;
  std::vector<T> radius;  ///< For each row.
  /// For each row under contamination, 1 less the radius; else empty.
  std::vector<T> kept;
  /// For each row: in a box, 1 less the lower ends, which is positive; else 0. Empty without boxes.
  std::vector<T> spare;
  /// For each entry: in a box, the interval's length; else 0. Empty without boxes.
  std::vector<T> room;
  T curved_budget = 4;

  [[nodiscard]] bool is_box(Index row) const { return !spare.empty() && !is_zero(spare[row]); }
  /// Whether it is a KL or χ² ball of positive radius.
  [[nodiscard]] bool is_curved(Index row) const {
    return rmdp::is_curved(kind) && !is_zero(radius[row]);
  }
  /// The mass that nature places, which sets the scale of its rounding. A curved ball's search
  /// rounds as much as `curved_budget` would.
  [[nodiscard]] const T& budget(Index row) const {
    return is_box(row) ? spare[row] : is_curved(row) ? curved_budget : radius[row];
  }
  /// Whether nature has no choice in this row.
  [[nodiscard]] bool is_point(Index row) const { return is_zero(radius[row]) && !is_box(row); }
  /// For a ball, about the most nominal mass that nature can remove.
  [[nodiscard]] T removable(Index row) const {
    if (!kept.empty()) return is_zero(kept[row]) ? 1 : 0;
    return T(removable_mass(kind, to_double(radius[row])));
  }
  /// Whether nature can put mass on any state of the model.
  [[nodiscard]] bool reaches_anywhere(Index row) const {
    return support == Support::full && !is_zero(radius[row]);
  }
  /// Whether nature's choice changes the expected transition reward. If not, the row earns that of
  /// its nominal probabilities.
  [[nodiscard]] bool moves_rewards(Index row) const {
    return support == Support::nominal || is_box(row);
  }
  /// Whether an entry of the row can get mass. In a box its `probability` is only the lower end.
  [[nodiscard]] bool can_use(Index row, const T& probability) const {
    return !is_zero(probability) || is_box(row);
  }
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
  /// Adds the row's set, and gives the Mdp's probabilities for it. Outside a box, the Mdp
  /// leaves out an entry of probability 0.
  void add_row(Index row, std::vector<T>& probabilities);
  /// Adds a set that holds one row, of this many entries.
  void add_point(Index entries);

 private:
  void add_intervals(Index row, const std::vector<T>& lower_ends);

  const ModelData& data_;
  RowSets<T>& sets_;
  std::optional<T> forced_radius_;
  std::optional<T> forced_kept_;
};

/// Whether nature has a choice in some row.
bool has_nature(const Model& model);

/// Whether it has a KL or χ² ball of positive radius, and so no exact answers.
bool is_irrational(const Model& model);
/// Throws InputError if so.
void require_rational(const Model& model);

/// Throws InputError unless the model's sets are total-variation balls. `what` needs those, such as
/// "rmdp learn".
void require_balls(const Model& model, std::string_view what);

/// The model in which each row is its nominal probabilities, as Model::row gives them.
Model without_nature(const Model& model);

/// Each radius times `factor`, but within its range.
Model with_sets_scaled(const Model& model, const Rational& factor);

/// Whether nature can put mass on any state from some row.
bool nature_can_jump(const Model& model);

/// Whether nature's choice can change the expected transition reward of some row, if it has one.
bool nature_moves_rewards(const Model& model);

/// Whether the row, counted through the whole model, is a ball of positive radius.
bool has_radius(const Model& model, Index row);

/// Whether nature can move mass from the row to any state.
bool reaches_anywhere(const Model& model, Index row);

/// Whether some row's transitions differ in their rewards.
bool rewards_depend_on_successors(const Model& model);

/// In how many rows full support averages transition rewards that nature could have exploited.
std::size_t averaged_rows(const Model& model);

/// The notice due where there are such rows. Ask once the model's sets are final.
std::vector<std::string> averaged_reward_notices(const Model& model);

}  // namespace rmdp
