// The statistics of the experiments against closed forms, and rmdp experiment as a user runs it.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "instances/experiments.hpp"
#include "properties/experiments/rates.hpp"
#include "tests/support/program.hpp"

namespace rmdp::experiments::experiment_test {
namespace {

using nlohmann::json;
using testing::DoubleEq;
using testing::ElementsAre;
using testing::HasSubstr;

Tally informed(std::uint64_t samples, std::uint64_t successes, std::uint64_t trials) {
  return {samples, {trials - successes, successes, 0, 0}};
}

TEST(Crossing, PoolsViolatorsByTheirTrialsAndInterpolatesInTheLogarithm) {
  const Curve curve = {informed(1, 50, 100), informed(10, 96, 100), informed(100, 174, 200),
                       informed(1000, 100, 100)};
  EXPECT_THAT(isotonic_fit(curve, Method::informed),
              ElementsAre(DoubleEq(0.5), DoubleEq(0.9), DoubleEq(0.9), DoubleEq(1)));
  EXPECT_NEAR(crossing(curve, Method::informed), std::sqrt(1e5), 1e-9);
  EXPECT_EQ(crossing(curve, Method::agnostic), INFINITY);
  EXPECT_EQ(crossing({informed(1, 99, 100), informed(2, 100, 100)}, Method::informed), 0);
}

TEST(Crossing, ResamplesJointOutcomes) {
  RandomStream stream(1, 0);
  double squares = 0;
  for (int i = 0; i < 2000; ++i) {
    const Tally again = resampled({{8, {100, 0, 0, 300}}}, stream)[0];
    ASSERT_EQ(again.trials(), 400U);
    ASSERT_EQ(again.successes(Method::informed), again.successes(Method::agnostic));
    squares += std::pow(static_cast<double>(again.outcomes[3]) - 300, 2) / 2000;
  }
  // The variance is 75, and its estimate has deviation 2.4.
  EXPECT_NEAR(squares, 75, 15);
}

TEST(Crossing, GivesSlopesAndPercentiles) {
  const Estimate slope = log_log_slope({1, 2, 8}, {{3, {1}}, {12, {2}}, {192, {8}}});
  EXPECT_NEAR(slope.value, 2, 1e-12);
  EXPECT_NEAR(slope.replicates[0], 1, 1e-12);
  Estimate spread;
  for (int i = 1000; i > 0; --i) spread.replicates.push_back(i);
  EXPECT_EQ(spread.low(), 25);
  EXPECT_EQ(spread.high(), 976);
}

TEST(Reconstructions, HaveTheNamedSpansAndAGapOfTwoEpsilon) {
  const Setting robust(50, instances::robustness(50, {11, 50}), instances::robustness_epsilon());
  const Setting other(32, instances::complementary(32), instances::complementary_epsilon());
  EXPECT_EQ(robust.spans.h0, 5);
  EXPECT_EQ(robust.spans.h_sigma, 50);
  EXPECT_EQ(other.spans.h0, 32);
  EXPECT_EQ(other.spans.h_sigma, 50);
  EXPECT_EQ(other.spans.sigma, Rational(9, 54400));
  EXPECT_EQ((*robust.judge)({2, 0, 0, 0}).loss, Rational(1, 5000));
  EXPECT_EQ((*other.judge)({2, 0, 0}).loss, Rational(1, 25000));
}

TEST(ExperimentCommand, FindsTheNormalApproximationsN95WithAnyThreads) {
  const test::Scratch scratch;
  const auto run = [&](const std::string& threads) {
    return test::run_rmdp({"experiment", "complementary", "--json", "--threads", threads, "--out",
                           scratch.path(threads)});
  };
  const test::Run one = run("1");
  ASSERT_EQ(one.status, 0) << one.err;
  EXPECT_EQ(one.out, run("2").out);
  for (const std::string file :
       {"/complementary.csv", "/complementary-success.csv", "/complementary.svg", "/index.html"}) {
    EXPECT_THAT(test::read_file(scratch.path("1") + file), testing::Not(testing::IsEmpty()));
    EXPECT_EQ(test::read_file(scratch.path("1") + file), test::read_file(scratch.path("2") + file));
  }
  EXPECT_THAT(test::read_file(scratch.path("1/index.html")), HasSubstr("(reconstruction)"));

  // Success is the order of two binomials, of means Np and Np(1 − 0.008)/(1 + 0.008).
  const json document = json::parse(one.out);
  ASSERT_EQ(document.at("settings").size(), 9U);
  double log_error = 0;
  for (const json& setting : document.at("settings")) {
    const double p = 0.01 / std::stod(setting.at("parameter").get<std::string>());
    const double second = p * 0.992 / 1.008;
    const double expected = std::pow(1.645 / (p - second), 2) * (p + second);
    log_error += std::log(std::stod(setting.at("n95").get<std::string>()) / expected) / 9;
  }
  // Each N95 has a relative deviation under 0.1, and so their mean one under 0.034.
  EXPECT_NEAR(log_error, 0, 0.15);
}

TEST(ExperimentCommand, RefusesBeforeItWorks) {
  const test::Scratch scratch;
  const test::Run blocked =
      test::run_rmdp({"experiment", "all", "--out", scratch.write("file", "kept")});
  EXPECT_EQ(blocked.status, 2);
  EXPECT_THAT(blocked.err, HasSubstr("cannot make the folder"));
  EXPECT_THAT(test::run_rmdp({"experiment", "figure-1"}).err, HasSubstr("high-tolerance"));
}

}  // namespace
}  // namespace rmdp::experiments::experiment_test
