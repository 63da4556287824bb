// The generative model against the binomial law, which is computed here by its recurrence. Every
// frequency is held to Bernstein's bound, which a correct sampler breaks with probability 10^-9.
// Frequencies cannot show the far tails or an error of a thousandth, so each method's law is also
// integrated over its uniform numbers.
#include "rmdp/learn/sampler.hpp"

#include <gtest/gtest.h>

#include <array>
#include <cmath>
#include <numeric>

#include "rmdp/learn/counts.hpp"
#include "rmdp/random/binomial.hpp"
#include "rmdp/rmdp.hpp"

namespace rmdp::sampler_test {
namespace {

constexpr std::uint64_t kTrillion = 1'000'000'000'000;

void expect_frequency(double seen, double draws, double chance) {
  const double level = std::log(2e9);
  EXPECT_NEAR(seen, draws * chance, std::sqrt(2 * draws * chance * level) + 2 * level / 3);
}

/// P(k + 1)/P(k).
long double step_up(std::uint64_t n, double p, std::uint64_t k) {
  return static_cast<long double>(n - k) * p / (static_cast<long double>(k + 1) * (1.L - p));
}

/// Cells half a deviation wide, out to five deviations and then the whole tails.
void expect_binomial(std::uint64_t n, double p) {
  SCOPED_TRACE(testing::Message() << "n = " << n << ", p = " << p);
  constexpr int kDraws = 400'000;
  const double mean = static_cast<double>(n) * p;
  const double deviation = std::sqrt(mean * (1 - p));
  const auto cell = [&](std::uint64_t k) {
    const double z = 2 * (static_cast<double>(k) - mean) / deviation;
    return static_cast<std::size_t>(z < -11 ? 0 : z > 10 ? 21 : z + 11);
  };
  std::array<long double, 22> law = {};
  const auto first = static_cast<std::uint64_t>(std::max(0., mean - 7 * deviation - 20));
  const auto last = std::min(n, static_cast<std::uint64_t>(mean + 7 * deviation + 20));
  long double mass = 1;
  for (std::uint64_t k = first; k <= last; mass *= step_up(n, p, k++)) law[cell(k)] += mass;
  const long double total = std::accumulate(law.begin(), law.end(), 0.L);

  RandomStream stream(3, n);
  std::array<double, 22> seen = {};
  for (int i = 0; i < kDraws; ++i) ++seen[cell(binomial(stream, n, p))];
  for (std::size_t i = 0; i < seen.size(); ++i) {
    expect_frequency(seen[i], kDraws, static_cast<double>(law[i] / total));
  }
}

TEST(Binomial, HasItsLawOnBothSidesOfTheChangeOfMethod) {
  expect_binomial(1, 0.3);
  expect_binomial(19, 0.5);
  expect_binomial(20, 0.5);
  expect_binomial(1000, 0.0099);
  expect_binomial(1000, 0.0101);
  expect_binomial(500, 0.93);
}

TEST(Binomial, HasItsLawAndTailsAtATrillion) {
  for (const double p : {0.3, 1e-5, 2.5e-11, 3e-12, 1e-15}) expect_binomial(kTrillion, p);
  expect_binomial(kMostSamples, 2e-18);
}

TEST(Binomial, ReachesEveryLastDigitAtTheLargestSize) {
  constexpr int kDraws = 80'000;
  RandomStream stream(1, 1);
  std::array<double, 8> seen = {};
  for (int i = 0; i < kDraws; ++i) ++seen[binomial(stream, kMostSamples, 0.4) % 8];
  for (const double count : seen) expect_frequency(count, kDraws, 0.125);
}

TEST(Binomial, AcceptsByTheRightRatioFarInTheTails) {
  // Ten deviations out, where no number of draws could tell.
  for (const auto& [n, p] :
       {std::pair<std::uint64_t, double>{400, 0.3}, {kTrillion, 1e-10}, {kTrillion, 1e-4}}) {
    const auto mode = static_cast<std::uint64_t>(static_cast<double>(n) * p);
    const auto reach = static_cast<std::uint64_t>(9.9 * std::sqrt(static_cast<double>(mode)));
    long double up = 0;
    long double down = 0;
    for (std::uint64_t i = 0; i < reach; ++i) {
      up += std::log(step_up(n, p, mode + i));
      down -= std::log(step_up(n, p, mode - i - 1));
    }
    EXPECT_NEAR(binomial_log_ratio(n, p, mode + reach, mode), static_cast<double>(up), 1e-9);
    EXPECT_NEAR(binomial_log_ratio(n, p, mode - reach, mode), static_cast<double>(down), 1e-9);
  }
}

long double log_mass(std::uint64_t n, double p, std::uint64_t k) {
  const auto log_factorial = [](std::uint64_t m) { return std::lgamma(m + 1.L); };
  return log_factorial(n) - log_factorial(k) - log_factorial(n - k) + k * std::log(0.L + p) +
         (n - k) * std::log1p(0.L - p);
}

/// Where a test that holds at `low` stops holding, on the way to `high`.
template <class Holds>
double edge(double low, double high, Holds holds) {
  for (int step = 0; step < 55; ++step) {
    const double middle = (low + high) / 2;
    (holds(middle) ? low : high) = middle;
  }
  return low;
}

/// The logarithm of the area of the (u, v) that give k, by the midpoint rule.
double log_area(std::uint64_t n, double p, std::uint64_t k) {
  constexpr int kPoints = 48;
  constexpr double kLeastLog = -600;
  const auto first_of = [&](std::uint64_t count) {
    return edge(-0.5, 0.5, [&](double u) {
      const auto candidate = binomial_by_rejection(n, p, u, std::exp(kLeastLog));
      return candidate ? *candidate < count : u < 0;
    });
  };
  const double start = first_of(k);
  const double step = (first_of(k + 1) - start) / kPoints;
  double area = 0;
  for (int i = 0; i < kPoints; ++i) {
    const auto accepts = [&](double log_v) {
      return binomial_by_rejection(n, p, start + (i + 0.5) * step, std::exp(log_v)) == k;
    };
    area += step * std::exp(edge(kLeastLog, 0, accepts));
  }
  return std::log(area);
}

// The midpoint rule errs by less than 3e-5 here, and so do the factorials of 10^11.
TEST(Binomial, ByRejectionGivesEachCountItsShareOutToTwelveDeviations) {
  const std::vector<std::pair<std::uint64_t, double>> laws = {
      {20, 0.5},  {23, 0.47},  {50, 0.2},         {1000, 0.0101},       {1000, 0.0109},
      {400, 0.3}, {9000, 0.5}, {1'000'000, 4e-5}, {kTrillion / 10, 0.3}};
  for (const auto& [n, p] : laws) {
    const double mean = static_cast<double>(n) * p;
    const double deviation = std::sqrt(mean * (1 - p));
    const auto centre = static_cast<std::uint64_t>(mean);
    const auto last = std::min(n, static_cast<std::uint64_t>(mean + 12 * deviation));
    const long double scale = log_area(n, p, centre) - log_mass(n, p, centre);
    for (auto k = static_cast<std::uint64_t>(std::max(0., mean - 12 * deviation)); k <= last;
         k += 1 + static_cast<std::uint64_t>(deviation / 8)) {
      ASSERT_NEAR(log_area(n, p, k), static_cast<double>(scale + log_mass(n, p, k)), 1e-4)
          << k << " of " << n << " at " << p;
    }
  }
}

TEST(Binomial, ByInversionChangesCountWhereTheDistributionFunctionDoes) {
  constexpr double kNear = 1e-13;  // Rounding moves each sum by a few hundred times 2^-53 at most.
  const std::vector<std::pair<std::uint64_t, double>> laws = {
      {1, 0.3}, {19, 0.5}, {99, 0.1}, {1000, 0.0099}, {kTrillion, 9.9e-12}, {kMostSamples, 1e-24}};
  for (const auto& [n, p] : laws) {
    SCOPED_TRACE(testing::Message() << "n = " << n << ", p = " << p);
    long double mass = std::exp(n * std::log1p(0.L - p));
    long double below = 0;
    for (std::uint64_t k = 0; mass > 4 * kNear; below += mass, mass *= step_up(n, p, k++)) {
      ASSERT_EQ(binomial_by_inversion(n, p, static_cast<double>(below + kNear)), k);
      ASSERT_EQ(binomial_by_inversion(n, p, static_cast<double>(below + mass - kNear)), k);
    }
  }
}

TEST(Binomial, IsTheFirstAttemptThatSucceedsOfTheMethodForItsMean) {
  RandomStream stream(5, 0);
  RandomStream same = stream;
  for (int i = 0; i < 20'000; ++i) {
    const std::uint64_t n = i % 2 == 0 ? 1279 : 1280;  // The mean is just below 10, or 10.
    std::optional<std::uint64_t> k;
    while (!k) {
      const double u = same.uniform();
      k = i % 2 == 0 ? binomial_by_inversion(n, 0x1p-7, u)
                     : binomial_by_rejection(n, 0x1p-7, u - 0.5, 1 - same.uniform());
    }
    ASSERT_EQ(binomial(stream, n, 0x1p-7), k);
  }
}

Model one_row(const std::vector<Rational>& chances) {
  const auto states = static_cast<Index>(chances.size());
  ModelBuilder builder(states);
  Row row;
  for (Index s = 0; s < states; ++s) row.transitions.push_back({s, chances[s]});
  builder.add(0, row);
  for (Index s = 1; s < states; ++s) builder.add(s, {0, {{0, 1}}});
  return builder.build();
}

TEST(Sampler, IsMultinomial) {
  constexpr int kDraws = 60'000;
  const Sampler sampler(one_row({Rational(1, 2), Rational(1, 3), Rational(1, 6)}));
  RandomStream stream(2, 0);
  std::vector<std::uint64_t> counts;
  std::array<std::array<double, 4>, 4> seen = {};
  for (int i = 0; i < kDraws; ++i) {
    sampler.draw(stream, 3, counts);
    ASSERT_EQ(counts[0] + counts[1] + counts[2], 3U);
    ++seen[counts[0]][counts[1]];
  }
  const std::array<double, 4> factorial = {1, 1, 2, 6};
  for (unsigned a = 0; a <= 3; ++a) {
    for (unsigned b = 0; a + b <= 3; ++b) {
      const unsigned c = 3 - a - b;
      expect_frequency(seen[a][b], kDraws,
                       6 / (factorial[a] * factorial[b] * factorial[c] * std::pow(2, a) *
                            std::pow(3, b) * std::pow(6, c)));
    }
  }
}

TEST(Sampler, KeepsTinyProbabilitiesOnEitherSideOfALargeOne) {
  // In doubles the large one is exactly 1.
  constexpr int kDraws = 20'000;
  const Rational tiny = parse_number("1e-18");
  const Sampler sampler(one_row({tiny, 1 - 3 * tiny, 2 * tiny}));
  RandomStream stream(4, 0);
  std::vector<std::uint64_t> counts;
  double before = 0;
  double after = 0;
  for (int i = 0; i < kDraws; ++i) {
    sampler.draw(stream, kMostSamples, counts);
    ASSERT_EQ(counts[0] + counts[1] + counts[2], kMostSamples);
    before += static_cast<double>(counts[0]);
    after += static_cast<double>(counts[2]);
  }
  expect_frequency(before, kDraws * 1e18, 1e-18);
  expect_frequency(after, kDraws * 1e18, 2e-18);
}

TEST(Sampler, GivesExactFrequenciesThatDependOnSeedAndStream) {
  const Model model = one_row({Rational(1, 4), Rational(3, 4)});
  const auto frequency = [&](std::uint64_t seed, std::uint64_t stream) {
    return draw_samples(model, kTrillion, seed, stream)
        .empirical.row(0, 0)
        .transitions[0]
        .probability;
  };
  EXPECT_EQ(denominator(Rational(frequency(1, 0) * kTrillion)), 1);
  expect_frequency(to_double(frequency(1, 0)) * 1e12, 1e12, 0.25);
  EXPECT_EQ(frequency(1, 0), frequency(1, 0));
  EXPECT_NE(frequency(1, 0), frequency(1, 1));
  EXPECT_NE(frequency(1, 0), frequency(2, 0));
  EXPECT_THROW(draw_samples(model, 0, 1), InputError);
}

TEST(Halves, AreHypergeometric) {
  constexpr int kDraws = 30'000;
  RandomStream stream(6, 0);
  std::array<double, 4> seen = {};
  for (int i = 0; i < kDraws; ++i) {
    const auto [first, second] = halves({{0, 0, 3}, {0, 1, 6}}, stream);
    ASSERT_EQ(first[0].count + first[1].count, 4U);
    ASSERT_EQ(first[0].count + second[0].count, 3U);
    ++seen[first[0].count];
  }
  const std::array<double, 4> ways = {15, 60, 45, 6};  // C(3, k) C(6, 4 − k)
  for (std::size_t k = 0; k < 4; ++k) expect_frequency(seen[k], kDraws, ways[k] / 126);

  const auto [first, second] = halves({{0, 0, kMostSamples - 7}, {0, 1, 7}}, stream);
  EXPECT_EQ(fewest_samples(first), kMostSamples / 2);
  EXPECT_EQ(fewest_samples(second), kMostSamples / 2);
}

}  // namespace
}  // namespace rmdp::sampler_test
