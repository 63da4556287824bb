#include "rmdp/solve.hpp"

#include <gtest/gtest.h>

#include "instances/slow_models.hpp"
#include "rmdp/error.hpp"
#include "rmdp/io.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "tests/support/certified.hpp"
#include "tests/support/program.hpp"

namespace rmdp::test {
namespace {

/// State 0 earns 1 and leaves with probability p; state 1 earns 0 and returns with probability q.
Model two_state_chain(const Rational& p, const Rational& q) {
  return ModelBuilder(2)
      .add(0, {1, {{0, 1 - p}, {1, p}}})
      .add(1, {0, {{0, q}, {1, 1 - q}}})
      .build();
}

/// A walk that steps up with probability `up`, and ends in state 0 (gain 0) or the last (gain 1).
Model gamblers_ruin(Index last, const Rational& up) {
  ModelBuilder builder(last + 1);
  builder.add(0, {0, {{0, 1}}}).add(last, {1, {{last, 1}}});
  for (Index s = 1; s < last; ++s) {
    builder.add(s, {0, {{s, 1}}}).add(s, {0, {{s - 1, 1 - up}, {s + 1, up}}});
  }
  return builder.build().with_support(Support::nominal);
}

class EveryArithmetic : public testing::TestWithParam<Arithmetic> {
 protected:
  static Result expect_values(const Model& model, const Problem& problem,
                              const std::vector<Rational>& truth) {
    Result result = solve(model, problem, {.arithmetic = GetParam()});
    Rational scale = 1;
    for (Index s = 0; s < model.states(); ++s) {
      EXPECT_LE(abs(result.value[s] - truth[s]), result.error_bound) << "state " << s;
      scale = std::max(scale, abs(truth[s]));
    }
    EXPECT_LE(result.error_bound, scale * SolveOptions().tolerance);
    expect_certified(model, result);
    return result;
  }
};

TEST_P(EveryArithmetic, NatureMovesTheRadiusInItsOwnFavour) {
  const Model model = two_state_chain({1, 5}, {2, 5}).with_radius({1, 10});
  expect_values(model, {}, {{1, 2}, {1, 2}});
  expect_values(model, {.minimize = true}, {{5, 6}, {5, 6}});
}

TEST_P(EveryArithmetic, NatureRepliesToEachActionOfAMixture) {
  const Model model = ModelBuilder(2)
                          .add(0, {1, {{0, 1}}, {1, 2}})
                          .add(0, {0, {{0, 1}}})
                          .add(1, {0, {{0, 1}}})
                          .build();
  // State 0 earns 1/3 and leaves with probability 1/6, so it holds 6/7 of the time.
  const Policy mixture = Policy::randomised({{{0, {1, 3}}, {1, {2, 3}}}, {{0, 1}}});
  const Result result = expect_values(model, {.policy = mixture}, {{2, 7}, {2, 7}});
  EXPECT_EQ(result.policy, mixture);
  if (result.policy_loss_bound) {
    EXPECT_GE(*result.policy_loss_bound, Rational(2, 3) - Rational(2, 7));
  }
}

TEST_P(EveryArithmetic, NumbersOutsideTheRangeOfDoubles) {
  const Rational tiny = parse_number("1e-400");
  expect_values(two_state_chain(tiny, 3 * tiny), {}, {{3, 4}, {3, 4}});
  expect_values(two_state_chain(0, 0), {.discount = 1 - tiny}, {1 / tiny, 0});
  expect_values(ModelBuilder(1).add(0, {1 / tiny, {{0, 1}}}).build(), {}, {1 / tiny});
}

TEST_P(EveryArithmetic, ARadiusEqualToASumOfEntriesCutsTheLink) {
  // In doubles 0.1 + 0.2 > 0.3, and the remainder would lead from state 0 to gain 1.
  const Model model = ModelBuilder(3)
                          .add(0, {0, {{0, {7, 10}}, {1, {1, 10}}, {2, {2, 10}}}, {3, 10}})
                          .add(1, {1, {{1, 1}}})
                          .add(2, {1, {{2, 1}}})
                          .build();
  EXPECT_EQ(expect_values(model, {}, {0, 1, 1}).arithmetic, GetParam());
  const Model barely =
      model.with_support(Support::nominal).with_radius(parse_number("0.3") - parse_number("1e-25"));
  expect_values(barely, {}, {1, 1, 1});
}

TEST_P(EveryArithmetic, GainsThatDifferAlongAWalk) {
  constexpr Index kLast = 60;
  for (const Rational& up : {Rational(1, 2), Rational(3, 4), Rational(1, 4)}) {
    std::vector<Rational> truth = {0};
    Rational step = 1;
    for (Index s = 1; s <= kLast; ++s, step *= (1 - up) / up) truth.push_back(truth.back() + step);
    const Rational total = truth.back();
    for (Rational& gain : truth) gain /= total;
    expect_values(gamblers_ruin(kLast, up), {}, truth);
  }
}

TEST_P(EveryArithmetic, SlowModelsAreCertified) {
  for (const Model& model : {slow_queue(150), slow_grid(12), many_classes(150)}) {
    for (const Rational& radius : {Rational(0), Rational(1, 500)}) {
      const Result result = solve(model.with_radius(radius), {}, {.arithmetic = GetParam()});
      EXPECT_EQ(result.arithmetic, GetParam());
      expect_certified(model.with_radius(radius), result);
    }
  }
}

INSTANTIATE_TEST_SUITE_P(, EveryArithmetic,
                         testing::Values(Arithmetic::exact, Arithmetic::mpfr, Arithmetic::binary64),
                         [](const auto& test) { return to_string(test.param); });

TEST(Solve, DoublesSufficeWhereOnlyRareStepsAreLarge) {
  const Rational tiny = parse_number("1e-13");
  const DoubleResult alone = solve_double(two_state_chain(tiny, 2 * tiny));
  EXPECT_LE(alone.error_bound, 1e-9);
  EXPECT_LE(abs(Rational(alone.value[0]) - Rational(2, 3)), Rational(alone.error_bound));
}

TEST(Solve, DoublesAdmitWhenTheyFallShortAndSolveCarriesOn) {
  // Two cycles that rarely cross. Beside a bias of 1e12, doubles cannot hold the steps within them.
  const Rational tiny = parse_number("1e-13");
  const Model model = ModelBuilder(4)
                          .add(0, {Rational(1, 3), {{1, 1 - tiny}, {3, tiny}}})
                          .add(1, {Rational(5, 3), {{0, 1 - tiny}, {2, tiny}}})
                          .add(2, {Rational(1, 7), {{3, 1 - 2 * tiny}, {1, 2 * tiny}}})
                          .add(3, {Rational(-1, 7), {{2, 1 - 2 * tiny}, {0, 2 * tiny}}})
                          .build();
  const DoubleResult alone = solve_double(model);
  EXPECT_GT(alone.error_bound, 1e-9);
  EXPECT_LE(abs(Rational(alone.value[0]) - Rational(2, 3)), Rational(alone.error_bound));
  const Result result = solve(model, {}, {.arithmetic = Arithmetic::binary64});
  EXPECT_EQ(result.arithmetic, Arithmetic::mpfr);
  EXPECT_EQ(result.notices.size(), 1);
}

TEST(Solve, ProvesAsManyDigitsAsAsked) {
  const Result result =
      solve(two_state_chain({1, 7}, {2, 7}), {}, {.arithmetic = Arithmetic::mpfr, .digits = 3000});
  EXPECT_LE(abs(result.value[0] - Rational(2, 3)), result.error_bound);
  EXPECT_LE(result.error_bound * power_of_ten(3000), 1);
}

TEST(Solve, RefusesWhatItCannotDo) {
  const Model model = two_state_chain(0, 0);
  EXPECT_THROW(solve(model, {.discount = Rational(1001, 1000)}), InputError);
  EXPECT_THROW(solve(model, {.policy = Policy::deterministic({0})}), InputError);
  EXPECT_THROW(solve(model, {.policy = Policy::deterministic({0, 1})}), InputError);
}

TEST(SolveCommand, ReportsFractionsAndRefusesBadFlags) {
  const std::string model = to_json(two_state_chain({1, 5}, {2, 5}));
  const auto run = run_rmdp({"solve", "-", "--digits", "20"}, model);
  EXPECT_NE(run.out.find("0.66666666666666666667  2/3"), std::string::npos) << run.out;
  for (const auto& [flag, value] : std::map<std::string, std::string>{{"--discount", "1.001"},
                                                                      {"--arith", "float"},
                                                                      {"--digits", "-1"},
                                                                      {"--tolerance", "0"}}) {
    const auto refused = run_rmdp({"solve", "-", flag, value}, model);
    EXPECT_EQ(refused.status, 2) << flag;
    EXPECT_NE(refused.err.find(flag.substr(2)), std::string::npos) << refused.err;
  }
}

}  // namespace
}  // namespace rmdp::test
