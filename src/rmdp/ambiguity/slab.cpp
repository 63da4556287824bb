#include "rmdp/ambiguity/slab.hpp"

#include <algorithm>

namespace rmdp {
namespace {

Index row_length(const UncertainRows<double>& rows, Index row) {
  return rows.first_entry[row + 1] - rows.first_entry[row];
}

/// Appends the boxes or the other rows, the longest first. The last repeats to fill its block.
void append_lanes(const UncertainRows<double>& rows, bool boxes, std::vector<Index>& row_at) {
  const auto start = static_cast<std::ptrdiff_t>(row_at.size());
  for (Index row = 0; row < rows.reward.size(); ++row) {
    if (rows.sets.is_box(row) == boxes) row_at.push_back(row);
  }
  const auto longer = [&](Index a, Index b) { return row_length(rows, a) > row_length(rows, b); };
  if (!std::is_sorted(row_at.begin() + start, row_at.end(), longer)) {
    std::stable_sort(row_at.begin() + start, row_at.end(), longer);
  }
  while (row_at.size() % Slab::kLanes != 0) row_at.push_back(row_at.back());
}

}  // namespace

Slab::Slab(const UncertainRows<double>& rows, Index states)
    : support(rows.sets.support),
      kind(rows.sets.kind),
      helps(rows.sets.helps),
      has_radius(greatest(rows.sets.radius) > 0),
      lane_of(rows.reward.size()) {
  std::vector<Index> row_at;
  row_at.reserve(lane_of.size() + kLanes + kLanes);
  append_lanes(rows, true, row_at);
  box_lanes = static_cast<Index>(row_at.size());
  append_lanes(rows, false, row_at);
  for (Index lane = 0; lane < row_at.size(); lane += kLanes) {
    first_entry.push_back(first_entry.back() + kLanes * row_length(rows, row_at[lane]));
  }

  target.resize(first_entry.back());
  mass.resize(first_entry.back());
  lower_end.resize(first_entry[box_lanes / kLanes]);
  reward.resize(row_at.size());
  budget.resize(row_at.size());
  pivot.assign(row_at.size(), static_cast<std::int32_t>(states));
  if (is_curved(kind)) parameter.resize(row_at.size());
  if (!rows.bonus.empty()) {
    bonus.resize(first_entry.back());
    pivot_bonus.assign(row_at.size(), helps ? least(rows.bonus) : greatest(rows.bonus));
  }
  for (Index lane = 0; lane < row_at.size(); ++lane) {
    const Index row = row_at[lane];
    lane_of[row] = lane;
    reward[lane] = rows.reward[row];
    budget[lane] = lane < box_lanes ? rows.sets.spare[row] : rows.sets.radius[row];
    const Index block = lane / kLanes;
    Index from = rows.first_entry[row];
    for (Index at = first_entry[block] + lane % kLanes; at < first_entry[block + 1]; at += kLanes) {
      const bool padding = from == rows.first_entry[row + 1];
      const Index entry = padding ? rows.first_entry[row] : from++;
      target[at] = static_cast<std::int32_t>(rows.target[entry]);
      if (!bonus.empty()) bonus[at] = rows.bonus[entry];
      if (padding) continue;
      mass[at] = lane < box_lanes ? rows.sets.room[entry] : rows.probability[entry];
      if (lane < box_lanes) lower_end[at] = rows.probability[entry];
    }
  }
}

}  // namespace rmdp
