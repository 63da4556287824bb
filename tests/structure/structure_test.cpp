// The unichain test against all pairs of subsets, and the spans against closed forms and against
// the solutions that value iteration reaches from random starts.
#include <gtest/gtest.h>

#include <array>
#include <bit>
#include <map>

#include "instances/random.hpp"
#include "rmdp/bellman/operators.hpp"
#include "rmdp/error.hpp"
#include "rmdp/learn/regime.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/random/stream.hpp"
#include "rmdp/structure.hpp"
#include "rmdp/structure/disjoint.hpp"
#include "rmdp/structure/spans.hpp"

namespace rmdp::structure_test {
namespace {

using Verdict = Unichain::Verdict;
using Status = OptimalSpan::Status;

/// Coarse numbers, so that masses tie with radii and values with each other. `nudge` moves some
/// masses just off those ties.
Model coarse_model(std::uint64_t seed, Index most_states, const Rational& nudge, bool flat) {
  RandomStream stream(seed, 0);
  const auto draw = [&](Index n) { return static_cast<Index>(stream.below(n)); };
  const Index states = 1 + draw(most_states);
  const Index parts = 1 + draw(4);
  const Index radii = 1 + draw(5);
  ModelBuilder builder(states);
  for (Index s = 0; s < states; ++s) {
    for (Index a = 1 + draw(2); a > 0; --a) {
      Row row{8 * draw(2), {}, flat && draw(2) == 0 ? Rational(0) : Rational(draw(radii), 4)};
      const bool stays = flat && draw(3) == 0;
      if (stays) row.reward = 8;
      for (Index i = 0; i < parts; ++i) {
        const int bonus = flat && !stays && draw(6) == 0 ? -4 : 0;
        row.transitions.push_back({stays ? s : draw(states), Rational(1, parts), bonus});
      }
      if (draw(2) == 0) {
        row.transitions.front().probability += nudge;
        row.transitions.back().probability -= nudge;
      }
      builder.add(s, row);
    }
  }
  return builder.build().with_support(draw(2) == 0 ? Support::full : Support::nominal);
}

bool can_close(const Model& model, const std::vector<std::vector<Row>>& rows, unsigned set) {
  for (Index s = 0; s < model.states(); ++s) {
    bool stays = (set >> s & 1) == 0;
    for (const Row& row : rows[s]) {
      if (stays) break;
      Rational outside = 0;
      for (const Transition& t : row.transitions) {
        if ((set >> t.next & 1) == 0) outside += t.probability;
      }
      stays = outside <= row.radius && (model.support() == Support::full || outside < 1);
    }
    if (!stays) return false;
  }
  return set != 0;
}

void expect_exhaustive_verdict(const Model& model, std::map<Verdict, int>& seen) {
  std::vector<std::vector<Row>> rows(model.states());
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) rows[s].push_back(model.row(s, a));
  }
  std::vector<unsigned> closed;
  bool disjoint = false;
  for (unsigned set = 1; set < 1U << model.states() && !disjoint; ++set) {
    if (!can_close(model, rows, set)) continue;
    for (const unsigned other : closed) disjoint = disjoint || (set & other) == 0;
    closed.push_back(set);
  }
  const Verdict truth = disjoint ? Verdict::violated : Verdict::holds;
  const Unichain found = test_unichain(model);
  ASSERT_EQ(found.verdict, truth);
  ++seen[truth];
  const Verdict hurried = test_unichain(model, 40).verdict;
  if (hurried == Verdict::undecided) ++seen[hurried];
  ASSERT_TRUE(hurried == truth || hurried == Verdict::undecided);
  if (!disjoint) return;
  std::array<unsigned, 2> sets = {};
  for (std::size_t i = 0; i < 2; ++i) {
    for (const Index s : found.witness[i]) sets[i] |= 1U << s;
    ASSERT_TRUE(can_close(model, rows, sets[i]));
  }
  ASSERT_EQ(sets[0] & sets[1], 0U);
}

TEST(Unichain, AgreesWithAllPairsOfSubsets) {
  std::map<Verdict, int> seen;
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    SCOPED_TRACE(seed);
    const Rational nudge = seed % 2 == 0 ? Rational(0) : Rational(Integer(1), power_of_ten(30));
    ASSERT_NO_FATAL_FAILURE(expect_exhaustive_verdict(coarse_model(seed, 7, nudge, false), seen));
  }
  for (Index seed = 0; seed < 120; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = instances::random_model({9, 2, 3 + seed % 5, Rational(seed % 7, 20), seed});
    ASSERT_NO_FATAL_FAILURE(expect_exhaustive_verdict(model, seen));
  }
  EXPECT_GT(seen[Verdict::holds], 300);
  EXPECT_GT(seen[Verdict::violated], 300);
  EXPECT_GT(seen[Verdict::undecided], 30);
}

