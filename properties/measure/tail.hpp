// Statistical claims: with probability at least 1 − δ, an explicit bound holds in every sampled
// row of a model. The rows are independent, so a case is one row and how often the model has it.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "properties/frame/claim.hpp"
#include "properties/frame/interval.hpp"
#include "properties/measure/rows.hpp"

namespace rmdp::properties::measure {

/// Claim::nontrivial for such a claim.
inline constexpr const char* kCanFail = "some outcome of the samples breaks the bound";

/// A model in which every pair has the same row, at γ = 1/2, where ι is least.
struct RowCase {
  /// The row's probabilities are proportional to these, and the last is positive.
  std::vector<std::uint64_t> weights;
  Vector v;
  double radius = 0;
  Index actions = 1;
  std::uint64_t samples = 1;
  Rational delta = Rational(1, 20);
};

struct Sides {
  double left = 0;
  double right = 0;
  double twin_right = 0;
};

struct TailClaim {
  std::function<Sides(const SampledRow&, const Vector&)> sides;
  /// Whether the bound speaks of every policy, and so of every pair, or of one pair a state.
  bool every_policy = false;
};

struct Failure {
  Interval claim;
  Interval twin;
};

/// The probability that some row breaks the bound, summed over all outcomes in integers. An
/// outcome whose sides differ by under 10^-9 of the span counts toward the upper end alone.
Failure exact_failure(const TailClaim& claim, const RowCase& given);

/// Sums exactly at small N, and samples at every N up to 10^12.
Report run_tail(const std::string& id, const TailClaim& claim, const Settings& settings);

/// Call it to initialise a static variable in the claim's own file.
bool register_tail(Claim claim, TailClaim bound);

}  // namespace rmdp::properties::measure
