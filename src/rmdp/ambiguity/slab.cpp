#include "rmdp/ambiguity/slab.hpp"

#include <numeric>

namespace rmdp {

Slab::Slab(const Mdp<double>& rows, Index states)
    : support(rows.sets.support),
      robust(!rows.sets.are_points()),
      first_row(rows.first_row),
      share(rows.share),
      lane_of(rows.reward.size()) {
  const auto length = [&](Index row) { return rows.first_entry[row + 1] - rows.first_entry[row]; };
  const auto longer = [&](Index a, Index b) { return length(a) > length(b); };
  std::vector<Index> row_at(lane_of.size());
  std::iota(row_at.begin(), row_at.end(), Index{0});
  if (!std::is_sorted(row_at.begin(), row_at.end(), longer)) {
    std::stable_sort(row_at.begin(), row_at.end(), longer);
  }
  for (Index lane = 0; lane < row_at.size(); ++lane) lane_of[row_at[lane]] = lane;
  while (row_at.size() % kLanes != 0) row_at.push_back(row_at.back());
  for (Index lane = 0; lane < row_at.size(); lane += kLanes) {
    first_entry.push_back(first_entry.back() + kLanes * length(row_at[lane]));
  }

  target.resize(first_entry.back());
  probability.resize(first_entry.back());
  reward.resize(row_at.size());
  radius.resize(row_at.size());
  pivot.assign(row_at.size(), static_cast<std::int32_t>(states));
  if (!rows.bonus.empty()) {
    bonus.resize(first_entry.back());
    pivot_bonus.assign(row_at.size(), greatest(rows.bonus));
  }
  for (Index lane = 0; lane < row_at.size(); ++lane) {
    const Index row = row_at[lane];
    reward[lane] = rows.reward[row];
    radius[lane] = rows.sets.radius[row];
    const Index block = lane / kLanes;
    Index from = rows.first_entry[row];
    for (Index at = first_entry[block] + lane % kLanes; at < first_entry[block + 1]; at += kLanes) {
      const bool padding = from == rows.first_entry[row + 1];
      const Index entry = padding ? rows.first_entry[row] : from++;
      target[at] = static_cast<std::int32_t>(rows.target[entry]);
      probability[at] = padding ? 0 : rows.probability[entry];
      if (!bonus.empty()) bonus[at] = rows.bonus[entry];
    }
  }
}

}  // namespace rmdp
