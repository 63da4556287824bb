// The series of the numbers of actions and of states: that their shortcuts change nothing, and that
// they would see a constant grow.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>

#include "properties/measure/crowd.hpp"
#include "properties/measure/families.hpp"
#include "properties/measure/learner.hpp"
#include "properties/measure/model_tail.hpp"
#include "properties/measure/plug_in_studies.hpp"
#include "properties/measure/run.hpp"
#include "properties/measure/series.hpp"
#include "rmdp/solve.hpp"

namespace rmdp::properties::measure::measure_size_test {
namespace {

using testing::Contains;
using testing::HasSubstr;

/// The share of `runs` in which the event happens.
double frequency(int runs, const std::function<bool()>& happens) {
  int count = 0;
  for (int run = 0; run < runs; ++run) count += happens() ? 1 : 0;
  return static_cast<double>(count) / runs;
}

/// The problem with each copy written out as an action of its own.
Scenario written_out(Scenario scenario) {
  const Model few = scenario.model(1);
  ModelBuilder builder(2);
  for (int copy = 0; copy < static_cast<int>(scenario.copies); ++copy)
    builder.add(0, few.row(0, 0));
  scenario.model = [all = builder.add(0, few.row(0, 1)).add(1, few.row(1, 0)).build()](double) {
    return all;
  };
  scenario.copies = 1;
  return scenario;
}

TEST(Crowds, TheLargestCountHasItsLaw) {
  RandomStream stream(1, 0);
  const auto at_most = [&](std::uint64_t count, std::uint64_t n, double p, double copies) {
    return frequency(4000, [&] { return largest_count(stream, n, p, copies) <= count; });
  };
  // Three draws at 1/4 give at most one success with probability 27/32.
  EXPECT_NEAR(at_most(1, 3, 0.25, 5), std::pow(27. / 32, 5), 0.03);
  EXPECT_NEAR(at_most(35, 36, 0.5, 0x1p36), std::exp(-1), 0.03);
  // A normal variable lies six standard deviations above its mean with probability 9.866e-10.
  EXPECT_NEAR(at_most(5'000'300'000, 10'000'000'000, 0.5, 1e9), std::exp(-0.9866), 0.03);
}

TEST(Crowds, FailAsOftenAsTheWholeModel) {
  measure::Run run{{1, 0}, {}};
  for (const Series& series : action_series()) {
    const Scenario scenario = series.scenario(64);
    Learner few(scenario, run);
    Learner all(written_out(scenario), run);
    EXPECT_EQ(few.judge({0, 0}).loss, few.exact.epsilon * 17 / 16);
    EXPECT_EQ(few.iota(100), all.iota(100));
    const auto failures = [](Learner& x) {
      const std::uint64_t n = x.high_tolerance ? 1500 : 6000;
      return frequency(4000, [&] { return !x.is_epsilon_optimal(x.informed(n)); });
    };
    const double expected = failures(all);
    EXPECT_NEAR(expected, 0.5, 0.3) << series.family;
    EXPECT_NEAR(failures(few), expected, 0.04) << series.family;
  }
}

// With 2^36 actions, the failure probability is the sum over k of P(the best action climbs k times)
// × P(some copy climbs as often). Summed apart from this code, it crosses δ at N = 16,704.
TEST(Crowds, NeedTheSamplesThatASumOverAllCountsGives) {
  measure::Run run{{1, 0}, {}};
  Learner x(action_series().at(1).scenario(0x1p36), run);
  EXPECT_NEAR(frequency(4000, [&] { return !x.is_epsilon_optimal(x.informed(16'704)); }), kDelta,
              0.014);
}

TEST(Crowds, CountEveryCopyInTheDiscountedLogarithm) {
  const Scenario scenario = accuracy_action_series().scenario(64);
  EXPECT_EQ(PlugIn(scenario, 1).iota(100), PlugIn(written_out(scenario), 1).iota(100));
}

TEST(Crowds, ShowThatASampleSizeNeedsItsLogarithm) {
  // Without it the constant grows as log A, which from 2 actions to 4,096 is steep enough.
  const auto series_list = [] {
    Series series = action_series().front();
    series.values = {2, 64, 4096};
    return SeriesList{series};
  };
  const Study study = on_learner(series_list, [](Learner& x) {
    return x.fit({2048, 2048, [](double) { return 1.; }},
                 [&](std::uint64_t n) { return !x.is_epsilon_optimal(x.informed(n)); });
  });
  EXPECT_EQ(run_studies("planted", "", {study}, {}).verdict, Verdict::grows);
}

TEST(ManyStates, ValueIterationAgreesWithExactArithmetic) {
  PlugIn x({.model = Spread{34}, .horizon = 8, .trivial_anchor = true}, 256);
  ASSERT_FALSE(DenseMdp::fits(x.model));
  RandomStream stream(1, 0);
  RandomStream same = stream;
  x.draw(stream, 256, 1, 1);
  x.solve();
  EXPECT_NE(x.learned, x.best);
  const Model seen = Sampler(x.model).draw(same, 256);
  const auto expect = [](const Vector& found, const Model& model, const Problem& problem) {
    const Result exact = solve_exact(model, problem);
    for (Index s = 0; s < model.states(); ++s) {
      EXPECT_NEAR(found[s], to_double(exact.value[s]), 1e-9);
    }
  };
  const Rational discount(7, 8);
  expect(x.u, x.model, {.discount = discount});
  expect(x.v_hat, seen, {.discount = discount});
  expect(x.u_hat, seen, {.discount = discount, .policy = Policy::deterministic(x.best)});
  expect(x.w, x.model, {.discount = discount, .policy = Policy::deterministic(x.learned)});
}

Report over_states(const Conclusion& conclusion) {
  return run_studies("planted", "", {on_many_states(recursion_need, conclusion)},
                     {.effort = Rational(1, 4)});
}

TEST(ManyStates, TheErrorOfAWholeRowDoesPayARootOfS) {
  const Report report = over_states([](const PlugIn& x, Tally& t) {
    const SampledRow row = x.row(0, x.learned);
    double sum = 0;
    for (Index s = 0; s < x.truth.states(); ++s) sum += std::abs(row.empirical[s] - row.truth[s]);
    t.at_most("‖p̂ − p‖₁", sum, std::sqrt(x.noise));
  });
  EXPECT_EQ(report.verdict, Verdict::grows);
}

TEST(ManyStates, AnExplicitBoundThatHidesARootOfSIsUndecided) {
  const auto with_ratio = [](double power) {
    const Study study = {state_series, [=](const Scenario& scenario, measure::Run&) {
                           const double left = std::pow(scenario.model(1).states(), power);
                           return Tally::fit(1000, Tally::Holds::mostly, [&](Tally& t) {
                             t.at_most("the bound", left, 2 * std::pow(200, power));
                           });
                         }};
    return run_model_tail("planted", {{study}, {}, ""}, {});
  };
  EXPECT_EQ(with_ratio(0.1).verdict, Verdict::holds);
  const Report report = with_ratio(0.5);
  EXPECT_EQ(report.verdict, Verdict::undecided);
  EXPECT_THAT(report.reason, HasSubstr("the slope 0.50"));
}

TEST(ManyStates, TheValueBoundOverARootOfSGrows) {
  const Report report = over_states([](const PlugIn& x, Tally& t) {
    const double root = std::sqrt(x.truth.states());
    t.at_most("the error", distance(x.w_hat, x.w), x.error(x.r0, x.u) / root);
  });
  EXPECT_EQ(report.verdict, Verdict::grows);
  EXPECT_THAT(report.reason, HasSubstr("as S rises"));
  EXPECT_THAT(report.details, Contains(HasSubstr("Untested: the dependence on A")));
  EXPECT_THAT(report.details, testing::Not(Contains(HasSubstr("the dependence on S"))));
}

}  // namespace
}  // namespace rmdp::properties::measure::measure_size_test
