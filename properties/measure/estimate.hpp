// Constants estimated from random runs, between confidence bounds that assume no distribution.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

namespace rmdp::properties::measure {

/// δ in every measured claim. "With probability 1 − O(δ)" is read as 1 − δ.
inline constexpr double kDelta = 0.05;
/// The most probability with which either bound of an estimated constant is wrong.
inline constexpr double kBoundError = 5e-5;
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// By default, that of a constant of which nothing is known.
struct Estimate {
  double lower = 0;
  double value = 0;
  double upper = kInfinity;
};

/// A probability, by Clopper and Pearson. Each bound is wrong with probability at most `error`.
Estimate proportion(std::size_t events, std::size_t trials, double error);

/// The least value that independent draws of a non-negative variable exceed with probability at
/// most δ. The bounds are order statistics, at ranks from the binomial distribution.
Estimate quantile(std::vector<double> sample, double delta = kDelta);

/// The log-log slope from one constant to another, over this ratio of a parameter. Each bound
/// rests on one bound of each constant. A constant that ends at 0 has the slope −∞.
Estimate slope(const Estimate& easy, const Estimate& hard, double ratio);

struct SamplesNeeded {
  Estimate samples;
  std::size_t runs = 0;
  /// The runs at sizes that gave both failures and successes.
  std::size_t close_runs = 0;
};

/// The sample size from which on `fails` has probability at most δ, looked for between `least` and
/// `most`. The bounds are sizes at which it is confidently above and confidently below δ, each
/// from at most `patience` runs. They hold if it crosses δ only once.
SamplesNeeded threshold(const std::function<bool(std::uint64_t)>& fails, double least, double most,
                        std::size_t patience);

}  // namespace rmdp::properties::measure
