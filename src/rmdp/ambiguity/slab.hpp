// Some consecutive states of a model in doubles, laid out for vector instructions. Rows stand side
// by side in blocks of eight, so each lane works on its own row and nothing is summed across lanes.
#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "rmdp/ambiguity/rows.hpp"

namespace rmdp {

struct Slab {
  static constexpr Index kLanes = 8;

  /// `rows` holds the slab's states alone; `states` counts those of the whole model.
  Slab(const UncertainRows<double>& rows, Index states);

  Support support;
  SetKind kind;
  bool helps;
  bool has_radius;  ///< Whether any is positive.
  /// The rows that are boxes come first, and fill this many lanes.
  Index box_lanes = 0;
  /// For each row, its lane counted over all blocks. Rows of like length share a block.
  std::vector<Index> lane_of;

  /// For each block, and one past the end. Entry j of a lane is at first_entry + j × kLanes + lane.
  /// A short row is padded with copies of its first entry at mass 0.
  std::vector<Index> first_entry = {0};
  std::vector<std::int32_t> target;
  /// What the budget is measured against: in a ball the probability, in a box the interval's
  /// length.
  std::vector<double> mass;
  std::vector<double> lower_end;  ///< For the entries of boxes.
  std::vector<double> bonus;

  // For each lane.
  std::vector<double> reward;
  std::vector<double> budget;  ///< The radius, or a box's spare mass.
  /// The successor that was last at the budget's quantile, and its bonus. At first, and for ever at
  /// radius 0, it is the ceiling: a state past the last, which nature ranks above all others.
  std::vector<std::int32_t> pivot;
  std::vector<double> pivot_bonus;
  /// In place of those, for KL and χ²: the last dual parameter.
  std::vector<double> parameter;

  /// The greatest error of the last sweep's searches in such balls.
  double search_error = 0;
};

/// Writes each lane's worst-case value. `ahead` is discount × v followed by the entry that nature
/// ranks highest, and `lowest` is the one it ranks lowest. `dust` is the relative slack in
/// comparing a mass with a budget.
using SlabSweep = void (*)(Slab& slab, const double* ahead, double lowest, double dust,
                           double* lane_values);

/// The sweep for each instruction set that both the build and this machine have, the best first.
const std::vector<std::pair<std::string, SlabSweep>>& slab_sweeps();

}  // namespace rmdp
