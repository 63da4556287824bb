// The families against the paper's closed forms, the ready files against the code, and the random
// streams against Philox's published test vector.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <array>
#include <fstream>
#include <nlohmann/json.hpp>

#include "instances/experiments.hpp"
#include "instances/lower_bound.hpp"
#include "instances/random.hpp"
#include "instances/span_independence.hpp"
#include "rmdp/io.hpp"
#include "rmdp/random/stream.hpp"
#include "rmdp/structure.hpp"
#include "tests/support/program.hpp"

namespace rmdp::instances_test {
namespace {

using namespace instances;
using testing::HasSubstr;

struct Figures {
  Rational nominal_gain, robust_gain, h0, h_sigma;
};

Figures figures_of(const Model& model) {
  const Result nominal = solve_exact(model.with_radius(0));
  const Result robust = solve_exact(model);
  const OptimalSpan h0 = optimal_span(model.with_radius(0), nominal);
  const OptimalSpan h_sigma = optimal_span(model, robust);
  EXPECT_TRUE(h0.least() && h_sigma.least());
  return {nominal.value[0], robust.value[0], h0.lower, h_sigma.lower};
}

Rational gain_of_action(const Model& model, Index action) {
  const Policy policy = Policy::deterministic(std::vector<Index>(model.states(), action));
  return solve_exact(model, {.policy = policy}).value[0];
}

TEST(Instances, SpanIndependenceHasAnyPairOfSpans) {
  for (const Rational& sigma : {Rational(1, 1000), Rational(1, 2), Rational(3)}) {
    for (const Rational& h0 : {Rational(1), Rational(7, 2), Rational(1000)}) {
      for (const Rational& h_sigma : {Rational(1), Rational(7, 2), Rational(90)}) {
        const Model model = span_independence({sigma, h0, h_sigma});
        const Figures found = figures_of(model);
        EXPECT_EQ(found.h0, h0);
        EXPECT_EQ(found.h_sigma, h_sigma);
        EXPECT_LE(model.largest_radius(), sigma);
        EXPECT_TRUE(found.nominal_gain == 1 || model.largest_radius() == sigma);
        EXPECT_EQ(test_unichain(model).verdict, Unichain::Verdict::holds);
      }
    }
  }
}

TEST(Instances, LowerBoundHasThePapersGains) {
  const Rational e(1, 500);
  const Rational s(1, 10);
  const Rational l(1, 2);
  struct Expected {
    LowerBoundCase which;
    Rational sigma, first, worse, better;
  };
  // With min(H0, Hσ) = 12; in the small-radius case, p1 + δ = (3/5 + 100ε)/Hσ and q1 = (3/5)/Hσ.
  for (const auto& [which, sigma, first, worse, better] :
       {Expected{LowerBoundCase::min_span, s, {1, 3}, {1, 2}, (2 + 40 * e) / (4 + 40 * e)},
        Expected{LowerBoundCase::small_radius, s, 12 * s / (4 * (3 + 2 * s)),
                 36 * s / (16 * (2 + s / 4)), Rational(36, 283)},
        Expected{LowerBoundCase::large_radius,
                 l,
                 {1, 4},
                 1 / (2 + l),
                 (2 + 40 * e) / (4 + 2 * l + 40 * e)}}) {
    for (const int phi : {2, 3}) {
      const Rational h0 = phi == 2 ? 12 : 50;
      const Rational h_sigma = phi == 2 ? 50 : 12;
      const Model model = lower_bound(which, {h0, h_sigma, sigma, e}, {phi, 7, 4});
      EXPECT_EQ(model.pairs(), 28U);
      EXPECT_EQ(gain_of_action(model, 0), first);
      EXPECT_EQ(gain_of_action(model, 4 - phi), worse);
      EXPECT_EQ(gain_of_action(model, phi - 1), better);
      EXPECT_EQ(gain_of_action(model, 3), 0);
      const Figures found = figures_of(model);
      EXPECT_EQ(found.robust_gain, better);
      EXPECT_LE(found.h0, h0);
      EXPECT_LE(found.h_sigma, h_sigma);
      EXPECT_EQ(test_unichain(model).verdict, Unichain::Verdict::holds);
    }
  }
}

TEST(Instances, HighToleranceHasItsSpansAndItsGap) {
  EXPECT_EQ(figures_of(high_tolerance(20)).robust_gain, Rational(999, 1999));
  for (const int h0 : {1, 8, 20, 80, 19381}) {
    const Model model = high_tolerance(h0);
    const Figures found = figures_of(model);
    EXPECT_EQ(found.nominal_gain, Rational(1, 2));
    EXPECT_EQ(found.h0, h0);
    EXPECT_EQ(found.h_sigma, Rational(40000 * h0, 40000 - h0));
    EXPECT_EQ(found.robust_gain - gain_of_action(model, 1), Rational(3, 100));
  }
}

TEST(Instances, MinimumSpanHasItsSpansOverItsWholeRange) {
  for (const Rational& h_sigma : {Rational(85, 11), Rational(8), Rational(20), Rational(80)}) {
    const Figures found = figures_of(minimum_span(h_sigma));
    EXPECT_EQ(found.nominal_gain, Rational(3, 125));
    EXPECT_EQ(found.robust_gain, Rational(23, 1000));
    EXPECT_EQ(found.h0, 80);
    EXPECT_EQ(found.h_sigma, h_sigma);
  }
}

TEST(Instances, MinimumSpanIsTheReferenceModel) {
  std::ifstream lines(test::source_dir() / "tests/data/exact.jsonl");
  std::string model;
  for (std::string line; std::getline(lines, line);) {
    const auto entry = nlohmann::json::parse(line);
    if (entry["name"] == "a discount that a double rounds to 1") model = entry["model"].dump();
  }
  EXPECT_EQ(to_json(parse_model(model)), to_json(minimum_span(20)));
}

TEST(Instances, AdaptationHasItsRenewalGains) {
  // Entry p, exit q and reward r give gain r p/(p + q). At τ = 40, σ takes a tenth of 0.2/τ.
  const Model model = adaptation(40, Rational(1, 2000));
  EXPECT_EQ(gain_of_action(model.with_radius(0), 0), Rational(992, 1200));
  EXPECT_EQ(gain_of_action(model, 0), Rational(744, 1000));
  EXPECT_EQ(gain_of_action(model, 1), Rational(1, 2));
  EXPECT_EQ(gain_of_action(model, 2), Rational(9916, 12000));
}

TEST(RandomStream, IsPhilox) {
  RandomStream stream(0, 0);
  for (const std::uint64_t word :
       {0x16554d9eca36314cU, 0xdb20fe9d672d0fdcU, 0xd7e772cee186176bU, 0x7e68b68aec7ba23bU}) {
    EXPECT_EQ(stream.next(), word);
  }
  EXPECT_NE(stream.next(), 0x16554d9eca36314cU);
  EXPECT_NE(RandomStream(0, 1).next(), RandomStream(1, 0).next());
}

TEST(RandomStream, IsUniformWhereARemainderWouldNotBe) {
  // Hoeffding: a mean of 20,000 draws in [0, 1] is off by 0.025 with probability below 3e-11.
  constexpr int kDraws = 20'000;
  constexpr std::uint64_t kThird = std::uint64_t{1} << 62;
  RandomStream stream(5, 9);
  double low = 0;
  double sum = 0;
  for (int i = 0; i < kDraws; ++i) {
    low += stream.below(3 * kThird) < kThird ? 1 : 0;
    sum += stream.uniform();
  }
  EXPECT_NEAR(low / kDraws, 1.0 / 3, 0.025);
  EXPECT_NEAR(sum / kDraws, 0.5, 0.025);
}

TEST(Instances, RandomRowsHaveTheShapeAskedFor) {
  for (const auto& [states, successors, unit] :
       {std::array<Index, 3>{1, 1, 1}, {1100, 8, 1000}, {100, 100, 1000}, {101, 101, 10000}}) {
    const Model model = random_model({states, 2, successors, Rational(1, 3), 7});
    ASSERT_EQ(model.pairs(), 2 * states);
    for (Index s = 0; s < states; ++s) {
      const Row row = model.row(s, 1);
      ASSERT_TRUE(row.reward >= 0 && row.reward <= 1 && row.radius == Rational(1, 3));
      ASSERT_EQ(row.transitions.size(), successors);
      std::int64_t previous = -1;
      for (const Transition& t : row.transitions) {
        ASSERT_TRUE(t.next > previous && t.next < states);
        ASSERT_TRUE(t.probability > 0 && denominator(t.probability * unit) == 1);
        previous = t.next;
      }
    }
  }
}

TEST(InstanceCommand, RandomDependsOnTheSeedAndNotOnThreads) {
  const auto output = [](const std::string& seed, const std::string& threads) {
    return test::run_rmdp(
               {"instance", "random", "--states", "3000", "--seed", seed, "--threads", threads})
        .out;
  };
  const std::string first = output("1", "1");
  EXPECT_TRUE(first == output("1", "2"));
  EXPECT_FALSE(first == output("2", "1"));
}

TEST(InstanceCommand, ReadyFilesAreWhatTheDefaultsBuild) {
  const std::string prefix = "lower-bound-";
  int files = 0;
  for (const auto& file : std::filesystem::directory_iterator(test::source_dir() / "instances")) {
    if (file.path().extension() != ".json") continue;
    ++files;
    const std::string name = file.path().stem().string();
    const test::Run run =
        name.starts_with(prefix)
            ? test::run_rmdp({"instance", "lower-bound", "--case", name.substr(prefix.size())})
            : test::run_rmdp({"instance", name});
    EXPECT_EQ(run.out, test::read_file(file.path())) << name << run.err;
  }
  EXPECT_EQ(files, 10);
}

TEST(InstanceCommand, NamesTheConditionThatFails) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> refusals = {
      {{"riverswim"}, "is not one of span-independence"},
      {{"minimum-span", "--h0", "80"}, "--h0: minimum-span has no such key"},
      {{"minimum-span", "--h-sigma", "7"}, "H_sigma >= 85/11"},
      {{"minimum-span", "--h-sigma", "81"}, "H_sigma <= H0"},
      {{"high-tolerance", "--h0", "0"}, "H0 >= 1"},
      {{"high-tolerance", "--h0", "19382"}, "positive gain"},
      {{"adaptation", "--tau", "1"}, "tau >= 2"},
      {{"adaptation", "--sigma", "2"}, "sigma <= 1"},
      {{"span-independence", "--sigma", "0"}, "sigma > 0"},
      {{"span-independence", "--h-sigma", "0"}, "H_sigma >= 1"},
      {{"lower-bound", "--phi", "1"}, "--phi"},
      {{"lower-bound", "--states", "4"}, "states >= 5"},
      {{"lower-bound", "--states", "4e9"}, "states x actions"},
      {{"lower-bound", "--actions", "2"}, "actions >= 3"},
      {{"lower-bound", "--h0", "0"}, "min(H0, H_sigma) >= 4"},
      {{"lower-bound", "--epsilon", "0.011"}, "epsilon <= 1/100"},
      {{"lower-bound", "--sigma", "0.51"}, "sigma <= 1/2"},
      {{"lower-bound", "--case", "small-radius", "--sigma", "0.2"}, "sigma < 4/min"},
      {{"lower-bound", "--case", "small-radius", "--sigma", "0.004"}, "epsilon <= sigma min"},
      {{"lower-bound", "--case", "large-radius", "--sigma", "0.19"}, "sigma >= 4/min"},
      {{"random", "--states", "0"}, "1 <= states"},
      {{"random", "--states", "2.5"}, "whole number"},
      {{"random", "--successors", "11"}, "successors <= states"},
      {{"random", "--states", "1e7", "--actions", "1e9"}, "states x actions x successors"},
      {{"random", "--radius", "1.1"}, "radius <= 1"}};
  for (auto [words, message] : refusals) {
    words.insert(words.begin(), "instance");
    const test::Run run = test::run_rmdp(words);
    EXPECT_EQ(run.status, 2) << message;
    EXPECT_THAT(run.err, HasSubstr(message));
    EXPECT_EQ(run.out, "");
  }
}

}  // namespace
}  // namespace rmdp::instances_test
