// The floating-point methods that use a model's structure, held to exact solves and to the checker.
#include <gtest/gtest.h>

#include <numeric>

#include "instances/slow_models.hpp"
#include "instances/structured.hpp"
#include "properties/paper/handful.hpp"
#include "rmdp/bellman/operators.hpp"
#include "rmdp/certify/gain_bounds.hpp"
#include "rmdp/graph/settled.hpp"
#include "rmdp/linear/chain_matrix.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/random/stream.hpp"
#include "rmdp/solve/printer.hpp"
#include "tests/support/certified.hpp"

namespace rmdp::test::structured_solve {
namespace {

const SolveOptions kDoubles{.arithmetic = Arithmetic::binary64};

Model robust(const Model& model) { return model.with_radius(Rational(1, 50)); }

bool is_a_sum(const Model& model, const Problem& problem) {
  return gain_is_a_sum(PosedModel(model, problem));
}

void expect_near_exact(const Model& model, const Result& result) {
  const Result exact = solve_exact(model, result.problem);
  EXPECT_LE(sup_norm(difference(result.value, exact.value)), result.error_bound);
}

/// A walk between two absorbing ends, with a third that a bold step risks, and a way to wait.
Model three_ends(Index states, const Rational& low, const Rational& high) {
  ModelBuilder builder(states);
  builder.add(0, {low, {{0, 1}}}).add(1, {0, {{1, 1}}});
  for (Index s = 2; s + 1 < states; ++s) {
    builder.add(s, {0, {{s == 2 ? 0 : s - 1, Rational(1, 2)}, {s + 1, Rational(1, 2)}}});
    builder.add(s, {0, {{1, Rational(1, 20)}, {s + 1, Rational(19, 20)}}});
    if (s % 7 == 0) builder.add(s, {0, {{s, 1}}});
  }
  return builder.add(states - 1, {high, {{states - 1, 1}}}).build().with_support(Support::nominal);
}

TEST(StructuredSolve, EveryFamilyIsSolvedInDoubles) {
  using namespace instances;
  for (const Model& family :
       {grid(25), lake(25), queue(700), tandem(9), forest(300), seasons(12), ruin(700)}) {
    for (const Problem& problem : {Problem{}, Problem{.discount = Rational(999, 1000)}}) {
      SCOPED_TRACE(family.states());
      const Result result = solve(robust(family), problem, kDoubles);
      EXPECT_EQ(result.arithmetic, Arithmetic::binary64);
      EXPECT_LE(result.error_bound * 1'000'000'000, std::max<Rational>(1, sup_norm(result.value)));
      expect_certified(robust(family), result);
    }
  }
}

TEST(StructuredSolve, AHugeBiasOfSmallStepsNeedsNoMpfr) {
  const Model model = robust(instances::queue(3000));
  const Result result =
      solve(model, {}, {.arithmetic = Arithmetic::binary64, .tolerance = parse_number("1e-10")});
  EXPECT_EQ(result.arithmetic, Arithmetic::binary64);
  EXPECT_GT(sweep_error(3, to_double(result.span) / 2), 1e-10);
  expect_certified(model, result);
}

TEST(StructuredSolve, ChancesTooSmallToMatterDoNotSpoilTheBound) {
  const Model model = robust(instances::ruin(10'000));
  for (const bool minimize : {false, true}) {
    EXPECT_LE(solve_double(model, {.minimize = minimize}).error_bound, 1e-9);
  }
}

TEST(StructuredSolve, AskingForMoreNeverGivesAWiderBound) {
  for (const Model& model : {robust(instances::ruin(300)), many_classes(400)}) {
    EXPECT_LE(solve_double(model, {}, 1e-100).error_bound, 1e-9);
  }
}

TEST(StructuredSolve, MpfrCarriesOnFromDoubles) {
  const Model model = robust(instances::ruin(90));
  for (const bool minimize : {false, true}) {
    for (const char* tolerance : {"1e-17", "1e-60"}) {
      const Result result = solve(model, {.minimize = minimize, .reach = std::vector<Index>{89}},
                                  {Arithmetic::binary64, std::nullopt, parse_number(tolerance)});
      EXPECT_EQ(result.arithmetic, Arithmetic::mpfr);
      EXPECT_LE(result.error_bound, parse_number(tolerance));
      expect_near_exact(model, result);
    }
  }
}

// Past 384 bits, an MPFR number no longer holds its digits in place.
TEST(StructuredSolve, MpfrBoundsAChanceToHundredsOfDigits) {
  const Model model = robust(instances::ruin(30));
  const Result result = solve(model, {.reach = std::vector<Index>{29}}, {Arithmetic::mpfr, 300});
  EXPECT_EQ(result.arithmetic, Arithmetic::mpfr);
  EXPECT_LE(result.error_bound * power_of_ten(300), 1);
  expect_near_exact(model, result);
}

TEST(GainAsSum, AgreesWithTheExactGain) {
  const Rational third(1, 3);
  for (const auto& [low, high] : {std::pair(-third, third), {third, 7}, {-5, -third}}) {
    const Model model = robust(three_ends(80, low, high));
    for (const Problem& problem : {Problem{}, Problem{.minimize = true},
                                   Problem{.policy = properties::uniform_policy(model)},
                                   Problem{.until = {40, 79}}, Problem{.nature_helps = true}}) {
      ASSERT_TRUE(is_a_sum(model, problem));
      const Result result = solve(model, problem, kDoubles);
      EXPECT_EQ(result.arithmetic, Arithmetic::binary64);
      expect_near_exact(model, result);
      expect_certified(model, result);
    }
  }
}

TEST(GainAsSum, HasTheBiasOfTheExactSolve) {
  // Both actions arrive for certain. One takes fewer moves, but it stays put for longer.
  ModelBuilder tied(70);
  tied.add(0, {1, {{0, 1}}}).add(1, {0, {{0, 1}}});
  tied.add(2, {0, {{0, Rational(1, 10)}, {2, Rational(9, 10)}}}).add(2, {0, {{1, 1}}});
  for (Index s = 3; s < 70; ++s) tied.add(s, {0, {{s, 1}}});
  for (const Model& model : {robust(instances::ruin(70)), tied.build()}) {
    const Result result = solve(model, {}, kDoubles);
    EXPECT_LT(sup_norm(difference(result.bias, solve_exact(model).bias)), Rational(1, 1'000'000));
  }
}

TEST(GainAsSum, HasThatBiasAlsoIfItMissesTheTolerance) {
  const Model model = robust(instances::ruin(70));
  const DoubleResult result = solve_double(model, {}, 1e-100);
  ASSERT_GT(result.error_bound, 1e-100);
  EXPECT_LT(sup_norm(difference(convert_all<Rational>(result.bias), solve_exact(model).bias)),
            Rational(1, 1'000'000));
}

// All states absorb, and state 0 alone pays, 1 a step. Then state 1 gets these rows instead.
TEST(GainAsSum, IsNotTakenForAModelThatPaysInAnyOtherWay) {
  const Rational half(1, 2);
  const std::vector<std::pair<std::vector<Row>, Rational>> rows_and_gains = {
      {{{2, {{1, 1}}}, {3, {{1, 1}}}}, 3},
      {{{0, {{1, 1}}}, {3, {{1, 1}}}}, 3},
      {{{half, {{1, 1}}}, {half, {{0, 1}}}}, 1},
      {{{3, {{1, half}, {2, half}}}}, 0},
      {{{3, {{2, 1}}}}, 0},
      {{{0, {{1, 1, 3}}}}, 3}};
  for (const auto& [rows, gain] : rows_and_gains) {
    ModelBuilder builder(70);
    for (const Row& row : rows) builder.add(1, row);
    builder.add(0, {1, {{0, 1}}});
    for (Index s = 2; s < 70; ++s) builder.add(s, {0, {{s, 1}}});
    const Model model = builder.build().with_support(Support::nominal);
    const Result result = solve(model, {}, kDoubles);
    EXPECT_LE(abs(result.value[1] - gain), result.error_bound);
    expect_certified(model, result);
  }
}

// Nature halves the chance of the paying transition.
TEST(GainAsSum, IsNotTakenForAModelThatPaysOnTransitions) {
  const Row toss = {0, {{1, Rational(1, 2), 8}, {2, Rational(1, 2)}}, Rational(1, 4)};
  ModelBuilder builder(70);
  builder.add(0, {1, {{0, 1}}}).add(1, toss).add(2, toss);
  for (Index s = 3; s < 70; ++s) builder.add(s, {0, {{s, 1}}});
  const Model model = builder.build().with_support(Support::nominal);
  const DoubleResult found = solve_double(model);
  EXPECT_NEAR(found.value[1], 2, found.error_bound);
  EXPECT_LE(found.error_bound, 2e-9);
}

TEST(GainAsSum, NeedsAllPayToComeFromAbsorbingStates) {
  EXPECT_FALSE(is_a_sum(instances::grid(10), {}));
  EXPECT_FALSE(is_a_sum(robust(instances::ruin(70)).with_support(Support::full), {}));
  EXPECT_FALSE(is_a_sum(instances::ruin(70), {.discount = Rational(1, 2)}));
}

// Near the top, the gain is 1 to within rounding, so the action that pays looks as good as the one
// that climbs. Pay on the way does not count, which leaves the gambler's ruin.
TEST(StructuredSolve, DoublesAloneBoundGainsThatTheyCannotTellFromTheBest) {
  constexpr Index kTop = 39;
  const Rational half(1, 2);
  ModelBuilder builder(kTop + 1);
  builder.add(0, {0, {{0, 1}}}).add(kTop, {1, {{kTop, 1}}});
  for (Index s = 1; s < kTop; ++s) {
    builder.add(s, {0, {{s - 1, Rational(1, 10)}, {s + 1, Rational(9, 10)}}});
    builder.add(s, {5, {{s - 1, half}, {s + 1, half}}});
  }
  const DoubleResult found = solve_double(builder.build());
  EXPECT_LT(found.error_bound, 1e-4);
  for (Index s = 0; s <= kTop; ++s) {
    const double gain = (1 - std::pow(9.0, -1.0 * s)) / (1 - std::pow(9.0, -1.0 * kTop));
    EXPECT_NEAR(found.value[s], gain, found.error_bound) << s;
  }
}

// States 2 and 3 both have the gain 1/2. Only that of 3 is rounded, and its bias is the lower.
TEST(StructuredSolve, DoublesAloneBoundAGainWhereNatureChoosesBetweenEqualOnes) {
  const Rational half(1, 2);
  const Model model = ModelBuilder(5)
                          .add(0, {0, {{0, 1}}})
                          .add(1, {1, {{1, 1}}})
                          .add(2, {half, {{2, 1}}})
                          .add(3, {-5, {{0, half}, {1, half}}})
                          .add(4, {0, {{2, 0, 0, Bounds{0, 1}}, {3, 0, 0, Bounds{0, 1}}}})
                          .build();
  const DoubleResult found = solve_double(model);
  EXPECT_LE(found.error_bound, 1e-9);
  EXPECT_NEAR(found.value[4], 0.5, found.error_bound);
}

TEST(Enclose, CoversTheRoundingOfAHighVector) {
  const Model model = instances::queue(40).with_radius(Rational(1, 3));
  const Mdp<Rational> exact = lower<Rational>(model);
  RandomStream stream(1, 0);
  for (const Rational& leak : {Rational(0), Rational(1, 3), Rational(1, 1'000'000'000)}) {
    for (const double step : {1e-9, 1.0, 1e6}) {
      std::vector<double> v(model.states());
      for (double& x : v) x = 1e7 + step * static_cast<double>(stream.below(1000)) / 7;
      const Objective asked({.discount = leak > 0 ? std::optional(1 - leak) : std::nullopt});
      const auto found = enclose_by_residual(lower<double>(model), asked, v).value();
      const std::vector<Rational> at = convert_all<Rational>(v);
      const std::vector<Rational> residual = difference(bellman<Rational>(exact, at, 1 - leak), at);
      EXPECT_LE(found.low, least(residual));
      EXPECT_GE(found.high, greatest(residual));
    }
  }
}

TEST(Krylov, SolvesASystemWithTwoAnchors) {
  // Two rings, each a walk that drifts. A ring's stationary law is uniform, so its gain is the
  // mean.
  constexpr Index kRing = 200;
  SparseRows<double> rows;
  std::vector<Index> anchors;
  std::vector<double> x;
  for (const Index base : {Index{0}, kRing}) {
    for (Index i = 0; i < kRing; ++i) {
      rows.add(base + (i + 1) % kRing, 0.7);
      rows.add(base + (i + kRing - 1) % kRing, 0.3);
      rows.end_row();
      anchors.push_back(base);
      x.push_back(base + i);
    }
  }
  std::vector<Index> states(anchors.size());
  std::iota(states.begin(), states.end(), 0);
  LinearHint hint{.too_dense = true};
  x = LinearSystem<double>(system_matrix(rows, 0.0, states, anchors), {0, kRing}, hint)
          .solve(x)
          .value();
  EXPECT_NEAR(x[0], (kRing - 1) / 2.0, 1e-6);
  EXPECT_NEAR(x[kRing], kRing + (kRing - 1) / 2.0, 1e-6);
}

TEST(Printer, BoundsItsErrorClosely) {
  RandomStream stream(2, 0);
  const auto draw = [&](long scale) {
    const Rational x(static_cast<long>(stream.below(2001)) - 1000, 1 + stream.below(999));
    return scale < 0 ? x / power_of_ten(-scale) : x * power_of_ten(scale);
  };
  for (int trial = 0; trial < 2000; ++trial) {
    const bool relative = trial % 2 == 0;
    const long scale = static_cast<long>(stream.below(30)) - 20;
    const Rational lower = draw(scale);
    const Rational upper = lower + abs(draw(scale - static_cast<long>(stream.below(9))));
    Printer printer(5, relative);
    const Rational value = printer.between(lower, upper);
    ASSERT_EQ(value, relative ? round_to_digits(value, 6) : round_to_places(value, 5));
    ASSERT_TRUE(!relative || value != 0 || (lower == 0 && upper == 0));
    const Rational size = relative && value != 0 ? abs(value) : 1;
    const Rational error = std::max<Rational>(upper - value, value - lower) / size;
    ASSERT_GE(printer.error(), error);
    ASSERT_LE(printer.error(), error + Rational(1, 100'000'000));
    ASSERT_LE(error, (upper - lower) / size + Rational(1, 10'000));
  }
}

TEST(Printer, KeepsWithinTheRange) {
  Printer printer(3, false, Printer::Range(Rational(-1, 3), Rational(2, 3)));
  EXPECT_EQ(printer.between(Rational(1, 2), 9), Rational(666, 1000));
  EXPECT_EQ(printer.between(-2, 0), Rational(-333, 1000));
  EXPECT_EQ(printer.error(), Rational(8334, 1000));
}

TEST(Printer, DoesNotRoundOutOfTheRange) {
  const Rational top(2, 3);
  Printer printer(3, false, Printer::Range(0, top));
  EXPECT_EQ(printer.between(top - Rational(1, 100'000), top), Rational(666, 1000));
}

TEST(LinearSystem, EndsInMpfrWhereTheSolutionIsZero) {
  constexpr Index kRing = 120;
  SparseRows<Real> rows;
  std::vector<Real> guess;
  for (Index i = 0; i < kRing; ++i) {
    rows.add((i + 1) % kRing, Real(Rational(1, 3)));
    rows.add((i + 7) % kRing, Real(Rational(2, 3)));
    rows.end_row();
    guess.emplace_back(Rational(1, i + 1));
  }
  std::vector<Index> states(kRing);
  std::iota(states.begin(), states.end(), 0);
  LinearHint hint;
  LinearSystem<Real> system(system_matrix(rows, Real(0), states, std::vector<Index>(kRing)), {0},
                            hint);
  EXPECT_TRUE(is_zero(sup_norm(system.solve(std::vector<Real>(kRing), guess).value())));
}

TEST(TimeLimit, PrintsNoGainOutsideTheRewards) {
  // The gain is the greatest reward, so every interval around it passes the range.
  ModelBuilder builder(100);
  for (Index s = 0; s < 100; ++s) {
    const Rational reward = s == 99 ? Rational(7, 10) : Rational(s % 3, 10);
    builder.add(s, {reward, {{s, Rational(9, 10)}, {std::min<Index>(s + 1, 99), Rational(1, 10)}}});
  }
  const Model model = builder.build();
  for (const double limit : {0.0, 1e-4, 1e-3, 1e3}) {
    const Result result = solve(model, {}, {.arithmetic = Arithmetic::mpfr, .time_limit = limit});
    EXPECT_LE(greatest(result.value), Rational(7, 10));
    EXPECT_GE(least(result.value), 0);
    expect_certified(model, result);
  }
}

}  // namespace
}  // namespace rmdp::test::structured_solve
