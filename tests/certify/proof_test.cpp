// The last word on a bound for a sum. The solver's own proposals are nearly always true, so they
// cannot show that it refuses a false one. Here it gets vectors of every kind.
#include <gtest/gtest.h>

#include "rmdp/bellman/operators.hpp"
#include "rmdp/certify/proof.hpp"
#include "tests/support/tied_model.hpp"

namespace rmdp::test::sum_proof {
namespace {

using totals::kLower;
using totals::kUpper;
using Vector = std::vector<Rational>;

constexpr Index kStates = 3;

/// The rule of solve/totals/sums.hpp, in one state.
bool obeys_rule(const Mdp<Rational>& mdp, const Rational& decay, const totals::Proposal& bound,
                Index state, Index chosen) {
  const Vector rows = row_values(mdp, bound.y);
  for (Index option = 0; option < mdp.options(state); ++option) {
    if (bound.side == kLower && option != chosen) continue;
    const Rational drift = rows[mdp.first_row[state] + option] - (1 + decay) * bound.y[state];
    if (bound.side * drift > 0 || (drift == 0 && bound.side * bound.y[state] < 0)) return false;
  }
  return true;
}

TEST(SumProof, AcceptsJustTheVectorsThatObeyItsRule) {
  int accepted = 0;
  int refused = 0;
  for (std::uint64_t seed = 0; seed < 80; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = tied_model(seed);
    const Problem problem{.discount = 1, .nature_helps = seed % 2 == 0};
    const Posing posing(model, problem);
    const Mdp<Rational> exact = lower<Rational>(model, problem);
    const Mdp<double> mdp = lower<double>(model, problem);
    const Rational decay = seed % 5 == 0 ? 1 : 0;
    totals::Sums<double> sums{mdp, to_double(decay), {}, std::vector<bool>(kStates)};
    if (!mdp.has_losses) sums.floor = 0;
    if (!mdp.has_gains) sums.ceiling = 0;
    const std::vector<Index> options = {0, 1, 0};
    for (int code = 0; code < 2 * 27; ++code) {
      const std::vector<int> y = {code % 3 - 1, code / 3 % 3 - 1, code / 9 % 3 - 1};
      const totals::Proposal bound{code < 27 ? kLower : kUpper, {y.begin(), y.end()}};
      totals::ExactTest test(posing, decay, bound, options);
      bool everywhere = true;
      for (Index s = 0; s < kStates; ++s) {
        const bool obeys = obeys_rule(exact, decay, bound, s, options[s]);
        ASSERT_EQ(test.holds_at(s), obeys) << code << " in state " << s;
        everywhere = everywhere && obeys;
      }
      ASSERT_EQ(totals::proves<double>(sums, bound.side, {y.begin(), y.end()}, options, test),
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
  const Rational decay = 0;
  for (const Rational& weight : {Rational(1, 10), Rational(1, 3), Rational(3, 4)}) {
    const Problem problem{
        .discount = 1,
        .policy = Policy::randomised({{{0, weight}, {1, 1 - weight}}, {{0, 1}}, {{0, 1}}})};
    const Posing posing(model, problem);
    for (int sevenths = -7; sevenths <= 7; ++sevenths) {
      const Rational claimed(sevenths, 7);
      for (const int side : {kLower, kUpper}) {
        const totals::Proposal bound{side, Vector(kStates), {claimed, 1, -1}};
        EXPECT_EQ(totals::ExactTest(posing, decay, bound, options).holds_at(0),
                  side * (claimed - (2 * weight - 1)) > 0)
            << weight << ' ' << claimed << ' ' << side;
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
  const Posing posing(model, problem);
  const Mdp<double> mdp = lower<double>(model, problem);
  const totals::Sums<double> sums{mdp, 0, {}, {true, false, true}};
  const std::vector<Index> options(3);
  const Rational decay = 0;
  const auto proved = [&](int side, double x) {
    const std::vector<double> y = {0, x, 1};
    const totals::Proposal bound{side, convert_all<Rational>(y)};
    totals::ExactTest exact(posing, decay, bound, options);
    return totals::proves(sums, side, y, options, exact);
  };
  const double below = 1.0 / 3;
  const double above = std::nextafter(below, 1);
  ASSERT_LT(Rational(below), Rational(1, 3));
  EXPECT_TRUE(proved(kLower, below));
  EXPECT_FALSE(proved(kLower, above));
  EXPECT_TRUE(proved(kUpper, above));
  EXPECT_FALSE(proved(kUpper, below));
}

}  // namespace
}  // namespace rmdp::test::sum_proof
