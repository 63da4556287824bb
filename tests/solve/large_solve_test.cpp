// Models large enough for the tuned kernel and for threads, and solves that a time limit cuts
// short.
#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "instances/random.hpp"
#include "instances/slow_models.hpp"
#include "properties/paper/handful.hpp"
#include "rmdp/io.hpp"
#include "rmdp/random/stream.hpp"
#include "rmdp/solve.hpp"
#include "rmdp/solve/result.hpp"
#include "tests/support/certified.hpp"
#include "tests/support/program.hpp"

namespace rmdp::test::large_solve {
namespace {

/// Rows of uneven length and few distinct numbers, so that ties are common. Successors lie within
/// `reach` states ahead, and one state in `traps` is absorbing.
Model uneven_model(RandomStream& stream, Index reach, Index traps, Index least_states = 65) {
  const auto below = [&](Index bound) { return static_cast<Index>(stream.below(bound)); };
  const Index states = least_states + below(20);
  const bool paid = below(2) == 0;
  ModelBuilder builder(states);
  for (Index s = 0; s < states; ++s) {
    const bool trap = below(traps) == 0;
    for (Index a = 0, actions = 1 + below(3); a < actions; ++a) {
      Row row{Rational(below(9), 4) - 1, {}, Rational(below(5), 8)};
      const Index length = 1 + below(below(4) == 0 ? 12 : 3);
      for (Index i = 0; i < length; ++i) {
        row.transitions.push_back(
            {trap ? s : (s + 1 + below(reach)) % states, Rational(1, length), paid ? below(3) : 0});
      }
      builder.add(s, row);
    }
  }
  return builder.build().with_support(below(3) == 0 ? Support::full : Support::nominal);
}

TEST(LargeSolve, TheCheckerAcceptsEveryKindOfProblem) {
  for (std::uint64_t seed = 0; seed < 36; ++seed) {
    SCOPED_TRACE(seed);
    RandomStream stream(seed, 0);
    const Model model = uneven_model(stream, std::array{1, 3, 64}[seed % 3], seed % 2 ? 20 : 10000);
    Problem problem{.minimize = stream.below(2) == 0};
    if (seed % 4 > 1) problem.discount = 1 - Rational(1, seed % 8 > 3 ? 10 : 1000000);
    if (stream.below(3) == 0) problem.policy = properties::uniform_policy(model);
    const Result result = solve(model, problem, {.arithmetic = Arithmetic::binary64});
    EXPECT_TRUE(result.complete);
    expect_certified(model, result);
  }
}

TEST(LargeSolve, TheCheckerAcceptsEveryWiderQuestion) {
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    SCOPED_TRACE(seed);
    RandomStream stream(seed, 1);
    const auto one_in = [&](std::uint64_t count) { return stream.below(count) == 0; };
    const Model drawn = uneven_model(stream, std::array{1, 3, 64}[seed % 3], seed % 5 ? 10000 : 20);
    const Model model = one_in(3) ? drawn.with_radius(0).widened(Rational(1, 8)) : drawn;
    Problem problem{.minimize = one_in(2), .nature_helps = one_in(2), .relative = one_in(3)};
    if (one_in(4)) problem.policy = properties::uniform_policy(model);
    if (seed % 4 == 0) problem.discount = Rational(99, 100);
    if (seed % 4 == 1) problem.discount = 1;
    if (seed % 4 == 2) problem.reach = {10, 40};
    if (seed % 4 == 1 || one_in(2)) (problem.reach ? problem.avoid : problem.until) = {20, 21, 60};
    const Result result = solve(model, problem, {.arithmetic = Arithmetic::binary64});
    EXPECT_TRUE(result.complete);
    expect_certified(model, result, drawn);
  }
}

// The kernel takes a model in slabs of 2^15 entries, and this one has several.
TEST(LargeSolve, EachPartOfAModelGetsItsOwnPartOfTheProblem) {
  RandomStream stream(1, 2);
  const Model model = uneven_model(stream, 64, 10000, 8000);
  ASSERT_GT(model.transitions(), 40'000);
  std::vector<Index> actions(model.states());
  for (Index s = 0; s < model.states(); ++s) actions[s] = stream.below(model.actions(s));
  for (const Policy& policy : {Policy::deterministic(actions), properties::uniform_policy(model)}) {
    const Problem problem{.discount = Rational(1, 2), .policy = policy, .until = {5, 7900}};
    expect_certified(model, solve(model, problem));
  }
}

// Past 100,000 transitions this bound comes from a tuned sweep. Each row draws a state from the
// first 16, and only in one of them do the actions differ, by 16.
TEST(LargeSolve, BoundsWhatAGivenPolicyLoses) {
  constexpr Index kStates = 3200;
  Row row;
  for (Index next = 0; next < 16; ++next) row.transitions.push_back({next, Rational(1, 16)});
  ModelBuilder builder(kStates);
  for (Index s = 0; s < kStates; ++s)
    builder.add(s, row).add(s, {s == 7 ? 16 : 0, row.transitions});
  const Model model = builder.build();
  Problem problem{.policy = Policy::deterministic(std::vector<Index>(kStates))};
  EXPECT_GE(solve(model, problem).policy_loss_bound.value(), 1);
  problem.discount = Rational(9, 10);
  EXPECT_GE(solve(model, problem).policy_loss_bound.value(), 16 + 9);
}

TEST(LargeSolve, ThreadsDoNotChangeTheResult) {
  const std::string model = to_json(instances::random_model({3000, 4, 8}));
  const auto with = [&](const char* threads) {
    return run_rmdp({"solve", "-", "--json", "--threads", threads}, model);
  };
  const auto one = with("1");
  EXPECT_EQ(one.status, 0);
  EXPECT_EQ(nlohmann::json::parse(one.out)["arithmetic"], "double");
  EXPECT_EQ(one.out, with("2").out);
}

TEST(TimeLimit, LeavesABoundThatTheCheckerAccepts) {
  for (const Model& model : {slow_queue(30), slow_queue(400), many_classes(400)}) {
    for (const auto arithmetic : {Arithmetic::exact, Arithmetic::mpfr, Arithmetic::binary64}) {
      const Result result = solve(model, {}, {.arithmetic = arithmetic, .time_limit = 0});
      EXPECT_FALSE(result.complete);
      expect_certified(model, result);
    }
  }
}

TEST(TimeLimit, LeavesUpToHalfOfItForALargeResult) {
  EXPECT_EQ(seconds_for_solve(400, 640'000, 10), 10);
  EXPECT_EQ(seconds_for_solve(40'000'000, 80'000'000, 10), 5);
}

TEST(TimeLimit, ExitsWithThreeOnlyIfItIsReached) {
  const std::string model = to_json(slow_queue(100));
  const auto cut = run_rmdp({"solve", "-", "--json", "--time-limit", "1e-9"}, model);
  EXPECT_EQ(cut.status, 3);
  EXPECT_EQ(nlohmann::json::parse(cut.out)["complete"], false);
  const auto ample = run_rmdp({"solve", "-", "--json", "--time-limit", "1e6"}, model);
  EXPECT_EQ(ample.status, 0);
  EXPECT_EQ(ample.out, run_rmdp({"solve", "-", "--json"}, model).out);
}

}  // namespace
}  // namespace rmdp::test::large_solve