TEST(Unichain, DecidesLargeModelsWithinALinearBudget) {
  constexpr Index kStates = 20'000;
  const auto ladder = [&](Index last_goes_to) {
    ModelBuilder builder(kStates);
    for (Index s = 0; s + 1 < kStates; ++s) {
      builder.add(s, {0, {{s + 1, Rational(1, 2)}, {s == 0 ? 0 : s - 1, Rational(1, 2)}}});
    }
    return builder.add(kStates - 1, {0, {{last_goes_to, 1}}}).build();
  };
  constexpr std::uint64_t kBudget = std::uint64_t{30} * kStates;
  EXPECT_EQ(test_unichain(ladder(0), kBudget).verdict, Verdict::holds);
  EXPECT_EQ(test_unichain(ladder(kStates - 1), kBudget).verdict, Verdict::holds);
  EXPECT_EQ(test_unichain(ladder(0).with_radius(Rational(1, 2)), kBudget).verdict,
            Verdict::violated);
}

TEST(Unichain, DenseRowsNeedNoSearch) {
  const Model dense = instances::random_model({80, 2, 80, Rational(1, 20), 1});
  EXPECT_EQ(test_unichain(dense, 0).verdict, Verdict::holds);
  // Each row stays, or restarts: with probability 0.3 in state 0, and 0.3 among states 1 to 30.
  ModelBuilder builder(80);
  for (Index s = 0; s < 80; ++s) {
    Row row{0, {{s, Rational(4, 10)}, {0, Rational(3, 10)}}, Rational(29, 100)};
    for (Index t = 1; t <= 30; ++t) row.transitions.push_back({t, Rational(1, 100)});
    builder.add(s, row);
  }
  EXPECT_EQ(test_unichain(builder.build(), 0).verdict, Verdict::holds);
  EXPECT_EQ(test_unichain(builder.build().with_radius(Rational(3, 10))).verdict, Verdict::violated);
}

/// Each node has three rules of three targets, and a set may lack one of `allowances` of them.
struct RandomRules {
  static constexpr Index kNodes = 9;

  RandomRules(RandomStream& stream, ClosureRules::Need need, const std::vector<int>& allowances)
      : rules(need) {
    std::array<std::array<std::pair<unsigned, int>, 3>, kNodes> drawn = {};
    for (Index node = 0; node < kNodes; ++node) {
      for (auto& [mask, allowance] : drawn[node]) {
        std::vector<Index> targets;
        while (targets.size() < 3) {
          const auto target = static_cast<Index>(stream.below(kNodes));
          if ((mask >> target & 1) == 0) targets.push_back(target);
          mask |= 1U << target;
        }
        allowance = allowances[stream.below(allowances.size())];
        rules.add(node, targets, std::vector<std::int64_t>(3, 1), allowance);
      }
    }
    rules.finish();
    const int needed = need == ClosureRules::Need::every_rule ? 3 : 1;
    for (unsigned set = 1; set < 1U << kNodes; ++set) {
      const auto meets = [&](const auto& rule) {
        return std::popcount(rule.first & ~set) <= rule.second;
      };
      bool stays = true;
      for (Index node = 0; node < kNodes && stays; ++node) {
        stays = (set >> node & 1) == 0 || std::ranges::count_if(drawn[node], meets) >= needed;
      }
      if (stays) closed.push_back(set);
    }
  }

  ClosureRules rules;
  std::vector<unsigned> closed;  ///< By trying every set.
};

TEST(HeldSets, AreSaidToBeAbsentOnlyIfNoPairOfSubsetsIsClosed) {
  using Outcome = DisjointSets::Outcome;
  std::map<Outcome, int> seen;
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    SCOPED_TRACE(seed);
    RandomStream stream(seed, 0);
    const RandomRules agent(stream, ClosureRules::Need::some_rule, {0, 0, 0, 1});
    const RandomRules nature(stream, ClosureRules::Need::every_rule, {1, 2, 2});
    Outcome truth = Outcome::none;
    for (const unsigned set : agent.closed) {
      const auto apart = [&](unsigned other) { return (set & other) == 0; };
      if (std::ranges::any_of(nature.closed, apart)) truth = Outcome::found;
    }
    ASSERT_EQ(find_disjoint_sets(agent.rules, nature.rules).outcome, truth);
    for (const std::uint64_t budget : {0, 300, 1000, 3000}) {
      const Outcome hurried = find_disjoint_sets(agent.rules, nature.rules, budget).outcome;
      ASSERT_TRUE(hurried == truth || hurried == Outcome::undecided) << budget;
      ++seen[hurried];
    }
  }
  for (const Outcome outcome : {Outcome::none, Outcome::found, Outcome::undecided}) {
    EXPECT_GT(seen[outcome], 30);
  }
}

