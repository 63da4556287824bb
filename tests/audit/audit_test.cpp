// The audit of one answer, through the public interface. Expected errors are closed forms.
#include "rmdp/audit.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "rmdp/audit/draft.hpp"
#include "rmdp/error.hpp"
#include "rmdp/structure/one_gain.hpp"

namespace rmdp::audit_test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using Exact = std::vector<Rational>;
using Doubles = std::vector<double>;
using Verdict = Audit::Verdict;

const Problem kHalf{Rational(1, 2)};

/// State 0 earns 1 and stays, or earns 0 and moves to state 1, which earns `far` for ever.
Model stay_or_go(const Rational& far) {
  return ModelBuilder(2)
      .add(0, {1, {{0, 1}}})
      .add(0, {0, {{1, 1}}})
      .add(1, {far, {{1, 1}}})
      .build();
}

/// The states earn 3, 1 and 0, and each moves to states 0 and 1 with equal chances.
Model coin(const Rational& radius) {
  const std::vector<Transition> toss = {{0, Rational(1, 2)}, {1, Rational(1, 2)}};
  ModelBuilder builder(3);
  return builder.add(0, {3, toss, radius})
      .add(1, {1, toss, radius})
      .add(2, {0, toss, radius})
      .build();
}

/// The values of coin() at discount 1/2, where `mean` is the expected reward of the next state.
Exact coin_values(const Rational& mean) { return {3 + mean, 1 + mean, mean}; }

TEST(AuditAnswer, MeasuresTheErrorAndPassesUpToTheTolerance) {
  const Answer answer{.value = Exact{4, Rational(8001, 1000)}};
  const Audit found = audit(stay_or_go(4), kHalf, answer);
  EXPECT_EQ(found.verdict, Verdict::fail);
  EXPECT_EQ(found.error->lower, Rational(1, 1000));
  EXPECT_EQ(found.error->upper, Rational(1, 1000));
  EXPECT_EQ(found.worst_state, 1U);
  EXPECT_TRUE(audit(stay_or_go(4), kHalf, answer, {Rational(1, 1000)}).passed());
  EXPECT_FALSE(audit(stay_or_go(4), kHalf, answer, {Rational(999, 1000000)}).passed());
}

TEST(AuditAnswer, DoublesThatCannotDecideAreNotBelieved) {
  const Rational tolerance(1, 1000000);
  const Rational hair = parse_number("1e-70");
  const Exact truth = coin_values(Rational(8, 7));
  for (const int side : {-1, 0, 1}) {
    Exact value = truth;
    value[2] += tolerance + side * hair;
    const Audit found = audit(coin(Rational(2, 7)), kHalf, {.value = value},
                              {tolerance, false, Arithmetic::binary64});
    EXPECT_EQ(found.verdict, side > 0 ? Verdict::fail : Verdict::pass) << side << found;
  }
}

TEST(AuditAnswer, FindsAPolicysLossAndItsWrongActions) {
  const Answer stay{.policy = Policy::deterministic({0, 0})};
  for (const Arithmetic arithmetic : {Arithmetic::exact, Arithmetic::binary64, Arithmetic::mpfr}) {
    for (const auto& [problem, loss] : {std::pair(kHalf, 2), std::pair(Problem(), 3)}) {
      const Audit found = audit(stay_or_go(4), problem, stay, {.arithmetic = arithmetic});
      EXPECT_EQ(found.verdict, Verdict::fail);
      EXPECT_LE(found.policy_loss->lower, loss);
      EXPECT_GE(found.policy_loss->upper, loss);
      EXPECT_LT(found.policy_loss->upper - found.policy_loss->lower, Rational(1, 1000000));
      EXPECT_THAT(found.wrong_actions, ElementsAre(0));
    }
  }
  EXPECT_TRUE(audit(stay_or_go(4), {.minimize = true}, stay).passed());
}

TEST(AuditAnswer, EitherOfTwoTiedActionsPasses) {
  for (const Index action : {0U, 1U}) {
    const Answer answer{.policy = Policy::deterministic({action, 0})};
    EXPECT_EQ(audit(stay_or_go(2), kHalf, answer).policy_loss->upper, 0);
    EXPECT_EQ(audit(stay_or_go(1), {}, answer).policy_loss->upper, 0);
  }
}

