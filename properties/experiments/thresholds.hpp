// How many samples a setting needs. A coarse pilot over all sizes places the grid, so that no
// predicted rate enters the measurement. The pilot's trials are not used again.
#pragma once

#include "properties/experiments/crossing.hpp"
#include "properties/experiments/setting.hpp"

namespace rmdp::experiments {

struct Design {
  /// With both, they see the same samples in every trial.
  std::vector<Method> methods;
  std::size_t points = 0;
  /// The grid runs from the least pilot crossing over `below` to the greatest times `above`.
  double below = 0;
  double above = 0;
  /// At each point, and twice as many at the four points nearest to each crossing.
  std::uint64_t trials = 0;
  std::size_t repetitions = 0;  ///< Of the bootstrap.
};

struct SamplesNeeded {
  Setting setting;
  Curve curve;
  /// For each method of the design.
  std::vector<Estimate> n95;
};

/// Throws LimitError if a crossing lies outside the grid.
SamplesNeeded measure_threshold(Setting setting, const Design& design, const Streams& streams);

/// The trials of all the curves.
std::uint64_t trials_of(const std::vector<SamplesNeeded>& thresholds);

}  // namespace rmdp::experiments
