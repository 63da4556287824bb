// From counts of successes to N95: the isotonic fit, its crossing, and the bootstrap.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "rmdp/random/stream.hpp"

namespace rmdp::experiments {

inline constexpr double kTargetSuccess = 0.95;

/// Each is also its bit in an outcome.
enum class Method : unsigned { informed = 1, agnostic = 2 };

/// The trials at one sample size.
struct Tally {
  std::uint64_t samples = 0;
  /// By the sum of the methods that succeeded.
  std::array<std::uint64_t, 4> outcomes = {};

  [[nodiscard]] std::uint64_t trials() const;
  [[nodiscard]] std::uint64_t successes(Method method) const;
  [[nodiscard]] double success(Method method) const;
};

/// By ascending sample size; every tally has trials.
using Curve = std::vector<Tally>;

/// The nondecreasing success rates of greatest likelihood, by pooling adjacent violators.
std::vector<double> isotonic_fit(const Curve& curve, Method method);

/// Where the fit reaches the target, interpolated in log N. It is 0 if the fit starts there, and
/// infinite if it never arrives.
double crossing(const Curve& curve, Method method);

/// As many trials again, drawn from the joint outcomes seen at each sample size.
Curve resampled(Curve curve, RandomStream& stream);

/// A statistic, with its value in each bootstrap repetition.
struct Estimate {
  double value = 0;
  std::vector<double> replicates = {};

  /// The ends of the 95% percentile interval.
  [[nodiscard]] double low() const;
  [[nodiscard]] double high() const;
};

/// For two estimates from the same repetitions.
Estimate ratio(const Estimate& top, const Estimate& bottom);

/// The least-squares slope of log y on log x. The estimates have equally many repetitions.
Estimate log_log_slope(const std::vector<double>& x, const std::vector<Estimate>& y);

}  // namespace rmdp::experiments
