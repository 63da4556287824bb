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
      transitions_(model.transitions()),
      ahead_(model.states() + 1),
      options_(model.states()) {
  const PosedModel posed(model, problem);
  const ModelData& data = ModelData::of(model);
  for (Index s = 1; s <= model.states(); ++s) {
    const Index begin = data.first_row[first_state_.back()];
    const Index end = data.first_row[s];
    const bool full =
        data.first_entry[end] - data.first_entry[begin] >= kSlabEntries && end - begin >= kSlabRows;
    if (full || s == model.states()) first_state_.push_back(s);
  }
  parts_.resize(first_state_.size() - 1);
  std::vector<std::pair<double, Index>> sizes(parts_.size());
  parallel_for(parts_.size(), [&](std::size_t i) {
    const Mdp<double> rows = lower<double>(posed, first_state_[i], first_state_[i + 1]);
    parts_[i] = Part{Slab(rows, model.states()), rows.first_row, rows.share};
    sizes[i] = {rows.magnitude, rows.width};
  });
  for (const auto& [magnitude, width] : sizes) {
    magnitude_ = std::max(magnitude_, magnitude);
    width_ = std::max(width_, width);
  }
}

double Kernel::error(double size) const {
  double of_search = 0;
  for (const std::optional<Part>& part : parts_)
    of_search = std::max(of_search, part->slab.search_error);
  return sweep_error(width_, size) + of_search;
}

Kernel::Range Kernel::sweep(const std::vector<double>& v, double discount,
                            std::vector<double>& image, double slack) {
  const Range before = range_of(v);
  for (std::size_t s = 0; s < v.size(); ++s) ahead_[s] = discount * v[s];
  ahead_.back() = discount * (helps_ ? before.low : before.high);
  const double lowest = discount * (helps_ ? before.high : before.low);
  image.resize(v.size());

  std::vector<Range> ranges(parts_.size());
  parallel_for(parts_.size(), [&](std::size_t i) {
    Part& part = *parts_[i];
    Slab& slab = part.slab;
    thread_local std::vector<double> lane_values;
    lane_values.resize(std::max(lane_values.size(), slab.reward.size()));
    const double* const values = lane_values.data();
    sweep_slab_(slab, ahead_.data(), lowest, dust_share<double>(width_), lane_values.data());
    constexpr double kFar = std::numeric_limits<double>::infinity();
    Range range{kFar, -kFar};
    for (Index s = first_state_[i], k = 0; s < first_state_[i + 1]; ++s, ++k) {
      const Index first = part.first_row[k];
      const Index count = part.first_row[k + 1] - first;
      const Index* const lanes = slab.lane_of.data() + first;
      double best = 0;
      Index option = 0;
      if (part.share.empty()) {
        best = values[lanes[0]];
        for (Index a = 1; a < count; ++a) {
          // Arithmetic in place of a branch, which would be a coin toss.
          option += static_cast<Index>(values[lanes[a]] > best) * (a - option);
          best = std::max(best, values[lanes[a]]);
        }
        if (slack > 0 && values[lanes[options_[s]]] >= best - slack) option = options_[s];
      } else {
        for (Index a = 0; a < count; ++a) best += part.share[first + a] * values[lanes[a]];
      }
      options_[s] = option;
      image[s] = best;
      range = {std::min(range.low, best - v[s]), std::max(range.high, best - v[s])};
    }
    ranges[i] = range;
  });
  tick(transitions_ / 4);
  Range all = ranges.front();
  for (const Range& own : ranges) all = {std::min(all.low, own.low), std::max(all.high, own.high)};
  return all;
}

}  // namespace rmdp
