// The values and bounds that the paper displays for each pair of Theorem 1, written out apart from
// our construction. They tie each of its constants to the paper's.
#include <gtest/gtest.h>

#include <algorithm>

#include "properties/lower_bound/chain.hpp"
#include "properties/lower_bound/exact_pairs.hpp"

namespace rmdp::properties::lower_bound::constants_test {
namespace {

using Parameters = LowerBoundTemplate;
using Facts = std::vector<bool>;

/// For φ = 2. The closed forms of φ = 3 are the same, with the two actions exchanged.
struct Quantities {
  explicit Quantities(const Parameters& t)
      : first(closed_forms(t, 2, 0)),
        best(closed_forms(t, 2, 1)),
        runner_up(closed_forms(t, 2, 2)),
        idle(closed_forms(t, 2, 3)),
        low(t.sigma1 + t.p1),
        high(low + t.delta),
        squared_gap(t.delta * t.delta) {}

  ActionValues<Rational> first, best, runner_up, idle;
  Rational low, high;  ///< The two coins.
  Rational squared_gap;
};

Facts of_min_span(const Quantities& v, const Targets& x) {
  const Rational& e = x.epsilon;
  return {v.first.robust_gain == Rational(1, 3),
          v.runner_up.robust_gain == Rational(1, 2),
          v.best.robust_gain == (2 + 40 * e) / (4 + 40 * e),
          v.first.return_time == Rational(3, 2),
          v.runner_up.return_time == 2,
          v.best.return_time == 2 + 20 * e,
          weighted_gap(v.best, v.runner_up) == 5 * e / ((1 + 10 * e) * (2 + 10 * e)),
          weighted_gap(v.best, v.first) >= Rational(5, 74),
          weighted_gap(v.best, v.idle) >= Rational(5, 32),
          v.low == 2 / x.smaller_span(),
          1 - v.high >= Rational(2, 5)};
}

Facts of_small_radius(const Quantities& v, const Targets& x) {
  const Rational& e = x.epsilon;
  const Rational& s = x.sigma;
  const Rational sm = s * x.smaller_span();
  return {v.first.robust_gain == sm / (4 * (3 + 2 * s)),
          v.runner_up.robust_gain == 3 * sm / (16 * (2 + s / 4)),
          v.first.return_time == Rational(3, 2) + s,
          v.runner_up.return_time == 2 + s / 4,
          v.best.return_time == 2 + s / 4 + 200 * e / sm,
          v.best.robust_gain - v.runner_up.robust_gain > 4 * e,
          v.runner_up.robust_gain - v.first.robust_gain >= sm / 96,
          weighted_gap(v.best, v.runner_up) >= 32 * e / 25,
          weighted_gap(v.best, v.first) >= 60 * e / 49,
          weighted_gap(v.best, v.idle) >= 12 * sm / 697,
          v.low >= s / 4,
          1 - v.low >= Rational(5, 8),
          v.low + v.high <= 1,
          v.squared_gap / (v.low * (1 - v.low)) <=
              paper_bounds(LowerBoundCase::small_radius, x).divergence};
}

Facts of_large_radius(const Quantities& v, const Targets& x) {
  const Rational& e = x.epsilon;
  const Rational& s = x.sigma;
  return {v.first.robust_gain == Rational(1, 4),
          v.runner_up.robust_gain == 1 / (2 + s),
          v.best.robust_gain == (2 + 40 * e) / (4 + 2 * s + 40 * e),
          v.first.return_time == Rational(4, 3),
          v.runner_up.return_time == 2 + s,
          v.best.return_time == 2 + s + 20 * e,
          v.best.robust_gain - v.runner_up.robust_gain > 4 * e,
          weighted_gap(v.best, v.runner_up) >= 20 * e / 13,
          weighted_gap(v.best, v.first) >= Rational(6, 121),
          weighted_gap(v.best, v.idle) >= Rational(4, 37),
          v.low >= s,
          1 - v.high >= Rational(1, 20),
          20 * v.squared_gap / s <= paper_bounds(LowerBoundCase::large_radius, x).divergence};
}

Facts displayed(LowerBoundCase which, const Parameters& parameters, const Targets& x) {
  constexpr std::array kFactsOf = {of_min_span, of_small_radius, of_large_radius};
  return kFactsOf.at(static_cast<std::size_t>(which))(Quantities(parameters), x);
}

/// A grid over the range of the case, with its edges.
std::vector<Targets> targets_in(LowerBoundCase which) {
  std::vector<Targets> grid;
  for (const int h0 : {4, 8, 1000}) {
    for (const int h_sigma : {4, 8, 30, 5000}) {
      for (const Rational& sigma : {Rational(1, 2), Rational(1, 4), Rational(1, 999)}) {
        const Rational edge = sigma * std::min(h0, h_sigma) / 100;
        for (const Rational& epsilon : {Rational(1, 100), edge, Rational(edge / 777)}) {
          const Targets x{h0, h_sigma, sigma, epsilon};
          if (is_in_range(which, x)) grid.push_back(x);
        }
      }
    }
  }
  return grid;
}

TEST(LowerBoundConstants, GiveWhatThePaperDisplays) {
  for (const LowerBoundCase which : kCases) {
    const std::vector<Targets> grid = targets_in(which);
    EXPECT_GE(grid.size(), 10U);
    for (const Targets& x : grid) {
      SCOPED_TRACE(testing::Message() << case_name(which) << " at " << x.h0 << ", " << x.h_sigma
                                      << ", " << x.sigma << ", " << x.epsilon);
      const Facts facts = displayed(which, lower_bound_parameters(which, x), x);
      EXPECT_EQ(facts, Facts(facts.size(), true));

      const Rational m = x.smaller_span();
      const bool radii = which != LowerBoundCase::min_span;
      const Rational share =
          which == LowerBoundCase::small_radius ? Rational(1, 4) : Rational(7, 12);
      for (const int phi : kPhis) {
        Analysis instance(instances::lower_bound(which, x, {phi, kPaddedStates, kPaddedActions}));
        EXPECT_LE(instance.nominal_span().upper(), m * (radii ? share : Rational(1, 2)));
        EXPECT_LE(instance.robust_span().upper(),
                  radii ? Rational(3 * x.h_sigma / 4) : Rational(m / 2));
      }
    }
  }
}

TEST(LowerBoundConstants, AnyThatIsOffByAHundredthIsSeen) {
  using T = Parameters;
  for (const LowerBoundCase which : kCases) {
    std::vector<Rational T::*> nonzero = {&T::p0,    &T::q0, &T::p1, &T::q1,
                                          &T::delta, &T::r0, &T::r1};
    if (which != LowerBoundCase::min_span) nonzero.push_back(&T::sigma1);
    if (which == LowerBoundCase::small_radius) nonzero.push_back(&T::sigma0);
    const Targets x = targets_in(which).at(0);
    for (std::size_t i = 0; i < nonzero.size(); ++i) {
      Parameters changed = lower_bound_parameters(which, x);
      changed.*nonzero[i] *= Rational(99, 100);
      const Facts facts = displayed(which, changed, x);
      EXPECT_NE(facts, Facts(facts.size(), true)) << case_name(which) << ", parameter " << i;
    }
  }
}

// At σHσ² = 32m both thresholds are m/(8000ε²), and the rate of part (b) is 33m/ε².
TEST(LowerBoundConstants, PartBNeedsItsWholeDivisor) {
  const Targets x{4, 16, Rational(1, 2), Rational(1, 100)};
  ASSERT_TRUE(part_b_applies(x));
  Rational reached = 0;
  for (const LowerBoundCase which : cases_for(x)) {
    reached = std::max(reached, paper_bounds(which, x).samples);
  }
  EXPECT_EQ(rate_of_part_b(x) / kDivisorOfPartB, reached);
}

}  // namespace
}  // namespace rmdp::properties::lower_bound::constants_test
