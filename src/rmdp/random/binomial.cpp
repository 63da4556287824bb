// Inversion for a mean below 10, and otherwise Hörmann's transformed rejection with squeeze (1993).
// The usual code for both rounds 1 − p, or subtracts logarithms of factorials of n, and so fails
// at huge n. Here every logarithm is that of a ratio, and candidates are offsets from the mode.
#include "rmdp/random/binomial.hpp"

#include <array>
#include <cmath>
#include <numbers>

namespace rmdp {
namespace {

// The C library's log and exp round differently from one platform to the next.

/// log((1 + z)/(1 − z)) for |z| ≤ 0.18.
double twice_atanh(double z) {
  static constexpr auto kReciprocals = [] {
    std::array<double, 12> odd = {};
    for (std::size_t i = 0; i < odd.size(); ++i) odd[i] = 1 / static_cast<double>(23 - 2 * i);
    return odd;
  }();
  double sum = 0;
  for (const double reciprocal : kReciprocals) sum = sum * (z * z) + reciprocal;
  return 2 * z * sum;
}

double portable_log(double x) {
  int exponent = 0;
  double fraction = std::frexp(x, &exponent);
  if (fraction < std::numbers::sqrt2 / 2) {
    fraction *= 2;
    --exponent;
  }
  return twice_atanh((fraction - 1) / (fraction + 1)) + exponent * std::numbers::ln2;
}

/// log(top/bottom), where top − bottom is `excess` and may be far smaller than either.
double log_of_ratio(double top, double bottom, double excess) {
  const double z = excess / (top + bottom);
  return std::abs(z) <= 0.18 ? twice_atanh(z) : portable_log(top / bottom);
}

/// exp(−x) for 0 ≤ x ≤ 16.
double portable_decay(double x) {
  const double part = x / 32;
  double growth = 1;
  for (int term = 15; term > 0; --term) growth = 1 + growth * (part / term);
  for (int doubling = 0; doubling < 5; ++doubling) growth *= growth;
  return 1 / growth;
}

/// log k! − [(k + ½) log(k + 1) − (k + 1) + ½ log 2π].
double stirling_remainder(std::uint64_t k) {
  constexpr std::uint64_t kSeriesFrom = 20;
  if (k < kSeriesFrom) {
    const auto x = static_cast<double>(k);
    return stirling_remainder(k + 1) + (x + 1.5) * log_of_ratio(x + 2, x + 1, 1) - 1;
  }
  const double r = 1 / (static_cast<double>(k) + 1);
  const double r2 = r * r;
  return r * (1. / 12 - r2 * (1. / 360 - r2 * (1. / 1260 - r2 / 1680)));
}

}  // namespace

std::optional<std::uint64_t> binomial_by_inversion(std::uint64_t n, double p, double u) {
  const auto trials = static_cast<double>(n);
  const double odds = p / (1 - p);
  // With a mean below 10, only rounding can carry the search this far.
  const std::uint64_t last = n < 100 ? n : 100;
  double mass = portable_decay(-trials * log_of_ratio(1 - p, 1, -p));
  for (std::uint64_t k = 0; k <= last; ++k) {
    if (u < mass) return k;
    u -= mass;
    mass *= odds * static_cast<double>(n - k) / static_cast<double>(k + 1);
  }
  return std::nullopt;
}

std::optional<std::uint64_t> binomial_by_rejection(std::uint64_t n, double p, double u, double v) {
  const auto trials = static_cast<double>(n);
  const double mean = trials * p;
  const double deviation = std::sqrt(mean * (1 - p));
  const double b = 1.15 + 2.53 * deviation;
  const double a = -0.0873 + 0.0248 * b + 0.01 * p;
  const double peak = std::floor(mean + p);
  const double centre = mean - peak + 0.5;
  const auto mode = static_cast<std::uint64_t>(peak);

  const double margin = 0.5 - std::abs(u);
  if (margin == 0) return std::nullopt;
  const double offset = std::floor((2 * a / margin + b) * u + centre);
  if (offset < -peak || offset > trials) return std::nullopt;
  const std::uint64_t k = mode + static_cast<std::uint64_t>(static_cast<std::int64_t>(offset));
  if (k > n) return std::nullopt;

  const double squeeze = 0.92 - 4.2 / b;
  if (margin >= 0.07 && v <= squeeze) return k;
  const double height = (2.83 + 5.1 / b) * deviation;
  const double hat = height / (a / (margin * margin) + b);
  if (portable_log(v * hat) <= binomial_log_ratio(n, p, k, mode)) return k;
  return std::nullopt;
}

double binomial_log_ratio(std::uint64_t n, double p, std::uint64_t k, std::uint64_t m) {
  const auto next = [](std::uint64_t count) { return static_cast<double>(count + 1); };
  const auto step = static_cast<double>(static_cast<std::int64_t>(k - m));
  return step * portable_log(next(n - m) * p / (next(m) * (1 - p))) -
         (next(k) - 0.5) * log_of_ratio(next(k), next(m), step) -
         (next(n - k) - 0.5) * log_of_ratio(next(n - k), next(n - m), -step) +
         stirling_remainder(m) + stirling_remainder(n - m) - stirling_remainder(k) -
         stirling_remainder(n - k);
}

std::uint64_t binomial(RandomStream& stream, std::uint64_t n, double p) {
  if (p > 0.5) return n - binomial(stream, n, 1 - p);
  if (n == 0 || p <= 0) return 0;
  const bool inverts = static_cast<double>(n) * p < 10;
  for (;;) {
    const double u = stream.uniform();
    const std::optional<std::uint64_t> k =
        inverts ? binomial_by_inversion(n, p, u)
                : binomial_by_rejection(n, p, u - 0.5, 1 - stream.uniform());
    if (k) return *k;
  }
}

}  // namespace rmdp
