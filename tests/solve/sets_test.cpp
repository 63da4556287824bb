// KL, χ² and contamination sets, on closed forms and at the radii where a successor can be removed.
#include <gmock/gmock.h>

#include <numbers>

#include "rmdp/ambiguity/curved.hpp"
#include "rmdp/ambiguity/removable.hpp"
#include "rmdp/details.hpp"
#include "rmdp/error.hpp"
#include "rmdp/io.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/structure.hpp"
#include "tests/support/closed_forms.hpp"
#include "tests/support/program.hpp"

namespace rmdp::test::sets {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;
using States = std::vector<Index>;

const Rational kHalf(1, 2);
/// log 2, cut after 40 places.
const Rational kBelowLogTwo = parse_number("0.6931471805599453094172321214581765680755");

/// State 1 wins by moving to state 0, with this chance. Else it moves to state 2, or stays if it
/// retries.
Model bet(SetKind kind, const Rational& radius, const Rational& chance, bool retries = false) {
  return ModelBuilder(3, kind)
      .add(0, {0, {{0, 1}}})
      .add(1, {1, {{0, chance}, {retries ? 1U : 2U, 1 - chance}}, radius})
      .add(2, {0, {{2, 1}}})
      .build();
}

/// Both inexact arithmetics have this value in state 1, to its last place if it is a decimal.
void expect_value(const Model& model, const Problem& problem, const Rational& truth,
                  const Rational& doubt = 0) {
  for (const Arithmetic arithmetic : {Arithmetic::binary64, Arithmetic::mpfr}) {
    const Result result = solve(model, problem, {arithmetic});
    EXPECT_TRUE(result.complete);
    EXPECT_TRUE(result.infinite.empty() || result.infinite[1] == 0);
    EXPECT_LE(abs(result.value[1] - truth),
              result.error_bound * (problem.relative ? abs(result.value[1]) : 1) + doubt);
    expect_certified(model, result);
  }
}

TEST(ProvedExp, IsWithinItsRoundingsOfMpfr) {
  const Precision precision(200);
  double worst = 0;
  const auto compare = [&](double t) {
    const auto [left, change] = proved_decay(t);
    Real exact(-t);
    mpfr_expm1(exact.get(), exact.get(), MPFR_RNDN);
    worst = std::max(worst, to_double(abs(Real(change) / exact - 1)));
    exact = Real(-t);
    mpfr_exp(exact.get(), exact.get(), MPFR_RNDN);
    worst = std::max(worst, to_double(abs(Real(left) / exact - 1)));
  };
  for (double t = 1e-300; t < 700; t *= 1.02) compare(t);
  // The series is used at its widest halfway between two multiples of log 2.
  for (int n = 0; n < 1009; ++n) {
    for (const double nudge : {-1e-13, 0.0, 1e-13}) compare((n + 0.5) * std::numbers::ln2 + nudge);
  }
  EXPECT_LE(worst, 8 * 0x1p-53);
  EXPECT_EQ(proved_decay(0), std::pair(1.0, 0.0));
}

TEST(Sets, GiveTheClosedFormsForTwoSuccessors) {
  const Problem win{.reach = States{0}};
  // Under χ² the chance moves by the root of σ q (1 − q).
  expect_value(bet(SetKind::chi2, Rational(1, 4), Rational(4, 5)), win, Rational(3, 5));
  expect_value(bet(SetKind::chi2, Rational(1, 4), Rational(1, 5)),
               {.reach = States{0}, .nature_helps = true}, Rational(2, 5));
  expect_value(bet(SetKind::chi2, parse_number("4e-12"), kHalf), win, kHalf - parse_number("1e-6"));
  // (1/4) log(1/2) + (3/4) log(3/2), to 40 places.
  const Rational divergence = parse_number("0.1308120359411369591292018062337177104101");
  expect_value(bet(SetKind::kl, divergence, kHalf), win, Rational(1, 4), parse_number("1e-39"));
  expect_value(bet(SetKind::kl, divergence, kHalf, true), {.minimize = true, .arrive = States{0}},
               4, parse_number("1e-38"));
  const Model mixed = bet(SetKind::contamination, Rational(1, 10), kHalf);
  expect_values(mixed, win, {1, Rational(9, 20), 0});
  expect_values(mixed.with_support(Support::nominal),
                {.nature_helps = true, .horizon = 1, .occupy = States{1}}, {0, 0, 0});
  expect_values(mixed, {.nature_helps = true, .horizon = 1, .occupy = States{1}},
                {0, Rational(1, 10), 0});
}

TEST(Sets, DecideARadiusAHairFromRemovingASuccessor) {
  const Rational hair = parse_number("1e-40");
  const auto chance = [](SetKind kind, const Rational& radius) {
    const Model model = bet(kind, radius, kHalf, true).with_support(Support::nominal);
    const Result result = solve(model, {.reach = States{0}});
    EXPECT_EQ(result.error_bound, 0);
    expect_certified(model, result);
    return result.value[1];
  };
  EXPECT_EQ(chance(SetKind::kl, kBelowLogTwo), 1);
  EXPECT_EQ(chance(SetKind::kl, kBelowLogTwo + hair), 0);
  EXPECT_EQ(chance(SetKind::chi2, 1 - hair), 1);
  EXPECT_EQ(chance(SetKind::chi2, 1), 0);
  EXPECT_EQ(chance(SetKind::contamination, 1 - hair), 1);
  EXPECT_EQ(chance(SetKind::contamination, 1), 0);
  // With the radius (1 − 2p)², the chance of leaving is p, however small.
  const Rational tiny = parse_number("1e-25");
  expect_value(bet(SetKind::chi2, (1 - 2 * tiny) * (1 - 2 * tiny), kHalf, true),
               {.minimize = true, .arrive = States{0}}, 1 / tiny);
}

TEST(Sets, MeetTheirToleranceWhereRemovingASuccessorTakesTheWholeRadius) {
  const Rational quarter(1, 4);
  const auto model = [&](SetKind kind, const Rational& radius, const Rational& paid, Index next) {
    return ModelBuilder(4, kind)
        .add(0, {paid, {{0, 1}}})
        .add(1, {0, {{0, quarter}, {1, quarter}, {2, quarter}, {3, quarter}}, radius})
        .add(2, {1, {{next, 1}}})
        .add(3, {0, {{next, 1}}})
        .build();
  };
  // Nature can just keep out of state 0, and then has no choice. State 2 gets a fifth of the time.
  expect_value(model(SetKind::chi2, Rational(1, 3), 10, 1), {}, Rational(1, 5));
  // It can all but gather the mass on one state, and easily on states 1 and 2.
  expect_value(model(SetKind::kl, parse_number("1.3862943611198906188"), 0, 0),
               {.discount = 1, .nature_helps = true}, 1);
  // What is left after state 2 is the radius 1e-10, under which the chance 1/2 falls by 5e-6.
  const Model hair =
      ModelBuilder(4, SetKind::chi2)
          .add(0, {0, {{0, 1}}})
          .add(1, {0, {{0, quarter}, {2, kHalf}, {3, quarter}}, 1 + parse_number("2e-10")})
          .add(2, {0, {{2, 1}}})
          .add(3, {1, {{0, 1}}})
          .build();
  expect_value(hair, {.minimize = true, .nature_helps = true, .arrive = States{0}},
               kHalf - parse_number("5e-6"));
}

TEST(Sets, DecideWhetherAModelIsUnichainAtThatRadius) {
  const auto verdict = [](SetKind kind, const Rational& radius) {
    const Model model = ModelBuilder(2, kind)
                            .add(0, {0, {{0, 1}}})
                            .add(1, {1, {{0, kHalf}, {1, kHalf}}, radius})
                            .build();
    return test_unichain(model).verdict;
  };
  EXPECT_EQ(verdict(SetKind::kl, kBelowLogTwo), Unichain::Verdict::holds);
  EXPECT_EQ(verdict(SetKind::kl, kBelowLogTwo + parse_number("1e-40")),
            Unichain::Verdict::violated);
  EXPECT_EQ(verdict(SetKind::chi2, Rational(99, 100)), Unichain::Verdict::holds);
  EXPECT_EQ(verdict(SetKind::chi2, 1), Unichain::Verdict::violated);
  EXPECT_FALSE(can_remove(SetKind::kl, parse_number("1e9"), 1));
}

TEST(Sets, LetNatureRemoveAnInfiniteSuccessorAndStillWeighTheOthers) {
  // Without state 3, half the mass is left, and the radius 3/2 becomes 1/4.
  const Rational quarter(1, 4);
  const Model model = ModelBuilder(4, SetKind::chi2)
                          .add(0, {0, {{0, 1}}})
                          .add(1, {0, {{0, quarter}, {2, quarter}, {3, kHalf}}, Rational(3, 2)})
                          .add(2, {8, {{0, 1}}})
                          .add(3, {1, {{3, 1}}})
                          .build();
  const DoubleResult result = solve_double(model, {.discount = 1});
  EXPECT_LE(result.error_bound, 1e-9);
  EXPECT_LE(std::abs(result.value[1] - 2), result.error_bound);
  EXPECT_EQ(result.value[3], INFINITY);
  expect_certified(model, solve(model, {.discount = 1}));
}

TEST(Sets, SolveADiscountedSumWithAnActionThatOnlyStays) {
  const Model model = ModelBuilder(2, SetKind::kl)
                          .add(0, {1, {{0, 1}}})
                          .add(0, {0, {{1, 1}}})
                          .add(1, {1, {{1, 1}}})
                          .add(1, {0, {{0, kHalf}, {1, kHalf}}, Rational(1, 10)})
                          .build();
  const DoubleResult result =
      solve_double(model, {.discount = Rational(999, 1000), .relative = true});
  EXPECT_LE(result.error_bound, 1e-9);
  EXPECT_NEAR(result.value[1], 1000, 1e-6);
}

TEST(Sets, LetNoRemovedSuccessorBlurAQValueOrAChanceOfZero) {
  const Model model = ModelBuilder(3, SetKind::kl)
                          .add(0, {1, {{1, kHalf}, {2, kHalf}}, 1})
                          .add(1, {1, {{1, 1}}})
                          .add(2, {parse_number("1e12"), {{1, 1}}})
                          .build();
  const Details found = details(model, solve(model, {.discount = Rational(9, 10)}));
  EXPECT_LT(abs(found.q[0][0].value - 10), Rational(1, 100'000));

  const Model rare = bet(SetKind::kl, parse_number("1e-12"), parse_number("1e-15"));
  EXPECT_EQ(solve_double(rare, {.reach = States{0}, .relative = true, .horizon = 2}).error_bound,
            0);
}

TEST(Sets, TakeAnotherKindWithAnotherRadiusWhateverTheFileHas) {
  const Scratch folder;
  const std::string file = folder.write("m.json", to_json(bet(SetKind::kl, 3, kHalf)));
  const auto run =
      run_rmdp({"solve", file, "--reach", "0", "--set", "tv", "--radius", "0.1", "--json"});
  EXPECT_THAT(run.out, HasSubstr(R"("2/5")")) << run.err;
  const std::string result = folder.write("r.json", run.out);
  EXPECT_EQ(run_verify({file, result}).status, 0);
  EXPECT_EQ(run_rmdp({"theorem", file, result}).status, 0);
  EXPECT_EQ(run_rmdp({"solve", file, "--reach", "0", "--set", "tv"}).status, 2);
}

// States 3 to 20 cost nothing and lead back to 1 whatever nature does, so they tie with it. Then
// v1 = v2 / 2 and v2 = 10^6 + 3/13 v2 + 10/13 v1.
TEST(Sets, BoundACostBehindALongWalkAmongTiedStates) {
  const Model model = read_model(source_dir() / "tests/data/free-walk.json");
  const DoubleResult result =
      solve_double(model, {.minimize = true, .nature_helps = true, .arrive = States{0}});
  EXPECT_LE(result.error_bound, 1e-9 * 2.6e6);
  for (Index s = 1; s <= 20; ++s)
    EXPECT_NEAR(result.value[s], s == 2 ? 2.6e6 : 1.3e6, result.error_bound) << s;
}

TEST(Sets, HaveNoExactSolveAndLeaveATieUndecided) {
  const Model model = ModelBuilder(2, SetKind::chi2)
                          .add(0, {0, {{0, 1}}})
                          .add(1, {0, {{0, Rational(4, 5)}, {1, Rational(1, 5)}}, Rational(1, 4)})
                          .label("init", {1})
                          .build();
  Problem problem{.reach = States{0}, .horizon = 1};
  EXPECT_THAT([&] { solve_exact(model, problem); },
              ThrowsMessage<InputError>(HasSubstr("irrational")));
  problem.threshold = Threshold{Threshold::Relation::at_least, Rational(3, 5)};
  EXPECT_EQ(solve(model, problem).verdict, Threshold::Verdict::undecided);
  problem.threshold->bound -= parse_number("1e-100");
  EXPECT_EQ(solve(model, problem).verdict, Threshold::Verdict::holds);
}

}  // namespace
}  // namespace rmdp::test::sets
