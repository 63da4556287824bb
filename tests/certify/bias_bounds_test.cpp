// Bounds on an inexact bias, and what rests on them, against closed forms and the exact solver.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "instances/random.hpp"
#include "properties/on_instance.hpp"
#include "rmdp/certify/bias_solutions.hpp"
#include "rmdp/formats/json/result_reader.hpp"
#include "rmdp/rmdp.hpp"
#include "tests/support/certified.hpp"

namespace rmdp::bias_bounds_test {
namespace {

using testing::Contains;
using testing::HasSubstr;

Result enclosed(const Model& model, const Problem& problem = {}) {
  return solve(model, problem, {.arithmetic = Arithmetic::binary64, .bias_bounds = true});
}

/// A walk that drifts to its last state, which alone pays 1. Nature can only slow the drift. With
/// r = down/up the gain is (1 − r)/(1 − r^n), and up × (h(s+1) − h(s)) = gain × (1 − r^(s+1))/(1 −
/// r).
Model ramp(Index states) {
  ModelBuilder builder(states);
  for (Index s = 0; s < states; ++s) {
    builder.add(
        s, {s + 1 == states ? 1 : 0,
            {{s == 0 ? 0 : s - 1, Rational(1, 4)}, {std::min(s + 1, states - 1), Rational(3, 4)}}});
  }
  return builder.build().with_support(Support::nominal);
}

Rational ramp_span(Index states, const Rational& up) {
  Rational power = 1;
  Rational sum = 0;
  for (Index s = 0; s + 1 < states; ++s) sum += 1 - (power *= (1 - up) / up);
  return sum / (up * (1 - power * (1 - up) / up));
}

// The first state is reached once in 3^4000 steps, so it cannot be the anchor.
TEST(BiasBounds, GiveTheSpanOfALongWalkToAnyDigits) {
  constexpr Index kStates = 4000;
  const Model model = ramp(kStates).with_radius(Rational(1, 12));
  const Rational truth = ramp_span(kStates, Rational(2, 3));
  const Result in_doubles = enclosed(model);
  const Result in_mpfr =
      solve(model, {}, {.arithmetic = Arithmetic::mpfr, .digits = 40, .bias_bounds = true});
  for (const auto& [result, width] :
       {std::pair(&in_doubles, truth / 1000000), std::pair(&in_mpfr, parse_number("1e-40"))}) {
    EXPECT_GE(result->bias_bounds.value().anchor, kStates - 2);  // These two have the least wait.
    test::expect_certified(model, *result);
    const OptimalSpan found = optimal_span(model, *result);
    EXPECT_EQ(found.status, OptimalSpan::Status::enclosed);
    EXPECT_LE(found.lower, truth);
    EXPECT_GE(found.upper.value(), truth);
    EXPECT_LE(found.upper.value() - found.lower, width);
  }
}

// The walk drifts to either end, from a ridge. From the nearer end it escapes once in 3^40 steps,
// and from the further one once in 3^160, which no more digits would make up for.
TEST(BiasBounds, TakeTheDeeperOfTwoTrapsForTheAnchor) {
  ModelBuilder builder(201);
  for (Index s = 0; s <= 200; ++s) {
    const Rational up(s < 40 ? 1 : 3, 4);
    builder.add(s, {s == 200 ? 1 : 0, {{s == 0 ? 0 : s - 1, 1 - up}, {std::min(s + 1, 200U), up}}});
  }
  const Model model = builder.build();
  const Result result = enclosed(model);
  EXPECT_GT(result.bias_bounds.value().anchor, 195);
  test::expect_certified(model, result);
}

// Both actions of state 1 are best, and the one that is not first takes a million times as long.
TEST(BiasBounds, AllowForATiedActionThatDawdles) {
  const Rational slow(1, 1000000);
  const Model model = ModelBuilder(2)
                          .add(0, {1, {{0, 1}}})
                          .add(1, {-1, {{0, 1}}})
                          .add(1, {1 - 2 * slow, {{0, slow}, {1, 1 - slow}}})
                          .build();
  const Result result = enclosed(model);
  EXPECT_LT(result.bias_bounds.value().lower[1], -2);
  EXPECT_GT(result.bias_bounds.value().upper[1], -2);
  test::expect_certified(model, result);
  EXPECT_EQ(possibly_greedy_rows(model, result), std::vector<bool>(3, true));
}

// The gain is 1 and the bias (0, −2). The second action of state 1 is worse by 1.
TEST(BiasBounds, KeepAGreedyRowWhereverTheGainLiesInItsBound) {
  const Model model =
      ModelBuilder(2).add(0, {1, {{0, 1}}}).add(1, {-1, {{0, 1}}}).add(1, {-2, {{0, 1}}}).build();
  Result result;
  result.error_bound = Rational(1, 100);
  result.bias_bounds = BiasBounds{0, {0, -2}, {0, -2}};
  for (const int side : {-1, 0, 1}) {
    result.value.assign(2, 1 + side * result.error_bound);
    EXPECT_EQ(possibly_greedy_rows(model, result), (std::vector{true, true, false})) << side;
  }
}

// Nature is indifferent, and may keep the chain in state 0, though state 1 is the more frequent.
TEST(BiasBounds, TakeAnAnchorThatNatureCannotAvoid) {
  const Model model = ModelBuilder(2)
                          .add(0, {0, {{0, Rational(1, 3)}, {1, Rational(2, 3)}}, 1})
                          .add(1, {0, {{0, Rational(1, 2)}, {1, Rational(1, 2)}}})
                          .build();
  EXPECT_EQ(enclosed(model).bias_bounds.value().anchor, 0);
}

TEST(BiasBounds, AreAbsentWhereSolutionsDifferWithoutLimit) {
  const Model twins = ModelBuilder(2).add(0, {1, {{0, 1}}}).add(1, {1, {{1, 1}}}).build();
  const Result result = enclosed(twins);
  EXPECT_FALSE(result.bias_bounds);
  EXPECT_THAT(result.notices, Contains(HasSubstr("could not be enclosed")));
  EXPECT_EQ(optimal_span(twins, result).status, OptimalSpan::Status::inexact);
  EXPECT_FALSE(optimal_span(twins, result).upper);
}

TEST(BiasBounds, TellANearTieFromATrueOne) {
  // To stay in state 1 earns 1e-18 less than the gain, which doubles cannot see.
  const Model model = ModelBuilder(2)
                          .add(0, {1, {{0, 1}}})
                          .add(1, {-2, {{0, 1}}})
                          .add(1, {1 - parse_number("1e-18"), {{1, 1}}})
                          .build();
  const Result result = enclosed(model);
  EXPECT_THAT(result.notices, Contains(HasSubstr("carried on")));
  const OptimalSpan found = optimal_span(model, result);
  EXPECT_LE(found.lower, 3);
  EXPECT_GE(found.upper.value(), 3);
  EXPECT_LT(found.upper.value() - found.lower, Rational(3, 1000000));
}

TEST(BiasBounds, ComeOnlyWhenAskedForAndSurviveAFile) {
  const Model model = ramp(5);
  EXPECT_FALSE(solve(model, {}, {.arithmetic = Arithmetic::binary64}).bias_bounds);
  EXPECT_THROW(enclosed(model, {.discount = Rational(1, 2)}), InputError);
  const Result result = enclosed(model, {.minimize = true});
  const BiasBounds read =
      parse_result(Json::parse(to_json(model, result)), model).result.bias_bounds.value();
  EXPECT_EQ(read.anchor, 4);
  EXPECT_EQ(read.lower, result.bias_bounds.value().lower);
  EXPECT_EQ(read.upper, result.bias_bounds.value().upper);
}

// A bias that is too steep by 1e-7 a state has a residual of that size, and is 5e-5 from the truth.
TEST(BiasBounds, LetAnAuditFailABiasWhoseResidualIsSmall) {
  constexpr Index kStates = 1001;
  const Model model = ramp(kStates);
  std::vector<Rational> bias = {0};
  Rational power = 1;
  // The closed form, but for a factor of 1 − 3^-1001.
  while (bias.size() < kStates) bias.push_back(bias.back() + (1 - (power /= 3)) * 4 / 3);
  const AuditOptions absolute{Rational(1, 1000000)};
  EXPECT_TRUE(audit(model, {}, {.bias = bias}, absolute).passed());
  for (Index s = 0; s < kStates; ++s) bias[s] += Rational(s, 10000000);
  const Audit found = audit(model, {}, {.bias = bias}, absolute);
  EXPECT_NE(found.arithmetic, Arithmetic::exact);
  EXPECT_EQ(found.verdict, Audit::Verdict::fail);
  EXPECT_EQ(found.bias_test, Audit::BiasTest::distance);
  EXPECT_LT(found.bias_error.value().lower, Rational(5, 100000));
  EXPECT_GT(found.bias_error.value().upper, Rational(5, 100000));
}

/// Every row may return to state 0, so the model is unichain.
Model returning(Index states) {
  const Model random = instances::random_model({.states = states, .actions = 2, .successors = 3});
  ModelBuilder builder(states);
  for (Index s = 0; s < states; ++s) {
    for (Index a = 0; a < random.actions(s); ++a) {
      Row row = random.row(s, a);
      for (Transition& move : row.transitions) move.probability *= Rational(4, 5);
      row.transitions.push_back({0, Rational(1, 5)});
      builder.add(s, std::move(row));
    }
  }
  return builder.build().with_radius(Rational(1, 20));
}

TEST(BiasBounds, DecideEveryClaimOnAModelSolvedInDoubles) {
  const auto found =
      properties::examine(returning(400), {.arithmetic = Arithmetic::binary64}, Rational(1, 100));
  EXPECT_GE(found.claims.size(), 11);
  for (const auto& claim : found.claims) {
    EXPECT_EQ(name_of(claim.outcome.verdict), "holds") << claim.id << ": " << claim.outcome.reason;
  }
}

TEST(BiasBounds, ThatLeaveOutTheBiasOfAnyOneStateAreRejected) {
  const Model model = returning(6);
  for (const Problem& problem : {Problem{}, Problem{.minimize = true}}) {
    const Result honest = enclosed(model, problem);
    const std::vector<Rational> bias = solve_exact(model, problem).bias;
    const Index anchor = honest.bias_bounds.value().anchor;
    for (Index s = 0; s < model.states(); ++s) {
      for (const int side : {-1, 1}) {
        Result forged = honest;
        BiasBounds& bounds = forged.bias_bounds.value();
        (side < 0 ? bounds.lower : bounds.upper)[s] =
            bias[s] - bias[anchor] - side * parse_number("1e-40");
        EXPECT_EQ(verify::check(to_json(model), to_json(model, forged)).status,
                  verify::Status::rejected)
            << s << " " << side;
      }
    }
  }
}

TEST(BiasBounds, AreRuledOutOnlyByGainsThatNoOneNumberFits) {
  const auto varies = [](const Rational& other, bool relative) {
    Result result;
    result.problem.relative = relative;
    result.value = {other, 100};
    result.error_bound = Rational(1, 100);
    return gain_varies(result);
  };
  // The first of each pair may have the gain 99.99, or 99 to within a hundredth of each value.
  EXPECT_FALSE(varies(parse_number("99.98"), false));
  EXPECT_TRUE(varies(parse_number("99.979"), false));
  EXPECT_FALSE(varies(parse_number("98.02"), true));
  EXPECT_TRUE(varies(parse_number("97.9"), true));
}

TEST(BiasBounds, ThatTheCheckerRejectsConfirmNoClaim) {
  const Model model = returning(20);
  Result wrong = enclosed(model);
  BiasBounds& bounds = wrong.bias_bounds.value();
  bounds.upper[bounds.anchor == 1 ? 2 : 1] = bounds.lower[bounds.anchor == 1 ? 2 : 1];
  properties::Analysis analysis(model, {.robust = wrong});
  int undecided = 0;
  for (const auto& claim : properties::claims_on_instance(analysis)) {
    if (claim.id != "proposition-3" && claim.id != "proposition-4" && claim.id != "span-comparison")
      continue;
    undecided += claim.outcome.verdict == properties::Verdict::undecided ? 1 : 0;
  }
  EXPECT_EQ(undecided, 3);
}

}  // namespace
}  // namespace rmdp::bias_bounds_test