TEST(AuditAnswer, JudgesABiasUpToAConstantOrByItsEquation) {
  EXPECT_TRUE(audit(coin(0), {}, {.value = Exact{2}, .bias = Exact{13, 11, 10}}).passed());
  const Audit off = audit(coin(0), {}, {.bias = Exact{3, 1, 1}});
  EXPECT_EQ(off.bias_error->lower, Rational(1, 2));
  EXPECT_EQ(off.worst_state, 2U);
  // Here every h with h(1) ≤ h(0) + 1 is a bias.
  EXPECT_TRUE(audit(stay_or_go(1), {}, {.bias = Exact{7, 0}}).passed());
  EXPECT_EQ(audit(stay_or_go(1), {}, {.bias = Exact{0, 3}}).bias_error->lower, 2);
}

// State 0 must forgo 1 for a gain that is higher by 1e-12, so its bias is −1/2 − 1e-12.
TEST(AuditAnswer, GainsTooCloseForDoublesDoNotPassAWrongBias) {
  const Rational half(1, 2);
  const Model model = ModelBuilder(3)
                          .add(0, {0, {{1, 1}}})
                          .add(0, {1, {{2, 1}}})
                          .add(1, {half + Rational(1, 1'000'000'000'000), {{1, 1}}})
                          .add(2, {half, {{2, 1}}})
                          .build();
  const AuditOptions doubles{.arithmetic = Arithmetic::binary64};
  EXPECT_EQ(audit(model, {}, {.bias = Exact{half, 0, 0}}, doubles).verdict, Verdict::fail);
  EXPECT_TRUE(audit(model, {}, {.bias = Exact{-half, 0, 0}}, doubles).passed());
}

TEST(OneGain, IsClaimedOnlyWhereTheExactGainsAgree) {
  std::size_t proved = 0;
  std::size_t differing = 0;
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    const SolverAuditOptions options = {
        .models = {.radius = seed % 2 == 0 ? Rational(0) : Rational(1, 4),
                   .support = Support::nominal},
        .cases = 60,
        .seed = seed};
    const auto solver = [&](const Model& model, Problem problem) {
      const Result best = solve(model, problem);
      for (const bool fixed : {false, true}) {
        if (fixed) problem.policy = Policy::deterministic(std::vector<Index>(model.states()));
        const Exact gain = solve(model, problem).value;
        const bool same = std::ranges::count(gain, gain[0]) == std::ssize(gain);
        const bool claimed = has_one_gain(model, problem);
        EXPECT_TRUE(same || !claimed);
        proved += claimed ? 1 : 0;
        differing += same ? 0 : 1;
      }
      return Answer{.value = best.value};
    };
    EXPECT_TRUE(audit_solver(solver, {.minimize = seed >= 4}, options).passed());
  }
  EXPECT_GT(proved, 100U);
  EXPECT_GT(differing, 50U);
  // A start state before two that may each stay for ever, or swap.
  const Model start = ModelBuilder(3)
                          .add(0, {0, {{1, 1}}})
                          .add(1, {1, {{1, 1}}})
                          .add(1, {0, {{2, 1}}})
                          .add(2, {2, {{2, 1}}})
                          .add(2, {0, {{1, 1}}})
                          .build();
  EXPECT_TRUE(has_one_gain(start, {}));
  EXPECT_FALSE(has_one_gain(stay_or_go(0), {}));
}

TEST(AuditAnswer, WhatIsNoNumberFailsWithItsCause) {
  const auto cause = [](const Answer& answer) {
    const Audit found = audit(stay_or_go(4), kHalf, answer);
    EXPECT_EQ(found.verdict, Verdict::fail);
    return found.causes.at(0);
  };
  EXPECT_EQ(cause({.value = Doubles{4, NAN}}), "the value of state 1 is NaN");
  EXPECT_EQ(cause({.value = Doubles{-INFINITY, 8}}), "the value of state 0 is infinite");
  EXPECT_THAT(cause({.value = Doubles{4}}), HasSubstr("missing"));
  EXPECT_THAT(cause({.policy = Policy::deterministic({1, 1})}), HasSubstr("action of state 1"));
  EXPECT_THROW(audit(stay_or_go(4), kHalf, {}), InputError);
}

