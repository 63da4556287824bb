// The machinery of the statistical and measured claims, on planted constants and closed forms.
// claims_test.cpp pins the verdict of each claim.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <set>

#include "properties/measure/families.hpp"
#include "properties/measure/learner.hpp"
#include "properties/measure/model_tail.hpp"
#include "properties/measure/plug_in.hpp"
#include "properties/measure/run.hpp"
#include "properties/measure/series.hpp"
#include "properties/measure/tail.hpp"
#include "tests/support/program.hpp"

namespace rmdp::properties::measure::measure_test {
namespace {

using testing::HasSubstr;

/// The left side is uniform on [0, growth(x)] in a series of x, and the twin's unit is 1/x.
Report planted(const std::function<double(double)>& growth, std::size_t runs = 1000,
               const std::vector<double>& values = {1, 10, 100, 1000}, double twin_power = -1) {
  const Study study = {
      [&] {
        return SeriesList{{"planted", "x", values, [](double x) { return Scenario{{}, x}; }}};
      },
      [&](const Scenario& scenario, measure::Run& run) {
        return Tally::fit(runs, Tally::Holds::mostly, [&](Tally& t) {
          t.at_most("the bound", growth(scenario.horizon) * run.stream.uniform(), 1,
                    std::pow(scenario.horizon, twin_power));
        });
      }};
  return run_studies("planted", "", {study}, {});
}

TEST(Measured, ALevelConstantIsConsistentAndIsFitted) {
  const Report report = planted([](double) { return 3; });
  EXPECT_EQ(report.verdict, Verdict::consistent) << report.reason;
  EXPECT_EQ(report.twin, Verdict::grows);
  EXPECT_EQ(report.cases, 4000U);
  // Five standard errors of the 95% quantile of 1,000 uniform draws.
  EXPECT_NEAR(to_double(report.sharpness.value()), 3 * 0.95, 3 * 0.035);
}

TEST(Measured, ARunIsNonTrivialIfItNeedsHalfTheConstantOfTheHardestProblem) {
  // The first problem's constant is 0.95, which its runs half reach with probability 0.525. Those
  // of the other problems stay below 0.1.
  const Report falling = planted([](double x) { return 1 / x; });
  EXPECT_NEAR(static_cast<double>(falling.nontrivial), 525, 80);
  EXPECT_EQ(planted([](double) { return 0; }).nontrivial, 0U);
}

TEST(Measured, ShowsTheRangeThatWasFittedAndAnEarlierSteeperStep) {
  const Report report = planted([](double x) { return x == 1 ? 0.1 : 1; }, 20000);
  EXPECT_EQ(report.verdict, Verdict::consistent);
  const auto cell = [&](const char* column) {
    const auto& rows = report.tables.at(1).rows;
    return rows.at(1).at(
        static_cast<std::size_t>(std::ranges::find(rows[0], column) - rows[0].begin()));
  };
  EXPECT_EQ(cell("varied over"), "1 to 1e+03");
  EXPECT_EQ(cell("fitted over"), "10 to 1e+03");
  EXPECT_THAT(cell("steepest step"), testing::MatchesRegex("1\\.00 .* over 1 to 10"));
}

TEST(Measured, TheVerdictTurnsAtTheCriticalSlope) {
  const auto verdict = [](double power) {
    return planted([=](double x) { return std::pow(x, power); }).verdict;
  };
  EXPECT_EQ(verdict(0.12), Verdict::consistent);
  EXPECT_EQ(verdict(0.15), Verdict::undecided);
  EXPECT_EQ(verdict(0.18), Verdict::grows);
}

TEST(Measured, OnlyGrowthTowardTheHardEndCounts) {
  const auto inverse = [](double x) { return 1 / x; };
  EXPECT_EQ(planted(inverse, 1000, {1, 10, 100}, -2).verdict, Verdict::consistent);
  const Report falling = planted(inverse, 1000, {100, 10, 1});
  EXPECT_EQ(falling.verdict, Verdict::grows);
  EXPECT_THAT(falling.reason, HasSubstr("as x falls"));
  EXPECT_EQ(planted([](double x) { return x < 1000 ? 1 : 3; }).verdict, Verdict::grows);
}

TEST(Measured, WhatShowsNothingIsUndecided) {
  const auto level = [](double) { return 1; };
  const std::vector<std::pair<Report, const char*>> reports = {
      {planted([](double) { return 0; }), "no family stresses"},
      {planted(level, 50), "too few cases"},
      {planted(level, 0), "too few cases"},
      {planted([](double x) { return x == 1 ? kInfinity : 1; }), "no constant"},
      {planted(level, 1000, {1, 10, 100}, 0), "from its twin"}};
  for (const auto& [report, reason] : reports) {
    EXPECT_EQ(report.verdict, Verdict::undecided) << reason;
    EXPECT_THAT(report.reason, HasSubstr(reason));
  }
  EXPECT_THROW(planted(level, 1000, {1, 3, 10}), std::logic_error);
  EXPECT_THROW(planted([](double) { return std::nan(""); }), std::domain_error);
}

TEST(Measured, AFallDoesNotHideARiseInTheLastStep) {
  const auto valley = [](double power) {
    return planted([=](double x) { return x == 100 ? std::pow(100, -power) : 1; }, 1000,
                   {1, 100, 1e4});
  };
  EXPECT_EQ(valley(0.1).verdict, Verdict::consistent);
  EXPECT_EQ(valley(0.3).verdict, Verdict::grows);
  EXPECT_THAT(valley(0.3).reason, HasSubstr("in the last step"));
}

TEST(Measured, ARareGrowthCountsAgainstABoundThatAlwaysHolds) {
  const auto with_one_run_growing = [](Tally::Holds holds) {
    const Study study = {[] {
                           return SeriesList{{"planted", "x", {1, 10, 100}, [](double x) {
                                                return Scenario{{}, x};
                                              }}};
                         },
                         [=](const Scenario& scenario, measure::Run&) {
                           int run = 0;
                           return Tally::fit(1000, holds, [&](Tally& t) {
                             t.at_most("the bound", ++run == 1 ? std::sqrt(scenario.horizon) : 1, 1,
                                       1 / scenario.horizon);
                           });
                         }};
    return run_studies("planted", "", {study}, {});
  };
  EXPECT_EQ(with_one_run_growing(Tally::Holds::mostly).verdict, Verdict::consistent);
  const Report report = with_one_run_growing(Tally::Holds::always);
  EXPECT_EQ(report.verdict, Verdict::undecided);
  EXPECT_THAT(report.reason, HasSubstr("the largest constant has the slope 0.50"));
}

TEST(Measured, OnlyASampleSizeAssumesOneCrossing) {
  const auto says_so = testing::Contains(HasSubstr("crosses δ only once"));
  EXPECT_THAT(find_claim("corollary-3").run({.effort = Rational(1, 100)}).details, says_so);
  EXPECT_THAT(planted([](double) { return 1; }).details, testing::Not(says_so));
}

TEST(Measured, ARunCountsOnceAndByItsWorstInequality) {
  int run = 0;
  const Measurement found = Tally::fit(200, Tally::Holds::always, [&](Tally& t) {
    if (++run % 2 == 0) return;
    t.at_most("part", run, 2);
    t.at_most("part", -5, 1);
  });
  EXPECT_EQ(found.cases, 100U);
  EXPECT_EQ(found.readings.at(0).least, 199. / 2);
  EXPECT_EQ(found.readings.at(0).constant.value, 189. / 2);
}

TEST(Estimates, MatchClosedForms) {
  EXPECT_NEAR(proportion(0, 100, 0.01).upper, 1 - std::pow(0.01, 0.01), 1e-9);
  EXPECT_NEAR(proportion(100, 100, 0.01).lower, std::pow(0.01, 0.01), 1e-9);
  // The largest of n draws bounds the quantile once 0.95^n ≤ 5e-5, which takes n = 194.
  EXPECT_EQ(quantile(std::vector<double>(193, 1)).upper, kInfinity);
  EXPECT_EQ(quantile(std::vector<double>(194, 1)).upper, 1);
  // For Binomial(20, 1/2), P(X ≤ 1) = 21/2^20 ≤ 5e-5 < P(X ≤ 2) = 211/2^20.
  std::vector<double> ranks;
  for (int rank = 20; rank > 0; --rank) ranks.push_back(rank);
  EXPECT_EQ(quantile(ranks, 0.5).lower, 2);
  EXPECT_EQ(quantile(ranks, 0.5).upper, 19);
}

TEST(Estimates, BracketAPlantedSampleSize) {
  RandomStream stream(1, 0);
  for (const double scale : {30., 1e6, 1e15}) {
    const auto fails = [&](std::uint64_t n) {
      return stream.uniform() < std::exp(-static_cast<double>(n) / scale);
    };
    const Estimate found = threshold(fails, 1, 1e18, 3000).samples;
    EXPECT_LE(found.lower, scale * std::log(20));
    EXPECT_GE(found.upper, scale * std::log(20));
    EXPECT_LT(found.upper, 3 * found.lower);
  }
  EXPECT_EQ(threshold([](std::uint64_t) { return true; }, 1, 1e6, 3000).samples.upper, kInfinity);
  EXPECT_EQ(threshold([](std::uint64_t) { return false; }, 16, 1e6, 3000).samples.value, 16);
}

TEST(Estimates, CountOnlyTheRunsAtSizesThatGaveBothOutcomes) {
  EXPECT_EQ(threshold([](std::uint64_t n) { return n < 1000; }, 1, 1e6, 3000).close_runs, 0U);
  std::size_t runs_at_1024 = 0;
  const auto fails = [&](std::uint64_t n) {
    return n == 1024 ? ++runs_at_1024 % 2 == 0 : n < 1024;
  };
  const SamplesNeeded found = threshold(fails, 1, 0x1p20, 3000);
  EXPECT_GT(found.close_runs, 0U);
  EXPECT_EQ(found.close_runs, runs_at_1024);
}

TEST(Estimates, FindANarrowWindowOfFailuresAboveTheFirstCrossing) {
  // Steps of four from 2^20 land on 16,384 and 4,096.
  const auto fails = [](std::uint64_t n) { return n < 1000 || (n > 8000 && n < 10000); };
  const Estimate found = threshold(fails, 1, 0x1p20, 3000).samples;
  EXPECT_GT(found.lower, 8000);
  EXPECT_GE(found.upper, 10000);
}

TEST(Statistical, SumsAreExact) {
  // State 0 is drawn twice or more in three draws with probability (3 × 3 + 1)/4³ = 5/32, and
  // exactly once with 27/64.
  const auto sides = [](const SampledRow& row, const Vector&) {
    return Sides{row.empirical[0], 0.5, 1. / 3};
  };
  const RowCase given = {.weights = {1, 2, 1}, .v = {0, 1, 2}, .actions = 2, .samples = 3};
  const auto in_any_of = [](unsigned rows, const Rational& p) {
    Rational none = 1;
    for (unsigned row = 0; row < rows; ++row) none *= 1 - p;
    return 1 - none;
  };
  const Failure one = exact_failure({sides}, given);
  EXPECT_EQ(one.claim.lower(), in_any_of(3, Rational(5, 32)));
  EXPECT_TRUE(one.claim.is_point());
  EXPECT_EQ(one.twin.lower(), in_any_of(3, Rational(5, 32)));
  EXPECT_EQ(one.twin.upper(), in_any_of(3, Rational(37, 64)));
  EXPECT_EQ(exact_failure({sides, true}, given).claim.upper(), in_any_of(6, Rational(5, 32)));
}

TEST(Statistical, AFalseBoundOnARowIsRefuted) {
  const auto too_tight = [](const SampledRow& row, const Vector& v) {
    return Sides{row.nominal_error(v), row.step_bound({0.1, 0}, v), 2 * span(v)};
  };
  const Report report = run_tail("planted", {too_tight}, {.effort = Rational(1, 20)});
  EXPECT_EQ(report.verdict, Verdict::refuted);
  EXPECT_EQ(report.twin, Verdict::holds);
  EXPECT_THAT(report.reason, HasSubstr("summed"));
}

/// Each part's left side is uniform on [0, 1], on draws of its own, against the right side given.
Report planted_tail(const std::map<std::string, double>& rights,
                    const std::vector<std::string>& twins = {}) {
  const Study study = {
      [] {
        return SeriesList{{"planted", "x", {1}, [](double) { return Scenario{}; }}};
      },
      [&](const Scenario&, measure::Run& run) {
        return Tally::fit(4000, Tally::Holds::mostly, [&](Tally& t) {
          for (const auto& [part, right] : rights) t.at_most(part, run.stream.uniform(), right);
        });
      }};
  return run_model_tail("planted", {{study}, twins, ""}, {});
}

TEST(Statistical, TheVerdictOnAModelTurnsAtDelta) {
  EXPECT_EQ(planted_tail({{"a", 0.98}}).verdict, Verdict::holds);
  EXPECT_EQ(planted_tail({{"a", 0.95}}).verdict, Verdict::undecided);
  EXPECT_EQ(planted_tail({{"a", 0.92}}).verdict, Verdict::refuted);
  EXPECT_EQ(planted_tail({{"a", 0.97}, {"b", 0.97}, {"c", 0.97}}).verdict, Verdict::refuted)
      << "the parts share one δ";
}

TEST(Statistical, ABoundThatNoRunComesNearIsUndecided) {
  EXPECT_NEAR(static_cast<double>(planted_tail({{"a", 5}}).nontrivial), 2000, 160);
  const Report loose = planted_tail({{"a", 10}});
  EXPECT_EQ(loose.verdict, Verdict::undecided);
  EXPECT_THAT(loose.reason, HasSubstr("only 0 runs came near"));
  EXPECT_EQ(planted_tail({}).verdict, Verdict::undecided);
}

TEST(Statistical, EachTwinMustBeRefutedOnItsOwn) {
  const Report caught = planted_tail({{"a", 1}, {"b", 0.5}, {"c", 0.5}}, {"b", "c"});
  EXPECT_EQ(caught.verdict, Verdict::holds);
  EXPECT_EQ(caught.twin, Verdict::refuted);
  EXPECT_EQ(planted_tail({{"a", 1}, {"b", 1}, {"c", 0.5}}, {"b", "c"}).twin, Verdict::holds);
  EXPECT_EQ(planted_tail({{"a", 1}, {"b", 0.5}}, {"b", "never stated"}).twin, Verdict::undecided);
}

TEST(Statistical, TwoReportsJoinToTheWorseOfEachVerdict) {
  const Report good = {.verdict = Verdict::holds, .twin = Verdict::refuted};
  const Report open = {.verdict = Verdict::undecided, .twin = Verdict::undecided};
  const Report bad = {.verdict = Verdict::refuted, .twin = Verdict::holds};
  for (const auto& [better, worse] : {std::pair(good, open), {good, bad}, {open, bad}}) {
    for (const Report& both : {joined(better, worse), joined(worse, better)}) {
      EXPECT_EQ(both.verdict, worse.verdict);
      EXPECT_FALSE(twin_is_caught(both));
    }
  }
  EXPECT_EQ(joined(good, good).verdict, Verdict::holds);
  EXPECT_TRUE(twin_is_caught(joined(good, good)));
}

TEST(Rows, MatchClosedForms) {
  const Vector p = {0, 0.25, 0.25, 0.5};
  const Vector v = {1e9, 1e9 + 4, 1e9 + 8, 1e9 + 2};
  EXPECT_EQ(worst_row(p, 0.375, v), (Vector{0.375, 0.125, 0, 0.5}));
  EXPECT_EQ(worst_row(p, 1, v), (Vector{1, 0, 0, 0}));
  EXPECT_EQ(shift(worst_row(p, 0.375, v), p, v), -2.5);
  EXPECT_EQ(deviation(p, v), std::sqrt(6));
  // State 1 is absorbing, so state 0 has the weight (1 − γ)/(1 − γ/2).
  EXPECT_DOUBLE_EQ(resolvent_norm({{0.5, 0.5}, {0, 1}}, 0.25, {5, 0}), 2);
}

TEST(Families, ASeesawHasTheSpansAndGainsThatItNames) {
  measure::Run run{{1, 0}, {}};
  const Learner x({.model = Seesaw{1024, 0.125}, .epsilon = 0.5}, run);
  EXPECT_EQ(x.exact.h_sigma, 1024);
  EXPECT_EQ(x.exact.h0, Rational(1024, 129));
  EXPECT_EQ(x.robust_gain, 0.5);
  // The worst action climbs half as often, once nature has moved.
  EXPECT_NEAR(x.gain_of({0, 0, 0}), 1. / 3, 1e-3);
  EXPECT_THROW(
      Learner({.model = Seesaw{16}, .epsilon = 0.5, .quadrant = Quadrant::low_robust}, run),
      std::logic_error);
}

TEST(Families, EachRegimeHasAHardAndAnEasySeries) {
  std::set<Quadrant> easy;
  std::set<Quadrant> hard;
  for (const Series& series : regime_series()) {
    const std::optional<Quadrant> quadrant = series.scenario(series.values.back()).quadrant;
    if (!quadrant || series.family.ends_with("seesaw")) continue;
    (series.family.ends_with("easy") ? easy : hard).insert(*quadrant);
  }
  EXPECT_EQ(easy.size(), 4U);
  EXPECT_EQ(hard.size(), 4U);
}

/// The hard end of the first series whose family and parameter contain these words.
Scenario hard_end(const SeriesList& series_list, const char* family, const char* parameter) {
  for (const Series& series : series_list) {
    if (series.family.find(family) == std::string::npos || series.parameter != parameter) continue;
    return series.scenario(series.values.back());
  }
  throw std::logic_error("no such series");
}

TEST(SeriesList, ReachWhereTheAnchorImprovesTheBudget) {
  for (Scenario scenario : {hard_end(discounted_series(), "sticky", "Hσ"),
                            hard_end(accuracy_series(), "sticky", "σ")}) {
    const PlugIn anchored(scenario, 0x1p50);
    scenario.trivial_anchor = true;
    const PlugIn trivial(scenario, 0x1p50);
    EXPECT_LT(50 * anchored.budget(anchored.r0, anchored.u), trivial.budget(trivial.r0, trivial.u));
  }
}

TEST(SeriesList, ReachWhereTheCalibratedPenaltyIsTheTighter) {
  for (const Scenario& scenario :
       {hard_end(batch_series(), "sticky", "Hσ"), hard_end(regime_series(), "1/√σ", "σ")}) {
    measure::Run run{{1, 0}, {}};
    Learner x(scenario, run);
    EXPECT_FALSE(x.high_tolerance);
    EXPECT_LT(50 * (x.h0 + x.sigma * x.h_sigma * x.h_sigma), x.h_sigma);
    const AgnosticSetting setting = x.draw_halves(std::uint64_t{1} << 54);
    const std::vector<Anchor> anchors = x.anchors(setting);
    const Anchor& anchor = anchors[select_anchor(anchors, x.epsilon)];
    const unsigned level = setting.policy_levels();
    const Plan& seen = x.seen_robust.solve(leak_at(level));
    EXPECT_LT(5 * penalty(setting, level, seen, anchor.gain_bound, anchor.span_bound).value,
              penalty(setting, level, seen, 1, 1).value);
  }
}

TEST(SeriesList, SetTheSpansApartBothWaysThroughAStateThatIsVisited) {
  measure::Run run{{1, 0}, {}};
  const Learner held(hard_end(regime_series(), "high", "Hσ/H0"), run);
  EXPECT_GT(held.h_sigma, 1e4 * held.h0);
  EXPECT_LT(held.robust_gain, held.nominal_gain);
  for (const char* tolerance : {"high", "low"}) {
    const Learner driven(hard_end(regime_series(), tolerance, "H0/Hσ"), run);
    EXPECT_GT(driven.h0, 1e4 * driven.h_sigma);
    EXPECT_LT(driven.robust_gain, driven.nominal_gain);
  }
}

TEST(SeriesList, ReachWhereOnlyTheToleranceCoversTheRegret) {
  PlugIn x(hard_end(discounted_series(), "seesaw", "ε_opt"), 0x1p50);
  RandomStream stream(1, 0);
  x.draw(stream, std::uint64_t{1} << 50, 1, x.iota(0x1p50));
  x.solve();
  EXPECT_NEAR(distance(x.u, x.w) / x.tolerance, 0.9, 0.11);
  EXPECT_GT(distance(x.u, x.w), 10 * x.error(x.r0, x.u));
}

TEST(SeriesList, TieTwoUnlikeStatesSoThatTheNoiseChoosesTheKernel) {
  const Scenario scenario = hard_end(discounted_series(), "uneven", "the span");
  PlugIn x(scenario, 0x1p40);
  const Result exact = solve_exact(x.model, {.discount = 1 - Rational(x.leak)});
  EXPECT_EQ(exact.value[1], exact.value[2]);
  EXPECT_LT(x.model.row(2, 0).reward, Rational(3, 5));
  RandomStream stream(1, 0);
  std::set<bool> closed;
  for (int batch = 0; batch < 20; ++batch) {
    x.draw(stream, std::uint64_t{1} << 40, 1, 1);
    x.solve();
    const Vector climb = PlugIn::worst_kernel(x.empirical, x.best, x.u_hat)[0];
    EXPECT_EQ(climb[1] * climb[2], 0);
    closed.insert(climb[1] == 0);
  }
  EXPECT_EQ(closed.size(), 2U);
}

// The errors that are measured are differences of values near the horizon.
TEST(PlugIns, ErrorsInDoublesAreThoseOfExactArithmeticAtTheHardEnds) {
  for (const Series& series : discounted_series()) {
    const Scenario scenario = series.scenario(series.values.back());
    constexpr std::uint64_t kDraws = std::uint64_t{1} << 48;
    PlugIn x(scenario, kDraws);
    RandomStream stream(1, 0);
    RandomStream same = stream;
    x.draw(stream, kDraws, 1, 1);
    x.solve();
    const Problem problem = {.discount = 1 - Rational(x.leak),
                             .policy = Policy::deterministic(x.learned)};
    const Result seen = solve_exact(Sampler(x.model).draw(same, kDraws), problem);
    const Result truth = solve_exact(x.model, problem);
    Rational error = 0;
    for (Index s = 0; s < x.model.states(); ++s) {
      error = std::max(error, Rational(abs(seen.value[s] - truth.value[s])));
    }
    EXPECT_NEAR(distance(x.w_hat, x.w) / to_double(error), 1, 1e-4) << series.family;
  }
}

// The learners call the dense solver bare, at horizons past those where `rmdp learn` trusts it.
TEST(Learners, SolveTheirSamplesAsExactArithmeticDoesAtTheHardEnds) {
  for (const SeriesList& series_list : {accuracy_series(), batch_series(), regime_series()}) {
    for (const Series& series : series_list) {
      constexpr std::uint64_t kDraws = std::uint64_t{1} << 40;
      const Scenario scenario = series.scenario(series.values.back());
      RandomStream stream(1, 0);
      const Model seen = Sampler(scenario.model(kDraws)).draw(stream, kDraws);
      const DenseMdp dense = DenseMdp::of(seen);
      for (const double leak : {0x1p-10, 0x1p-26, 0x1p-36}) {
        DenseSolver solver(dense);
        const Plan& plan = solver.solve(leak);
        Problem problem = {.discount = 1 - Rational(leak)};
        const Result best = solve_exact(seen, problem);
        problem.policy = Policy::deterministic(plan.policy);
        const Result own = solve_exact(seen, problem);
        for (Index s = 0; s < seen.states(); ++s) {
          EXPECT_LE(to_double(best.value[s] - own.value[s]) * leak, 1e-13) << series.family;
          EXPECT_NEAR(solver.chain().values()[s] * leak, to_double(own.value[s]) * leak, 1e-13)
              << series.family;
        }
      }
    }
  }
}

// Only rows with successors far below 1/N refute it, so the cases must aim at them.
TEST(MeasuredClaims, TheTwinOfTheExplicitOneStepBoundIsRefutedAtOtherSeeds) {
  for (const std::uint64_t seed : {2U, 5U}) {
    EXPECT_EQ(find_claim("lemma-15").run({.seed = seed}).twin, Verdict::refuted);
  }
}

TEST(MeasuredClaims, DependOnTheSeedAndNotOnTheThreads) {
  const auto run = [](const char* seed, const char* threads) {
    return test::run_rmdp({"claims", "corollary-3", "lemma-21", "lemma-27", "--effort", "0.1",
                           "--json", "--seed", seed, "--threads", threads});
  };
  const test::Run one = run("7", "1");
  EXPECT_EQ(one.status, 3) << "too little effort must leave them undecided";
  EXPECT_EQ(one.out, run("7", "4").out);
  const auto from_claims = [](const std::string& out) {
    return out.substr(out.find("\"claims\""));
  };
  EXPECT_NE(from_claims(one.out), from_claims(run("8", "1").out));
}

}  // namespace
}  // namespace rmdp::properties::measure::measure_test
