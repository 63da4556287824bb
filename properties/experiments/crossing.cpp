#include "properties/experiments/crossing.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "rmdp/random/binomial.hpp"

namespace rmdp::experiments {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();

double share(std::uint64_t part, std::uint64_t whole) {
  return static_cast<double>(part) / static_cast<double>(whole);
}

/// A repetition without a value, as when a crossing left the grid, widens the interval.
double lower_end(std::vector<double> values) {
  for (double& value : values) value = std::isnan(value) ? -kNever : value;
  const auto end = values.begin() + (std::ssize(values) - 1) / 40;
  std::ranges::nth_element(values, end);
  return *end;
}

}  // namespace

std::uint64_t Tally::trials() const {
  return std::accumulate(outcomes.begin(), outcomes.end(), std::uint64_t{0});
}

std::uint64_t Tally::successes(Method method) const {
  return outcomes.at(static_cast<unsigned>(method)) + outcomes.back();
}

double Tally::success(Method method) const { return share(successes(method), trials()); }

std::vector<double> isotonic_fit(const Curve& curve, Method method) {
  struct Pool {
    std::uint64_t successes, trials;
    std::size_t points;
  };
  std::vector<Pool> pools;
  for (const Tally& tally : curve) {
    Pool pool{tally.successes(method), tally.trials(), 1};
    while (!pools.empty() &&
           pools.back().successes * pool.trials > pool.successes * pools.back().trials) {
      const Pool& last = pools.back();
      pool = {last.successes + pool.successes, last.trials + pool.trials,
              last.points + pool.points};
      pools.pop_back();
    }
    pools.push_back(pool);
  }
  std::vector<double> fit;
  for (const Pool& pool : pools)
    fit.insert(fit.end(), pool.points, share(pool.successes, pool.trials));
  return fit;
}

double crossing(const Curve& curve, Method method) {
  const std::vector<double> fit = isotonic_fit(curve, method);
  const auto i =
      static_cast<std::size_t>(std::ranges::lower_bound(fit, kTargetSuccess) - fit.begin());
  if (i == fit.size()) return kNever;
  if (i == 0) return 0;
  return static_cast<double>(curve[i - 1].samples) *
         std::pow(share(curve[i].samples, curve[i - 1].samples),
                  (kTargetSuccess - fit[i - 1]) / (fit[i] - fit[i - 1]));
}

Curve resampled(Curve curve, RandomStream& stream) {
  for (Tally& tally : curve) {
    std::uint64_t seen = tally.trials();
    std::uint64_t left = seen;
    for (std::uint64_t& count : tally.outcomes) {
      if (count == 0) continue;
      const double chance = share(count, seen);
      seen -= count;
      count = binomial(stream, left, chance);
      left -= count;
    }
  }
  return curve;
}

double Estimate::low() const { return lower_end(replicates); }

double Estimate::high() const {
  std::vector<double> negated = replicates;
  for (double& replicate : negated) replicate = -replicate;
  return -lower_end(std::move(negated));
}

Estimate ratio(const Estimate& top, const Estimate& bottom) {
  Estimate quotient{top.value / bottom.value, top.replicates};
  for (std::size_t i = 0; i < top.replicates.size(); ++i) {
    quotient.replicates[i] /= bottom.replicates[i];
  }
  return quotient;
}

Estimate log_log_slope(const std::vector<double>& x, const std::vector<Estimate>& y) {
  double mean = 0;
  for (const double one : x) mean += std::log(one) / static_cast<double>(x.size());
  double squares = 0;
  for (const double one : x) squares += std::pow(std::log(one) - mean, 2);
  Estimate slope{0, std::vector<double>(y.front().replicates.size())};
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double weight = (std::log(x[i]) - mean) / squares;
    slope.value += weight * std::log(y[i].value);
    for (std::size_t k = 0; k < slope.replicates.size(); ++k) {
      slope.replicates[k] += weight * std::log(y[i].replicates[k]);
    }
  }
  return slope;
}

}  // namespace rmdp::experiments
