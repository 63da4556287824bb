// Every proved bound keeps the margin that ambiguity/rounding.hpp counts. True rounding errors are
// far below that count, so a bound with half its allowance, or without one term, still contains the
// truth on any model that a test can draw. Here the margin itself is measured, in rationals.
#include <gtest/gtest.h>

#include "properties/paper/handful.hpp"
#include "rmdp/bellman/operators.hpp"
#include "rmdp/certify/gain_bounds.hpp"
#include "rmdp/certify/proof.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/propose/sweeps.hpp"
#include "rmdp/random/stream.hpp"
#include "tests/support/roundings.hpp"

namespace rmdp::test::rounding_allowance {
namespace {

using Vector = std::vector<Rational>;

constexpr long kBits = 64;
constexpr std::uint64_t kStars = 300;

template <class T>
Rational unit() {
  return two_to(std::is_same_v<T, double> ? -53 : -kBits);
}

/// State 0 moves to absorbing leaves, and the last state is none of its successors. Each kind of
/// number has its own scale, so that each term of an allowance is at times the only large one.
struct Star {
  enum class Set { point, full_ball, nominal_ball, box };

  explicit Star(std::uint64_t seed) : stream(seed, 0) {
    const Index leaves = pick<Index>({2, 16});
    const Rational rare = pick({two_to(-20), Rational(1, leaves)});
    const Rational pay = scale();
    const double level = pick({0.0, 0.0, 0x1p60, -0x1p60});
    const double step = to_double(scale());
    v = {level};
    for (Index leaf = 1; leaf <= leaves; ++leaf) {
      const Rational mass = leaf == 1 ? rare : (1 - rare) / (leaves - 1);
      row.transitions.push_back({leaf, mass, leaf % 2 == 0 ? pay : -pay});
      v.push_back(level + (leaf == 1 ? to_double(scale()) : leaf % 2 == 0 ? step : -step));
      if (set != Set::box) continue;
      Transition& move = row.transitions.back();
      move.probability *= 1 - budget;
      move.interval = Bounds{move.probability, move.probability + budget};
    }
    v.push_back(level + to_double(scale()));
    if (set != Set::box) row.radius = budget;
  }

  template <class T>
  T pick(std::initializer_list<T> all) {
    return std::data(all)[stream.below(all.size())];
  }

  Rational scale() { return pick({0, 0, 1, -1, 1 << 30, -(1 << 30)}); }

  [[nodiscard]] Model model() const {
    ModelBuilder builder(static_cast<Index>(v.size()));
    for (Index copy = 0; copy < copies; ++copy) builder.add(0, row);
    for (Index s = 1; s < v.size(); ++s) builder.add(s, {0, {{s, 1}}});
    return builder.build().with_support(set == Set::nominal_ball ? Support::nominal
                                                                 : Support::full);
  }

  [[nodiscard]] Problem problem() const {
    Problem asked{.nature_helps = helps};
    if (leak > 0) asked.discount = 1 - leak;
    if (copies > 1) asked.policy = properties::uniform_policy(model());
    return asked;
  }

  [[nodiscard]] Rational roundings() const {
    return counted_roundings(copies * static_cast<Index>(row.transitions.size()));
  }

  [[nodiscard]] Rational pay() const { return abs(row.transitions[0].reward); }
  [[nodiscard]] Rational magnitude() const { return abs(row.reward) + pay(); }
  [[nodiscard]] bool nature_sees_pay() const { return set == Set::nominal_ball || set == Set::box; }

  /// The expected size of a step from state 0, plus the budget times the largest step that nature
  /// can choose. Each step counts `extra` more.
  [[nodiscard]] Rational steps(const Vector& y, const Rational& extra = 0) const {
    Rational mean = 0;
    Rational largest = set == Set::full_ball ? abs((helps ? greatest(y) : least(y)) - y[0]) : 0;
    for (const Transition& move : row.transitions) {
      const Rational step = abs(y[move.next] - y[0]);
      mean += move.probability * (step + extra);
      largest = std::max<Rational>(largest, nature_sees_pay() ? step + extra : step);
    }
    return mean + budget * largest;
  }

