// The last word on a bound for a sum. The solver's own proposals are nearly always true, so they
// cannot show that it refuses a false one. Here it gets vectors of every kind.
#include <gtest/gtest.h>

#include "rmdp/bellman/operators.hpp"
#include "rmdp/certify/proof.hpp"
#include "tests/support/tied_model.hpp"

namespace rmdp::test::sum_proof {
namespace {

using Vector = std::vector<Rational>;

constexpr Index kStates = 3;

/// The rule of Proof::holds, in one state.
bool obeys_rule(const Mdp<Rational>& mdp, const Rational& leak, Side side, const Vector& y,
                Index state, Index chosen) {
  const Vector rows = row_values<Rational>(mdp, y, 1 - leak);
  for (Index option = 0; option < mdp.options(state); ++option) {
    if (side == Side::lower && option != chosen) continue;
    const Rational drift = rows[mdp.first_row[state] + option] - y[state];
    if (toward(side, drift) > 0 || (drift == 0 && toward(side, y[state]) < 0)) return false;
  }
  return true;
}

/// The rows of one state, and none of the others.
template <class T>
Mdp<T> only_state(const PosedModel& posed, Index state) {
  Mdp<T> mdp = lower<T>(posed, state, state + 1);
  mdp.first_row.insert(mdp.first_row.begin(), state, 0);
  return mdp;
}

Proof<double>::ExactRows exact_rows(const PosedModel& posed) {
  return [&](Index s) { return lower<Rational>(posed, s, s + 1); };
}

TEST(SumProof, AcceptsJustTheVectorsThatObeyItsRule) {
  int accepted = 0;
  int refused = 0;
  for (std::uint64_t seed = 0; seed < 80; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = tied_model(seed);
    const Problem problem{.discount = 1, .nature_helps = seed % 2 == 0};
    const PosedModel posed(model, problem);
    const Mdp<Rational> exact = lower<Rational>(model, problem);
    const Mdp<double> mdp = lower<double>(model, problem);
    const Rational leak(seed % 5 == 0 ? 1 : 0, 2);
    const auto [gains, losses] = posed.signs();
    const std::vector<Index> options = {0, 1, 0};
    for (int code = 0; code < 2 * 27; ++code) {
      const Vector y = {code % 3 - 1, code / 3 % 3 - 1, code / 9 % 3 - 1};
      const Side side = code < 27 ? Side::lower : Side::upper;
      bool everywhere = true;
      for (Index s = 0; s < kStates; ++s) {
        const bool obeys = obeys_rule(exact, leak, side, y, s, options[s]);
        ASSERT_EQ(Proof(only_state<Rational>(posed, s), leak).holds(side, {.bias = y}, options),
                  obeys)
            << code << " in state " << s;
        everywhere = everywhere && obeys;
      }
      const auto cap = (side == Side::lower ? losses : gains) ? std::nullopt : std::optional(0.0);
      ASSERT_EQ(Proof(mdp, leak, exact_rows(posed))
                    .holds(side, {.bias = convert_all<double>(y)}, options, cap),
                everywhere)
          << code;
      ++(everywhere ? accepted : refused);
    }
  }
  EXPECT_GT(accepted, 100);
  EXPECT_GT(refused, 100);
}

// State 0 draws between actions into gains of 1 and −1, so its own gain is 2w − 1. Unweighted, the
// two actions would always give 0.
TEST(SumProof, WeighsTheGainsThatAMixedPolicysActionsLeadTo) {
  const Model model = ModelBuilder(3)
                          .add(0, {0, {{1, 1}}})
                          .add(0, {0, {{2, 1}}})
                          .add(1, {1, {{1, 1}}})
                          .add(2, {-1, {{2, 1}}})
                          .build();
  const std::vector<Index> options(kStates);
  for (const Rational& weight : {Rational(1, 10), Rational(1, 3), Rational(3, 4)}) {
    const Problem problem{
        .discount = 1,
        .policy = Policy::randomised({{{0, weight}, {1, 1 - weight}}, {{0, 1}}, {{0, 1}}})};
    const PosedModel posed(model, problem);
    for (int sevenths = -7; sevenths <= 7; ++sevenths) {
      const Rational claimed(sevenths, 7);
      for (const Side side : {Side::lower, Side::upper}) {
        const Potential<Rational> bound{{claimed, 1, -1}, Vector(kStates)};
        EXPECT_EQ(Proof(only_state<Rational>(posed, 0), 0).holds(side, bound, options),
                  toward<Rational>(side, claimed - (2 * weight - 1)) > 0)
            << weight << ' ' << claimed << ' ' << static_cast<int>(side);
      }
    }
  }
}

// The truth is 1/3, and a bound one rounding to the wrong side of it must not be proved.
TEST(SumProof, TellsTheTwoDoublesAroundTheTruthApart) {
  const Model model = ModelBuilder(3)
                          .add(0, {0, {{0, 1}}})
                          .add(1, {0, {{0, {2, 3}}, {2, {1, 3}}}})
                          .add(2, {0, {{2, 1}}})
                          .build();
  const Problem problem{.reach = std::vector<Index>{2}};
  const PosedModel posed(model, problem);
  const Mdp<double> mdp = only_state<double>(posed, 1);
  const auto proved = [&](Side side, double x) {
    return Proof(mdp, 0, exact_rows(posed)).holds(side, {.bias = {0, x, 1}}, {0, 0, 0});
  };
  const double below = 1.0 / 3;
  const double above = std::nextafter(below, 1);
  ASSERT_LT(Rational(below), Rational(1, 3));
  EXPECT_TRUE(proved(Side::lower, below));
  EXPECT_FALSE(proved(Side::lower, above));
  EXPECT_TRUE(proved(Side::upper, above));
  EXPECT_FALSE(proved(Side::upper, below));
}

}  // namespace
}  // namespace rmdp::test::sum_proof