OptimalSpan span_of(const Model& model) { return optimal_span(model, solve_exact(model)); }

/// Two absorbing states earn 10. State 2 enters the first with 6 less, state 3 the second with 9
/// more. The solutions are (x, y, x − 6, y + 9): 15 wide at x = y, and 9 wide at x = y + 6.
ModelBuilder two_classes() {
  ModelBuilder builder(4);
  builder.add(0, {10, {{0, 1}}})
      .add(1, {10, {{1, 1}}})
      .add(2, {4, {{0, 1}}})
      .add(3, {19, {{1, 1}}});
  return builder;
}

TEST(OptimalSpan, AlignsRecurrentClassesThatEarnTheSame) {
  const OptimalSpan found = span_of(two_classes().build());
  EXPECT_EQ(found.status, Status::attained);
  EXPECT_EQ(found.upper, 9);
  EXPECT_EQ(found.lower, 9);
}

// A way across for a toll keeps x and y within the toll of each other. A tiny one nearly makes the
// solution unique, and one of nearly 6 only just bars the narrowest.
TEST(OptimalSpan, TellsNearTiesFromTrueOnes) {
  for (const unsigned places : {1, 12, 25, 400}) {
    const Rational little(Integer(1), power_of_ten(places));
    for (const Rational& toll : {little, 6 - little}) {
      SCOPED_TRACE(to_decimal(toll, places));
      const Model model =
          two_classes().add(0, {10 - toll, {{1, 1}}}).add(1, {10 - toll, {{0, 1}}}).build();
      const OptimalSpan found = span_of(model);
      EXPECT_NE(found.status, Status::unique);
      EXPECT_LE(found.lower, 15 - toll);
      EXPECT_GE(found.upper, 15 - toll);
      EXPECT_LE(abs(found.bias[0] - found.bias[1]), toll);
    }
  }
}

TEST(OptimalSpan, SaysWhenThereIsNoneOrItIsUnknown) {
  const Model split = ModelBuilder(2).add(0, {0, {{0, 1}}}).add(1, {1, {{1, 1}}}).build();
  EXPECT_EQ(span_of(split).status, Status::gain_varies);
  EXPECT_FALSE(span_of(split).upper);
  // Any radius lets nature drain state 1, in 1/σ steps.
  const Model drained = split.with_radius(Rational(1, 8));
  EXPECT_EQ(span_of(drained).upper, 8);
  EXPECT_EQ(span_of(drained).status, Status::unique);
  const OptimalSpan inexact =
      optimal_span(drained, solve(drained, {}, {.arithmetic = Arithmetic::binary64}));
  EXPECT_EQ(inexact.status, Status::enclosed);
  EXPECT_LT(inexact.lower, 8);
  EXPECT_GT(inexact.upper, 8);
  EXPECT_LT(inexact.upper, inexact.lower + Rational(1, 1000000));
  EXPECT_THROW(optimal_span(split, solve_exact(drained)), InputError);
}

/// A solution, to within rounding, if damped value iteration from a random start settles.
std::optional<std::vector<double>> settle(const Mdp<double>& mdp, double gain,
                                          RandomStream& stream) {
  std::vector<double> h(mdp.states());
  const double scale = stream.below(2) == 0 ? 4 : 60;
  for (double& x : h) x = scale * stream.uniform();
  for (int sweep = 0; sweep < 2000; ++sweep) {
    const std::vector<double> next = bellman(mdp, h);
    double change = 0;
    for (std::size_t s = 0; s < h.size(); ++s) {
      const double step = (next[s] - gain - h[s]) / 2;
      change = std::max(change, std::abs(step));
      h[s] += step;
    }
    if (change < 1e-11) return shifted(h, -least(h));
  }
  return std::nullopt;
}

