// The confidence sets against exact probabilities, and the bounds against closed forms. The claims
// solver-confidence and solver-confidence-bounds try them on generated models.
#include "rmdp/learn/confidence.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "rmdp/rmdp.hpp"
#include "tests/support/program.hpp"

namespace rmdp::confidence_test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

/// Every state has one action, and stays.
Model still(Index states) {
  ModelBuilder builder(states);
  for (Index s = 0; s < states; ++s) builder.add(s, {0, {{s, 1}}});
  return builder.build();
}

/// With two states, a probability has the risk δ/6.
Bounds interval_of(std::uint64_t hits, std::uint64_t n, double delta) {
  const Counts row = {{0, 0, hits}, {0, 1, n - hits}};
  const auto seen = plausible_rows(still(2), row, delta)(0).seen.front();
  return {from_mass(seen.lower), from_mass(seen.upper)};
}

// Robbins' set is where (n + 1) times the binomial probability exceeds the risk.
TEST(PlausibleRows, HoldRobbinsSetAndLittleMore) {
  const auto log_weight = [](long double k, long double n, long double p) {
    return std::lgamma(n + 2) - std::lgamma(k + 1) - std::lgamma(n - k + 1) + k * std::log(p) +
           (n - k) * std::log1p(-p);
  };
  for (const double delta : {0.9, 0.05, 1e-30}) {
    const long double risk = std::log(delta / 6);
    for (const std::uint64_t n : {1ULL, 2ULL, 7ULL, 100ULL, 100'000ULL, 1'000'000'000'000ULL}) {
      for (const std::uint64_t k : {std::uint64_t{1}, n / 50 + 1, n / 2 + 1, n}) {
        SCOPED_TRACE(testing::Message() << k << " of " << n << " at " << delta);
        const Bounds ends = interval_of(k, n, delta);
        for (const Rational& end : {ends.lower, ends.upper}) {
          if (end == 0 || end == 1) continue;
          const long double weight = log_weight(k, n, end.convert_to<long double>());
          EXPECT_LE(weight, risk);
          if (k >= 50'000 && k < n) EXPECT_GE(weight, 1.1 * risk - 0.5);
        }
      }
    }
  }
}

// The chance is summed over all paths, by a walk that stops where the interval first misses.
TEST(PlausibleRows, CoverAProbabilityAtEverySampleSizeAtOnce) {
  constexpr std::uint64_t kSteps = 120;
  const double delta = 0.9;
  const std::vector<double> truths = {0.03, 0.3, 0.5};
  std::vector<std::vector<double>> alive(truths.size(), {1});
  std::vector<double> missed(truths.size());
  for (std::uint64_t n = 1; n <= kSteps; ++n) {
    for (std::vector<double>& paths : alive) paths.push_back(0);
    for (std::uint64_t k = n; k > 0; --k) {
      const Bounds ends = interval_of(k, n, delta);
      for (std::size_t i = 0; i < truths.size(); ++i) {
        double& chance = alive[i][k];
        chance = chance * (1 - truths[i]) + alive[i][k - 1] * truths[i];
        if (ends.lower <= truths[i] && truths[i] <= ends.upper) continue;
        missed[i] += std::exchange(chance, 0);
      }
    }
    for (std::size_t i = 0; i < truths.size(); ++i) alive[i][0] *= 1 - truths[i];
  }
  EXPECT_THAT(missed, testing::Each(testing::Le(delta / 6)));
  EXPECT_GT(missed.back(), delta / 600);
}

// The samples stay within a set of k states with the chance (1 − mass)^n, and there are C(S, k)
// such sets. Those of size k share the part 2^-k of the risk.
TEST(PlausibleRows, AllowTheUnseenStatesWhatNoSampleRulesOut) {
  const double states = 1000;
  const Model model = still(1000);
  for (const Index k : {1U, 3U, 40U}) {
    Counts row;
    for (Index next = 0; next < k; ++next) row.push_back({0, next, 10'000});
    const double mass = to_double(from_mass(plausible_rows(model, row, 0.05)(0).unseen));
    const double sets = std::lgamma(states + 1) - std::lgamma(k + 1) - std::lgamma(states - k + 1);
    const double chance = sets + 10'000. * k * std::log1p(-mass);
    const double risk = std::log(0.05 / ((states + 1) * states)) - k * std::log(2);
    EXPECT_LE(chance, risk);
    EXPECT_GE(chance, risk - 6);
  }
  EXPECT_EQ(plausible_rows(model, {}, 0.05)(0).unseen, kWholeMass);
}

/// The gain is u/(1 + u), if the chain climbs with probability u.
Model coin(const Rational& up, const Rational& radius) {
  return ModelBuilder(2).add(0, {0, {{0, 1 - up}, {1, up}}, radius}).add(1, {1, {{0, 1}}}).build();
}

TEST(ConfidenceBounds, AreTheGainsAtTheEndsOfTheIntervals) {
  constexpr Mass kPercent = kWholeMass / 100;
  const std::vector<PlausibleRows> kernels = {
      {{{0, 50 * kPercent, 65 * kPercent}, {1, 35 * kPercent, 50 * kPercent}}, 0},
      {{{0, kWholeMass, kWholeMass}}, 0}};
  const StateBounds found = bounds_over(
      coin({2, 5}, {1, 10}), {}, [&](Index row) { return kernels[row]; }, Arithmetic::exact);
  EXPECT_EQ(found.lower[0].value, Rational(1, 5));
  EXPECT_EQ(found.upper[0].value, parse_number("0.285714285715"));
}

TEST(ConfidenceBounds, ReadTheCountsAndNotTheProbabilities) {
  const std::vector<TransitionCount> counts = {{0, 0, 1, 100'000'000},
                                               {0, 0, 0, 600'000'000},
                                               {1, 0, 0, 1'000'000'000},
                                               {0, 0, 1, 300'000'000}};
  const ConfidenceResult found = learn_confidence(coin({9, 10}, {1, 10}), counts);
  EXPECT_LT(found.lower_bound, Rational(3, 13));
  EXPECT_GT(found.upper_bound, Rational(3, 13));
  EXPECT_LT(found.upper_bound - found.lower_bound, Rational(1, 5000));

  const ConfidenceResult blind = learn_confidence(coin({9, 10}, 0), {});
  EXPECT_EQ(blind.lower_bound, 0);
  EXPECT_EQ(blind.upper_bound, 1);
  EXPECT_TRUE(blind.vacuous && !found.vacuous);

  const Model model = coin({1, 2}, 0);
  EXPECT_THROW(learn_confidence(model, {{0, 1, 0, 1}}), InputError);
  EXPECT_THROW(learn_confidence(model, {{0, 0, 2, 1}}), InputError);
  EXPECT_THROW(learn_confidence(model, {{0, 0, 0, UINT64_MAX}}), InputError);
  EXPECT_THROW(learn_confidence(model, {}, 1), InputError);
  EXPECT_THROW(learn_confidence(model.widened({1, 10}), {}), InputError);
}

double number(const json& text) { return to_double(parse_number(text.get<std::string>())); }

// At a true probability of 1e-4 these counts are likely, and the gain is about −9.
TEST(ConfidenceBounds, AreRefusedWhereTheProbabilitiesHideAReward) {
  const auto with = [](const std::vector<Transition>& moves) {
    const Model model = ModelBuilder(2).add(0, {1, moves}).add(1, {0, {{0, 1}}}).build();
    return learn_confidence(model, {{0, 0, 0, 1000}, {1, 0, 0, 1000}});
  };
  EXPECT_THROW(with({{0, 1}, {1, 0, -100'000}}), InputError);
  EXPECT_THROW(with({{1, {1, 2}, 5}, {1, {1, 2}, -100'000}}), InputError);
  EXPECT_LT(with({{0, {1, 2}}, {1, {1, 2}, -100'000}}).lower_bound, -9);
  EXPECT_GT(with({{0, 1}, {1, 0}}).lower_bound, Rational(9, 10));
}

test::Run learn_from(const std::string& name, const std::string& model, const std::string& table) {
  const test::Scratch scratch;
  return test::run_rmdp({"learn", scratch.write(name, model), "--algorithm", "confidence", "--json",
                         "--counts",
                         scratch.write("counts.csv", "state,action,next,count\n" + table)});
}

TEST(ConfidenceCommand, RefusesAFileWhoseProbabilitiesHideAReward) {
  const std::string table = "0,0,0,1000\n1,0,0,1000\n";
  const std::string head = "state,action,next,probability,reward\n1,0,0,1,1\n";
  for (const auto& [name, model] : std::vector<std::pair<std::string, std::string>>{
           {"zero.csv", head + "0,0,0,1,1\n0,0,1,0,-100\n"},
           {"unpaid.csv", head + "0,0,0,1,1\n0,0,1,0,0\n"},
           {"twice.csv", head + "0,0,0,0.5,1\n0,0,0,0.5,-100\n"},
           {"zero.json", R"({"states": 2, "rows": [{"state": 1, "action": 0, "next": {"0": 1}},
              {"state": 0, "action": 0, "next": {"0": 1, "1": 0}, "transition_rewards": {"1": -9}}]})"}}) {
    const test::Run run = learn_from(name, model, table);
    EXPECT_EQ(run.status, 2) << name;
    EXPECT_THAT(run.err, HasSubstr("state 0: a transition's reward was lost"));
  }
  const test::Run alike = learn_from("alike.csv", head + "0,0,0,1,1\n0,0,1,0,1\n", table);
  EXPECT_EQ(json::parse(alike.out).at("lower_bound"), "1");
  EXPECT_EQ(json::parse(alike.out).at("vacuous"), false);
}

// The move from 0 to 1 is not listed, and pays 0. So the gain is 2/3, below every listed reward.
TEST(ConfidenceCommand, DoesNotWarnOfABoundBelowTheListedRewards) {
  const test::Run run = learn_from(
      "model.csv",
      "state,action,next,probability,reward\n0,0,0,0.5,1\n0,0,2,0.5,2\n1,0,0,1,1\n2,0,0,1,1\n",
      "0,0,0,5e5\n0,0,1,5e5\n1,0,0,1e6\n2,0,0,1e6\n");
  const json found = json::parse(run.out);
  EXPECT_THAT(number(found.at("lower_bound")),
              testing::AllOf(testing::Gt(0.66), testing::Lt(2. / 3)));
  EXPECT_EQ(found.at("vacuous"), false);
}

TEST(ConfidenceCommand, VouchesForMostOfRiverSwimsGain) {
  const auto model = test::shared_dir() / "public/csv/riverswim.csv";
  if (!std::filesystem::exists(model)) GTEST_SKIP() << "no " << model;
  for (const char* seed : {"1", "2", "3", "4", "5"}) {
    const json found = json::parse(
        test::run_rmdp({"learn", model, "--radius", "0.05", "--support", "full", "--algorithm",
                        "confidence", "--samples", "1e5", "--seed", seed, "--json"})
            .out);
    const double gain = 3125. / 14;
    EXPECT_EQ(found.at("policy"), "[1, 1, 1, 1, 1, 1]"_json);
    EXPECT_THAT(number(found.at("lower_bound")),
                testing::AllOf(testing::Ge(0.8 * gain), testing::Le(gain)));
    EXPECT_GE(number(found.at("upper_bound")), gain);
  }
}

TEST(ConfidenceCommand, TakesPairsWithoutSamplesAndAModelWithoutProbabilities) {
  const test::Scratch scratch;
  const std::string model = scratch.write("model.json", R"({"states": ["idle", "busy"], "rows": [
    {"state": "idle", "action": "gamble", "reward": -20},
    {"state": "idle", "action": "run", "reward": -10},
    {"state": "busy", "action": "run", "reward": 40}]})");
  const auto run = [&](const std::string& table, const char* form) {
    const std::string counts = scratch.write("counts.csv", "state,action,next,count\n" + table);
    return test::run_rmdp({"learn", model, "--algorithm", "confidence", "--counts", counts, form});
  };
  // Running is busy 3/5 of the time, and gains 20. The gamble may be a sure way there, and gain 30.
  const std::string table =
      "idle,run,busy,3e7\nidle,run,idle,7e7\nbusy,run,idle,2e7\nbusy,run,busy,8e7\n";
  const test::Run seen = run(table, "--json");
  const json found = json::parse(seen.out);
  EXPECT_THAT(seen.err, HasSubstr("no sample of 1 pair, of 3"));
  EXPECT_EQ(found.at("policy"), R"(["run", "run"])"_json);
  EXPECT_EQ(found.at("unvisited"), 1);
  EXPECT_THAT(number(found.at("lower_bound")), testing::AllOf(testing::Gt(19.9), testing::Lt(20)));
  EXPECT_THAT(number(found.at("upper_bound")), testing::AllOf(testing::Gt(30), testing::Lt(30.1)));
  EXPECT_THAT(run(table, "--delta=0.01").out, HasSubstr("with probability 1 − 0.01"));

  const test::Run blind = run("idle,run,busy,0\n", "--json");
  EXPECT_EQ(blind.status, 0);
  EXPECT_EQ(number(json::parse(blind.out).at("upper_bound")), 40);
}

}  // namespace
}  // namespace rmdp::confidence_test
