// The samples that three learners need just below ε = 7σH0, as Hσ grows.
#pragma once

#include "properties/experiments/thresholds.hpp"

namespace rmdp::experiments {

/// Each has a threshold for each Hσ, on the same models.
struct Band {
  std::vector<SamplesNeeded> informed;
  /// Algorithm 1 made to take its nominal reduction.
  std::vector<SamplesNeeded> nominal;
  std::vector<SamplesNeeded> agnostic;
};

Band run_band(const Options& options);

}  // namespace rmdp::experiments