TEST(OptimalSpan, NoSolutionContradictsItsBounds) {
  std::map<Status, int> seen;
  int narrowed = 0;
  int raised = 0;
  for (std::uint64_t seed = 0; seed < 1200; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = coarse_model(seed, 6, 0, true);
    const Result result = solve_exact(model);
    const OptimalSpan found = optimal_span(model, result);
    ++seen[found.status];
    if (!found.upper) continue;
    ASSERT_EQ(bellman(lower<Rational>(model), found.bias), shifted(found.bias, result.value[0]));
    ASSERT_EQ(*found.upper, std::max(Rational(1), span(found.bias)));
    ASSERT_LE(found.lower, *found.upper);
    if (test_unichain(model).verdict == Verdict::holds) {
      ASSERT_EQ(found.status, Status::unique);
    }
    narrowed += span(found.bias) < result.span ? 1 : 0;
    raised += found.status != Status::unique && found.lower > 1 ? 1 : 0;
    const Mdp<double> mdp = lower<double>(model);
    RandomStream stream(seed, 1);
    for (int start = 0; start < 8; ++start) {
      const auto h = settle(mdp, to_double(result.value[0]), stream);
      if (!h) continue;
      ASSERT_GE(std::max(1.0, span(*h)), to_double(found.lower) - 1e-6);
      if (found.status != Status::unique) continue;
      ASSERT_LT(sup_norm(difference(*h, convert_all<double>(found.bias))), 1e-6);
    }
  }
  EXPECT_GT(seen[Status::unique], 300);
  EXPECT_GT(seen[Status::attained], 100);
  EXPECT_GT(seen[Status::bounded], 0);
  EXPECT_GT(narrowed, 5);
  EXPECT_GT(raised, 50);
}

// A narrower solution refutes a lower bound, and the full search tests each one that it finds.
TEST(OptimalSpan, IsNotCalledLeastBecauseASearchRanOut) {
  int left_open = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    SCOPED_TRACE(seed);
    const Model model = coarse_model(seed, 6, 0, true);
    const Result result = solve_exact(model);
    const OptimalSpan full = optimal_span(model, result);
    if (!full.upper) continue;
    for (const std::uint64_t budget : {0, 30}) {
      const OptimalSpan hurried = span_of_solved(model, result, budget);
      ASSERT_LE(hurried.lower, full.upper);
      ASSERT_TRUE(hurried.status != Status::unique || full.status == Status::unique);
      ASSERT_EQ(hurried.status == Status::bounded, !hurried.least());
      left_open += hurried.upper > full.upper ? 1 : 0;
    }
  }
  EXPECT_GT(left_open, 5);
}

TEST(Regime, FollowsAlgorithmOneUpToItsBoundaries) {
  const Rational epsilon(7, 100);
  const InformedChoice at_boundary = informed_choice({10, 11, Rational(1, 1000), epsilon});
  EXPECT_EQ(at_boundary.reduction, Reduction::nominal);
  EXPECT_EQ(at_boundary.discount, Rational(19993, 20000));
  const InformedChoice equal_spans = informed_choice({10, 10, Rational(1, 1000), epsilon});
  EXPECT_EQ(equal_spans.reduction, Reduction::robust);
  EXPECT_EQ(equal_spans.discount, Rational(2993, 3000));
  EXPECT_EQ(informed_choice({10, 11, Rational(1, 999), epsilon}).reduction, Reduction::robust);
}

TEST(Regime, LeavesOpenWhatTheBoundsLeaveOpen) {
  const auto between = [](int low, int high) {
    return OptimalSpan{low == high ? Status::unique : Status::bounded, low, Rational(high), {}};
  };
  const Rational sigma(1, 1000);
  const Rational epsilon(7, 100);
  const Regime straddling = regime_of(between(5, 15), between(20, 20), sigma, epsilon);
  EXPECT_FALSE(straddling.high_tolerance || straddling.reduction || straddling.discount);
  EXPECT_EQ(straddling.smaller_span, Regime::Smaller::nominal);
  const Regime loose = regime_of(between(5, 10), between(20, 20), sigma, epsilon);
  EXPECT_EQ(loose.reduction, Reduction::nominal);
  EXPECT_FALSE(loose.discount);
  const Regime low = regime_of(between(15, 30), between(20, 20), sigma, epsilon);
  EXPECT_EQ(low.high_tolerance, false);
  EXPECT_FALSE(low.smaller_span);
  EXPECT_EQ(low.discount, Rational(5993, 6000));
  EXPECT_FALSE(regime_of({}, between(20, 20), sigma, epsilon).high_tolerance);

  // The band is 10 < H0 < 7000.
  const auto in_band = [&](int low, int high) {
    return regime_of(between(low, high), {}, sigma, epsilon).in_band;
  };
  EXPECT_EQ(in_band(5, 10), false);
  EXPECT_EQ(in_band(10, 11), std::nullopt);
  EXPECT_EQ(in_band(11, 6999), true);
  EXPECT_EQ(in_band(6999, 7000), std::nullopt);
  EXPECT_EQ(in_band(7000, 8000), false);
}

}  // namespace
}  // namespace rmdp::structure_test
