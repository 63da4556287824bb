// What the graph settles is true, by closed forms and by the checker, and all of it is found.
#include "rmdp/graph/settled.hpp"

#include <gmock/gmock.h>

#include "instances/hard.hpp"
#include "properties/paper/handful.hpp"
#include "rmdp/solve/entry_size.hpp"
#include "tests/support/certified.hpp"
#include "tests/support/roundings.hpp"

namespace rmdp::test::settled {
namespace {

const SolveOptions kDoubles{.arithmetic = Arithmetic::binary64};

/// Each step goes on with a chance of 1/2, and else back to the start. It takes 2^steps to arrive.
Model long_odds(Index steps, const Rational& pay_at_end) {
  ModelBuilder builder(steps + 1);
  for (Index s = 0; s < steps; ++s) builder.add(s, {0, {{0, {1, 2}}, {s + 1, {1, 2}}}});
  return builder.add(steps, {pay_at_end, {{0, 1}}}).build();
}

TEST(Settled, ACertainArrivalNeedsNoExpectedTime) {
  constexpr Index kSteps = 5000;
  const Model model = long_odds(kSteps, 0);
  for (const SolveOptions& options : {kDoubles, SolveOptions{.arithmetic = Arithmetic::exact}}) {
    for (const bool minimize : {false, true}) {
      const Result result =
          solve(model, {.minimize = minimize, .reach = std::vector{kSteps}}, options);
      EXPECT_EQ(result.arithmetic, options.arithmetic);
      EXPECT_THAT(result.value, testing::Each(1));
      EXPECT_EQ(result.error_bound, 0);
      EXPECT_LT(to_json(model, result).size(), 50 * kSteps);
      expect_certified(model, result);
    }
  }
}

TEST(Settled, NorDoesAnInfiniteTotalOfATinyGain) {
  for (const int sign : {1, -1}) {
    const Model model = long_odds(5000, sign);
    const Result result = solve(model, {.discount = 1}, kDoubles);
    EXPECT_EQ(result.arithmetic, Arithmetic::binary64);
    EXPECT_THAT(result.infinite, testing::AllOf(testing::SizeIs(5001), testing::Each(sign)));
    expect_certified(model, result);
  }
}

// Nature empties the way to state 1 only if the radius is at least its probability.
TEST(Settled, TellsARadiusFromAProbabilityExactly) {
  const Rational third(1, 3);
  for (const int side : {-1, 0, 1}) {
    const Model model = ModelBuilder(2)
                            .add(0, {0, {{0, 1 - third}, {1, third}}, third + side * two_to(-200)})
                            .add(1, {0, {{1, 1}}})
                            .build()
                            .with_support(Support::nominal);
    const DoubleResult found = solve_double(model, {.reach = std::vector<Index>{1}});
    EXPECT_EQ(found.value[0], side < 0 ? 1 : 0);
    EXPECT_EQ(found.error_bound, 0);
  }
}

// Each state of a gambler's walk may also wait in a cycle of two. Then each round of the search
// rules out one state, and the rounds run out.
TEST(Settled, LeavesToTheNumbersWhatWouldTakeTooManyRounds) {
  constexpr Index kTop = 6000;
  ModelBuilder builder(2 * kTop);
  builder.add(0, {0, {{0, 1}}}).add(kTop, {0, {{kTop, 1}}});
  for (Index s = 1; s < kTop; ++s) {
    builder.add(s, {0, {{s - 1, {1, 2}}, {s + 1, {1, 2}}}}).add(s, {0, {{kTop + s, 1}}});
    builder.add(kTop + s, {0, {{s, 1}}});
  }
  const Model model = builder.build();
  const Problem problem{.reach = std::vector{kTop}};
  EXPECT_FALSE(settle_by_graph(PosedModel(model, problem)).rest_is_finite);
  const Result result = solve(model, problem);
  EXPECT_LE(abs(result.value[kTop / 3] - Rational(1, 3)), result.error_bound);
  expect_certified(model, result);
}

// The exact answer is the checker's to confirm, so it does not rest on the search.
TEST(Settled, HoldsJustTheStatesOfZeroOneAndInfinity) {
  std::array<int, 4> seen{};  // open, zero, one, infinite
  for (std::uint64_t seed = 0; seed < 3000; ++seed) {
    if (seed % 4 < 2) continue;
    SCOPED_TRACE(seed);
    auto [model, problem] = instances::hard_question(seed, 3, 9);
    if (seed % 20 > 15) problem.policy = properties::uniform_policy(model);
    const PosedModel posed(model, problem);
    if (posed.signs().gains && posed.signs().losses) continue;
    const Result truth = solve_exact(model, problem);
    expect_certified(model, truth);
    const Result rounded = solve(model, problem, kDoubles);
    expect_certified(model, rounded);
    const Settled found = settle_by_graph(posed);
    for (Index s = 0; s < model.states(); ++s) {
      const int kind = infinity_at(truth, s) != 0             ? 3
                       : truth.value[s] == 0                  ? 1
                       : problem.reach && truth.value[s] == 1 ? 2
                                                              : 0;
      ++seen.at(kind);
      ASSERT_EQ(found.is_open(s), kind == 0) << s;
      if (kind == 0) continue;
      ASSERT_EQ(rounded.value[s], truth.value[s]);
      ASSERT_EQ(error_at(rounded, s), 0);
    }
  }
  EXPECT_THAT(seen, testing::Each(testing::Gt(200)));
}

}  // namespace
}  // namespace rmdp::test::settled