  RandomStream stream;
  Set set = pick({Set::point, Set::full_ball, Set::nominal_ball, Set::box});
  Rational budget = set == Set::point ? Rational(0) : Rational(1, 2);
  Rational leak = pick({Rational(0), Rational(0), Rational(1, 2)});
  bool helps = pick({false, true});
  Index copies = pick<Index>({1, 1, 4});  ///< Of the row, which a policy then mixes.
  Row row{scale()};
  std::vector<double> v;
};

/// Both ends lie outside each state's exact Tv − v by its margin, and not many times further.
void expect_margins(const Model& model, const Problem& problem, const Vector& v,
                    const Rational& low, const Rational& high, const Vector& margins) {
  const Vector residual =
      difference(bellman(lower<Rational>(model, problem), v, Objective(problem).discount()), v);
  const auto outside = [&](int times) {
    return difference(residual, scaled<Rational>(margins, -times));
  };
  EXPECT_LE(low, least(outside(-1)));
  EXPECT_GE(high, greatest(outside(1)));
  EXPECT_GE(low, least(outside(-4)) - two_to(-800));
  EXPECT_LE(high, greatest(outside(4)) + two_to(-800));
}

void expect_tuned_margin(const Model& model, const Problem& problem, const Sweeps& sweeps,
                         const Rational& roundings, const Rational& magnitude) {
  const Rational margin =
      roundings * unit<double>() * (magnitude + Rational(sup_norm(sweeps.vector)));
  expect_margins(model, problem, convert_all<Rational>(sweeps.vector), Rational(sweeps.low),
                 Rational(sweeps.high), Vector(model.states(), margin));
}

/// The size that the rounding of state 0's drift follows.
Rational size_of_drift(const Star& star, const Vector& y) {
  return abs(star.row.reward) + star.steps(scaled<Rational>(y, 1 - star.leak), star.pay()) +
         star.leak * abs(y[0]);
}

TEST(RoundingAllowance, OfATunedSweepFollowsTheRewardsAndTheVector) {
  for (std::uint64_t seed = 0; seed < kStars; ++seed) {
    SCOPED_TRACE(seed);
    const Star star(seed);
    const Model model = star.model();
    const Problem problem = star.problem();
    expect_tuned_margin(model, problem, iterate_sweeps(model, problem, INFINITY, star.v).value(),
                        star.roundings(), star.magnitude());
  }
}

TEST(RoundingAllowance, OfATunedSweepGrowsWithTheVectorThatItReaches) {
  constexpr Index kStates = 100;
  ModelBuilder builder(kStates);
  builder.add(0, {0, {{0, 1}}});
  for (Index s = 1; s < kStates; ++s) builder.add(s, {1, {{s - 1, 1}}});
  const Model model = builder.build();
  const Sweeps sweeps = iterate_sweeps(model, {}, 1e-9).value();
  ASSERT_GT(sup_norm(sweeps.vector), 49);
  expect_tuned_margin(model, {}, sweeps, counted_roundings(1), 1);
}

// The kernel takes a model in slabs of 2^15 entries. One state has the widest row, the largest
// reward and an extreme residual.
TEST(RoundingAllowance, OfATunedSweepCoversEveryPartOfALargeModel) {
  constexpr Index kStates = 4400;
  for (const Index odd : {Index{0}, kStates / 2, kStates - 1}) {
    ModelBuilder builder(kStates);
    for (Index s = 0; s < kStates; ++s) {
      const Index width = s == odd ? 128 : 16;
      Row row{s == odd ? 1 << 20 : 0};
      for (Index next = 0; next < width; ++next) row.transitions.push_back({next, {1, width}});
      builder.add(s, std::move(row));
    }
    const Model model = builder.build();
    for (const Problem& problem : {Problem{}, Problem{.minimize = true}}) {
      expect_tuned_margin(model, problem, iterate_sweeps(model, problem, INFINITY).value(),
                          counted_roundings(128), 1 << 20);
    }
  }
}

template <class T>
void expect_plain_margin(const Star& star) {
  const Model model = star.model();
  const Problem problem = star.problem();
  const Vector v = convert_all<Rational>(star.v);
  Vector margins = {unit<T>() * star.roundings() * size_of_drift(star, v)};
  for (Index leaf = 1; leaf < v.size(); ++leaf)
    margins.push_back(unit<T>() * counted_roundings(1) * star.leak * abs(v[leaf]));
  const auto found =
      enclose_by_residual(lower<T>(model, problem), Objective(problem), convert_all<T>(star.v))
          .value();
  expect_margins(model, problem, v, found.low, found.high, margins);
}

TEST(RoundingAllowance, OfAPlainSweepFollowsTheRewardsAndTheSteps) {
  const Precision precision(kBits);
  for (std::uint64_t seed = 0; seed < kStars; ++seed) {
    SCOPED_TRACE(seed);
    expect_plain_margin<double>(Star(seed));
    expect_plain_margin<Real>(Star(seed));
  }
}

TEST(RoundingAllowance, CoversRewardsThatUnderflow) {
  for (const char* reward : {"1e-320", "-1e-320", "1e-400"}) {
    const Model model = ModelBuilder(1).add(0, {parse_number(reward), {{0, 1}}}).build();
    const Sweeps tuned = iterate_sweeps(model, {}, INFINITY).value();
    expect_margins(model, {}, {0}, Rational(tuned.low), Rational(tuned.high), {0});
    const auto plain = enclose_by_residual(lower<double>(model), Objective({}), {0.0}).value();
    expect_margins(model, {}, {0}, plain.low, plain.high, {0});
  }
}

/// Bisects for the value of state 0 that only just passes without the exact test.
template <class T>
std::vector<T> barely_proved(const Star& star, Side side) {
  const Model model = star.model();
  const Problem problem = star.problem();
  const Mdp<T> mdp = lower<T>(PosedModel(model, problem), 0, 1);
  const Proof<T> proof(mdp, star.leak);
  std::vector<T> y = convert_all<T>(star.v);
  T passes = toward(side, T(0x1p62));
  T fails = -passes;
  for (int step = 0; step < 150; ++step) {
    y[0] = (passes + fails) / T(2);
    if (y[0] == passes || y[0] == fails) break;
    (proof.holds(side, {.bias = y}, {0}) ? passes : fails) = y[0];
  }
  y[0] = passes;
  return y;
}

template <class T>
void expect_sum_margin(const Star& star, Side side) {
  const Vector y = convert_all<Rational>(barely_proved<T>(star, side));
  const Rational drift =
      bellman<Rational>(lower<Rational>(star.model(), star.problem()), y, 1 - star.leak)[0] - y[0];
  const Rational margin = unit<T>() * star.roundings() * size_of_drift(star, y);
  EXPECT_GE(-toward(side, drift), margin);
  EXPECT_LE(-toward(side, drift), 4 * (margin + unit<T>() * abs(y[0])) + two_to(-80));
}

TEST(RoundingAllowance, OfASumFollowsTheRewardsAndTheSteps) {
  const Precision precision(kBits);
  for (std::uint64_t seed = 0; seed < kStars; ++seed) {
    SCOPED_TRACE(seed);
    const Side side = seed % 2 == 0 ? Side::lower : Side::upper;
    (seed % 3 == 0 ? expect_sum_margin<Real> : expect_sum_margin<double>)(Star(seed), side);
  }
}

/// The gain is 1. States 1 and 2 both have the bias −2, and end in state 0 at these rates. In state
/// 3 nature chooses between them, and in state 4 the agent.
Model tied_ways(const Rational& first, const Rational& second) {
  return ModelBuilder(5)
      .add(0, {1, {{0, 1}}})
      .add(1, {1 - 2 * first, {{0, first}, {1, 1 - first}}})
      .add(2, {1 - 2 * second, {{0, second}, {2, 1 - second}}})
      .add(3, {1, {{1, 0, 0, Bounds{0, 1}}, {2, 0, 0, Bounds{0, 1}}}})
      .add(4, {1, {{1, 1}}})
      .add(4, {1, {{2, 1}}})
      .build();
}

// The proof compares two sweeps, and each has its allowance. A tied way that is slower uses up what
// the first proposal has to spare, so some rates leave little more than those.
TEST(RoundingAllowance, OfBiasBoundsSurvivesATiedWayOfAnySpeed) {
  const Rational margin = 2 * counted_roundings(2) * unit<double>() * 2;
  for (int rate = 1; rate < 64; ++rate) {
    SCOPED_TRACE(rate);
    const Model model = tied_ways(Rational(rate, 64), Rational(1, 2));
    const Result result =
        solve(model, {}, {.arithmetic = Arithmetic::binary64, .bias_bounds = true});
    const BiasBounds& bounds = result.bias_bounds.value();
    const Vector below = bellman(lower<Rational>(model), bounds.lower);
    const Vector above = bellman(lower<Rational>(model), bounds.upper);
    for (Index s = 1; s < model.states(); ++s) {
      EXPECT_GE(below[s] - bounds.lower[s], 1 + margin);
      EXPECT_LE(above[s] - bounds.upper[s], 1 - margin);
    }
  }
}

}  // namespace
}  // namespace rmdp::test::rounding_allowance
