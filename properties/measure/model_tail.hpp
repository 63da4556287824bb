// Statistical claims on whole models: with probability at least 1 − δ, explicit bounds hold on a
// batch of samples. Unlike those of tail.hpp, they may speak of values that depend on the batch.
#pragma once

#include <string>
#include <vector>

#include "properties/measure/study.hpp"

namespace rmdp::properties::measure {

/// Claim::nontrivial for such a claim.
inline constexpr const char* kNearTheBound = "a left side reaches a tenth of its right side";

struct ModelClaim {
  /// Each states its bounds with the whole right side as the unit, so that a constant above 1 is a
  /// failure. The bounds of the twins are stated beside them, on the same runs.
  std::vector<Study> studies;
  /// The names of the parts that are twins. Each must be refuted.
  std::vector<std::string> twins;
  /// Tells the reader what is held fixed.
  std::string fixed;
};

/// Bounds the probability of a failure in each problem. An explicit bound may have room to hide a
/// factor √S, so the claim is undecided if left/right grows along a series of S.
Report run_model_tail(const std::string& id, const ModelClaim& claim, const Settings& settings);

/// The report on two statistical claims together. It holds, and its twin is refuted, only if that
/// is so in both.
Report joined(Report first, const Report& second);

}  // namespace rmdp::properties::measure