TEST(AuditAnswer, NamesEachNeighbouringProblem) {
  const Model model = coin(Rational(1, 7));
  const auto diagnosis = [&](const Exact& value) {
    return audit(model, kHalf, {.value = value}).diagnosis;
  };
  // Nature moves σ from the reward 3 to the reward 0, or under nominal support to the reward 1.
  const std::vector<std::pair<Exact, std::string>> mistakes = {
      {coin_values(2 - Rational(3, 14)), "L1 budget"},
      {coin_values(2 - Rational(6, 7)), "doubled"},
      {coin_values(2 - Rational(2, 7)), "nominal support"},
      {coin_values(2 - Rational(1, 7)), "half the radius"},
      {coin_values(2), "nature ignored"},
      {coin_values(2 + Rational(2, 7)), "nature helping"},
      {coin_values(100), "constant shift"},
      {{Rational(-32, 7), Rational(-18, 7), Rational(-11, 7)}, "costs"},
      {{Rational(16, 7), Rational(9, 7), Rational(11, 14)}, "scaled by 1 - discount"},
      {{parse_number("4.571"), parse_number("2.571"), parse_number("1.571")}, "printed digits"}};
  for (const auto& [value, words] : mistakes) {
    EXPECT_THAT(diagnosis(value), testing::Contains(HasSubstr(words)));
  }
  EXPECT_THAT(diagnosis({5, 2, 3}), IsEmpty());
  EXPECT_THAT(audit(stay_or_go(4), kHalf, {.policy = Policy::deterministic({2, 1})}).diagnosis,
              ElementsAre(HasSubstr("counted from 1")));
  const Model two_actions = ModelBuilder(1).add(0, {0, {{0, 1}}}).add(0, {1, {{0, 1}}}).build();
  EXPECT_THAT(audit(two_actions, kHalf, {.policy = Policy::deterministic({0})}).diagnosis,
              testing::Not(testing::Contains(HasSubstr("counted from"))));
  EXPECT_THAT(audit(stay_or_go(4), kHalf, {.value = Exact{2, 8}}).diagnosis,
              ElementsAre(HasSubstr("taken for costs")));
}

TEST(AuditAnswer, BoundsFromDoublesEncloseTheExactLoss) {
  const ModelFamily family{.most_states = 5, .any_rewards = true};
  for (std::size_t index = 0; index < 60; ++index) {
    const Model model = auditing::generate_case(family, 7, index).model;
    const Problem problem{index % 3 == 0 ? std::nullopt : std::optional(Rational(19, 20)),
                          index % 4 == 0};
    const Policy policy = Policy::deterministic(std::vector<Index>(model.states()));
    const Exact best = solve_exact(model, problem).value;
    const Exact own = solve_exact(model, {problem.discount, problem.minimize, policy}).value;
    Rational loss = 0;
    for (Index s = 0; s < model.states(); ++s)
      loss = std::max<Rational>(loss, abs(best[s] - own[s]));
    const Rational tolerance(1, 1000000);
    const Audit exact = audit(model, problem, {.policy = policy}, {tolerance, false});
    const Audit rough =
        audit(model, problem, {.policy = policy}, {tolerance, false, Arithmetic::binary64});
    EXPECT_EQ(exact.policy_loss->upper, loss) << index;
    EXPECT_EQ(exact.wrong_actions.empty(), loss == 0) << index;
    EXPECT_LE(rough.policy_loss->lower, loss) << index;
    EXPECT_GE(rough.policy_loss->upper, loss) << index;
    EXPECT_EQ(rough.passed(), loss <= tolerance) << index;
    EXPECT_THAT(rough.wrong_actions, testing::IsSubsetOf(exact.wrong_actions)) << index;
  }
}

}  // namespace
}  // namespace rmdp::audit_test
