#include "rmdp/bellman/kernel.hpp"

#include <Eigen/Core>
#include <limits>

#include "rmdp/ambiguity/rounding.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/support/parallel.hpp"

namespace rmdp {
namespace {

/// Enough work for one task, and few enough rows that their values stay in the nearest cache.
constexpr Index kSlabEntries = 1 << 15;
constexpr Index kSlabRows = 64;  // at least, so that long rows still fill their blocks

}  // namespace

Kernel::Range Kernel::range_of(const std::vector<double>& v) {
  const Eigen::Map<const Eigen::VectorXd> view(v.data(), static_cast<Eigen::Index>(v.size()));
  return {view.minCoeff(), view.maxCoeff()};
}

Kernel::Kernel(const Model& model, const Problem& problem, SlabSweep sweep_slab)
    : sweep_slab_(sweep_slab),
      helps_(problem.nature_helps),
      ahead_(model.states() + 1),
      options_(model.states()) {
  const Posing posing(model, problem);
  const ModelData& data = ModelData::of(model);
  for (Index s = 1; s <= model.states(); ++s) {
    const Index begin = data.first_row[first_state_.back()];
    const Index end = data.first_row[s];
    const bool full =
        data.first_entry[end] - data.first_entry[begin] >= kSlabEntries && end - begin >= kSlabRows;
    if (full || s == model.states()) first_state_.push_back(s);
  }
  slabs_.resize(first_state_.size() - 1);
  std::vector<std::pair<double, Index>> sizes(slabs_.size());
  parallel_for(slabs_.size(), [&](std::size_t i) {
    const Mdp<double> rows = posing.lower<double>(first_state_[i], first_state_[i + 1]);
    slabs_[i].emplace(rows, model.states());
    sizes[i] = {rows.magnitude, rows.width};
  });
  for (const auto& [magnitude, width] : sizes) {
    magnitude_ = std::max(magnitude_, magnitude);
    width_ = std::max(width_, width);
  }
}

Kernel::Range Kernel::sweep(const std::vector<double>& v, double discount,
                            std::vector<double>& image) {
  const Range before = range_of(v);
  for (std::size_t s = 0; s < v.size(); ++s) ahead_[s] = discount * v[s];
  ahead_.back() = discount * (helps_ ? before.low : before.high);
  const double lowest = discount * (helps_ ? before.high : before.low);
  image.resize(v.size());

  std::vector<Range> ranges(slabs_.size());
  parallel_for(slabs_.size(), [&](std::size_t i) {
    Slab& slab = *slabs_[i];
    thread_local std::vector<double> lane_values;
    lane_values.resize(std::max(lane_values.size(), slab.reward.size()));
    const double* const values = lane_values.data();
    sweep_slab_(slab, ahead_.data(), lowest, dust_share<double>(width_), lane_values.data());
    constexpr double kFar = std::numeric_limits<double>::infinity();
    Range range{kFar, -kFar};
    for (Index s = first_state_[i], k = 0; s < first_state_[i + 1]; ++s, ++k) {
      const Index first = slab.first_row[k];
      const Index count = slab.first_row[k + 1] - first;
      const Index* const lanes = slab.lane_of.data() + first;
      double best = 0;
      Index option = 0;
      if (slab.share.empty()) {
        best = values[lanes[0]];
        for (Index a = 1; a < count; ++a) {
          // Arithmetic in place of a branch, which would be a coin toss.
          option += static_cast<Index>(values[lanes[a]] > best) * (a - option);
          best = std::max(best, values[lanes[a]]);
        }
      } else {
        for (Index a = 0; a < count; ++a) best += slab.share[first + a] * values[lanes[a]];
      }
      options_[s] = option;
      image[s] = best;
      range = {std::min(range.low, best - v[s]), std::max(range.high, best - v[s])};
    }
    ranges[i] = range;
  });
  Range all = ranges.front();
  for (const Range& part : ranges)
    all = {std::min(all.low, part.low), std::max(all.high, part.high)};
  return all;
}

}  // namespace rmdp
