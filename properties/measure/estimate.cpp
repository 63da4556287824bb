#include "properties/measure/estimate.hpp"

#include <algorithm>
#include <boost/math/distributions/binomial.hpp>
#include <cmath>
#include <map>

namespace rmdp::properties::measure {
namespace estimate {
namespace {

using Binomial = boost::math::binomial_distribution<
    double, boost::math::policies::policy<boost::math::policies::promote_double<false>>>;

/// P(X ≤ k) for the successes X in n trials.
double binomial_cdf(std::size_t k, std::size_t n, double p) {
  return cdf(Binomial(static_cast<double>(n), p), static_cast<double>(k));
}

/// How many of k = 0, 1, … have P(X ≤ k) ≤ kBoundError.
std::size_t unlikely_counts(std::size_t n, double p) {
  std::size_t low = 0;
  for (std::size_t high = n; low < high;) {
    const std::size_t k = low + (high - low) / 2;
    if (binomial_cdf(k, n, p) <= kBoundError) {
      low = k + 1;
    } else {
      high = k;
    }
  }
  return low;
}

double upper_proportion(std::size_t events, std::size_t trials, double error) {
  double low = 0;
  double high = 1;
  for (int step = 0; step < 40; ++step) {
    const double p = (low + high) / 2;
    (binomial_cdf(events, trials, p) > error ? low : high) = p;
  }
  return high;
}

constexpr int kMostRungs = 24;
constexpr double kRung = 1.189207115002721;  // 2^(1/4)
/// How far above the first size that fails a window of failures is looked for, at every rung.
constexpr double kWindowReach = 256;
/// The failure rates that the tests on a rung are tuned to.
constexpr double kLowRate = 0.45 * kDelta;
constexpr double kHighRate = 1.8 * kDelta;

/// Runs at chosen sample sizes.
class Ladder {
 public:
  Ladder(const std::function<bool(std::uint64_t)>& fails, std::size_t patience)
      : fails_(fails), patience_(patience) {}

  /// A quick look, on which no bound rests.
  bool seems_high(double n) {
    int failures = 0;
    for (int run = 0; run < 40 && failures < 3; ++run) failures += fails_at(n) ? 1 : 0;
    return failures == 3;
  }

  /// Whether the failure rate is confidently on the same side of δ as `rate`. If it is on the
  /// other, the likelihood ratio is a supermartingale, so by Ville's inequality the answer is yes
  /// with probability at most kBoundError / kMostRungs. Giving up early can only lower that.
  bool is_toward(double rate, double n) {
    const double enough = std::log(kMostRungs / kBoundError);
    const double if_failed = std::log(rate / kDelta);
    const double if_not = std::log((1 - rate) / (1 - kDelta));
    double evidence = 0;
    for (std::size_t run = 0; run < patience_ && evidence > -4; ++run) {
      evidence += fails_at(n) ? if_failed : if_not;
      if (evidence >= enough) return true;
    }
    return false;
  }

  [[nodiscard]] SamplesNeeded with_counts(const Estimate& samples) const {
    SamplesNeeded found{samples};
    for (const auto& [size, count] : counts_) {
      found.runs += count.runs;
      if (count.failures > 0 && count.failures < count.runs) found.close_runs += count.runs;
    }
    return found;
  }

 private:
  struct Count {
    std::size_t runs = 0;
    std::size_t failures = 0;
  };

  bool fails_at(double n) {
    const bool failed = fails_(static_cast<std::uint64_t>(n));
    Count& count = counts_[n];
    ++count.runs;
    count.failures += failed ? 1 : 0;
    return failed;
  }

  const std::function<bool(std::uint64_t)>& fails_;
  std::size_t patience_;
  std::map<double, Count> counts_;
};

}  // namespace
}  // namespace estimate

Estimate proportion(std::size_t events, std::size_t trials, double error) {
  return {1 - estimate::upper_proportion(trials - events, trials, error),
          static_cast<double>(events) / static_cast<double>(trials),
          estimate::upper_proportion(events, trials, error)};
}

Estimate quantile(std::vector<double> sample, double delta) {
  const std::size_t n = sample.size();
  if (n == 0) return {};
  std::sort(sample.begin(), sample.end());
  const std::size_t below = estimate::unlikely_counts(n, 1 - delta);
  const std::size_t above = estimate::unlikely_counts(n, delta);
  double upper = kInfinity;
  if (above > 0) upper = sample[n - above];
  return {below > 0 ? sample[below - 1] : 0,
          sample[n - 1 - static_cast<std::size_t>(delta * static_cast<double>(n))], upper};
}

Estimate slope(const Estimate& easy, const Estimate& hard, double ratio) {
  const auto between = [&](double from, double to, double if_both_infinite) {
    if (to == 0) return -kInfinity;
    if (from == kInfinity && to == kInfinity) return if_both_infinite;
    return (std::log(to) - std::log(from)) / std::log(ratio);
  };
  return {between(easy.upper, hard.lower, -kInfinity), between(easy.value, hard.value, kInfinity),
          between(easy.lower, hard.upper, kInfinity)};
}

SamplesNeeded threshold(const std::function<bool(std::uint64_t)>& fails, double least, double most,
                        std::size_t patience) {
  using namespace estimate;
  Ladder ladder(fails, patience);
  double n = std::floor(most);
  while (n > least && !ladder.seems_high(n)) n = std::max(least, std::floor(n / 4));
  // Algorithm 2 gains a horizon now and then, so it can fail in windows that those steps pass over.
  for (double above = std::floor(std::min(kWindowReach * n, most)); above > n;
       above = std::floor(above / kRung)) {
    if (ladder.seems_high(above)) n = above;
  }

  Estimate found;
  for (int rung = 0; rung < kMostRungs && n <= most; ++rung, n = std::ceil(n * kRung)) {
    if (!ladder.is_toward(kLowRate, n)) continue;
    found.upper = n;
    break;
  }
  for (int rung = 0; rung < kMostRungs && found.lower == 0; ++rung) {
    n = std::floor(std::min(n / kRung, most));
    if (n < least || ladder.is_toward(kHighRate, n)) found.lower = std::max(n, least);
  }
  found.value = found.upper == kInfinity ? kInfinity : std::sqrt(found.lower * found.upper);
  return ladder.with_counts(found);
}

}  // namespace rmdp::properties::measure
