// The learning algorithms against closed forms, and rmdp learn as a user runs it.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "instances/experiments.hpp"
#include "rmdp/learn/simulation/simulation.hpp"
#include "rmdp/rmdp.hpp"
#include "tests/support/program.hpp"

namespace rmdp::learn_test {
namespace {

using nlohmann::json;
using testing::HasSubstr;
using Words = std::vector<std::string>;

/// State 0 earns nothing and moves on with probability p; state 1 earns 1/10 and returns with q.
Model two_states(const Rational& p, const Rational& q, const Rational& radius) {
  return ModelBuilder(2)
      .add(0, {0, {{0, 1 - p}, {1, p}}, radius})
      .add(1, {Rational(1, 10), {{0, q}, {1, 1 - q}}, radius})
      .build();
}

struct ClosedForm {
  ClosedForm(double p, double q, double leak)
      : span(0.1 / (leak + (1 - leak) * (p + q))),
        low((1 - leak) * p * span),
        high(low + leak * span) {}
  double span, low, high;
};

/// The paper's formulas, written out again, on batches with p = 0.03 and 0.02, and q = 0.01.
void expect_formulas(double sigma, std::uint64_t size, Arithmetic arithmetic) {
  const double epsilon = 1e-3;
  const AgnosticConstants c{0.1, 3, 2, 5, 1e-7};
  const AgnosticResult result = learn_agnostic(
      {two_states({3, 100}, {1, 100}, Rational(sigma)), size},
      {two_states({2, 100}, {1, 100}, Rational(sigma)), 2 * size}, {1, 1000}, c, arithmetic);
  const auto n_nom = static_cast<double>(size);
  const double n_rob = 2 * n_nom;
  const double iota = std::log(2 * (n_nom + n_rob) / 0.1);
  const auto expect_close = [](double found, double wanted) {
    EXPECT_NEAR(found, wanted, 1e-12 * std::max(1., std::abs(wanted)));
  };

  std::vector<Anchor> anchors;
  for (unsigned j = 1; std::pow(2, j) <= n_nom; ++j) {
    const double leak = std::pow(0.5, j);
    const ClosedForm v(0.03, 0.01, leak);
    const double h = std::max(1., v.span);
    const double root = std::sqrt(h * iota / n_nom);
    const double rho = v.high + 3 * (root + iota / (n_nom * leak) + 1e-7);
    const double plus = h + 3 * (root / leak + iota / (n_nom * leak * leak) + 1e-7 / leak);
    anchors.push_back({j, rho, plus, leak * plus + 2 * (rho - v.high)});
  }
  ASSERT_EQ(result.anchors.size(), anchors.size());
  const double best = std::ranges::min(anchors, {}, &Anchor::quality).quality;
  Anchor chosen{.span_bound = INFINITY};
  for (const Anchor& anchor : anchors) {
    expect_close(result.anchors[anchor.level - 1].gain_bound, anchor.gain_bound);
    expect_close(result.anchors[anchor.level - 1].span_bound, anchor.span_bound);
    expect_close(result.anchors[anchor.level - 1].quality, anchor.quality);
    if (anchor.quality <= best + epsilon && anchor.span_bound < chosen.span_bound) chosen = anchor;
  }
  EXPECT_EQ(result.anchors[result.anchor].level, chosen.level);

  const double cutoff =
      (sigma > 0 ? std::min(std::sqrt(n_rob / (sigma * iota)), n_rob / iota) : n_rob / iota) / 2;
  ASSERT_EQ(result.candidates.size(), 2 * static_cast<std::size_t>(std::log2(cutoff)));
  double greatest = -1;
  for (const Candidate& candidate : result.candidates) {
    const double leak = std::pow(0.5, candidate.level);
    const ClosedForm v(0.02 - sigma, 0.01 + sigma, leak);
    const auto pen = [&](double rho, double h) {
      const double r = std::max({1., v.span, h});
      const double beta = std::max(0., rho - v.low);
      const double b = h + 2 * r * beta + sigma * r * r + leak * r * r;
      return 5 * (std::sqrt(b * iota / n_rob) + r * iota / n_rob + beta * iota / (n_rob * leak));
    };
    const double bound =
        v.low - (candidate.reduction == Reduction::nominal
                     ? pen(1, 1)
                     : std::min(pen(1, 1), pen(chosen.gain_bound, chosen.span_bound)) + 5e-7);
    expect_close(candidate.span, v.span);
    expect_close(candidate.lower_bound, bound);
    greatest = std::max(greatest, bound);
  }
  expect_close(result.best().lower_bound, greatest);
}

TEST(Learn, Algorithms2And3FollowTheFormulasBeyondAHorizonOf2To40) {
  for (const Arithmetic arithmetic : {Arithmetic::binary64, Arithmetic::exact}) {
    expect_formulas(0x1p-8, 100'000'000, arithmetic);
    expect_formulas(0, 1'000'000'000'000'000, arithmetic);
  }
}

TEST(Learn, KeepsASmallValueBesideAHugeOneAndARadiusBesideItsEntry) {
  const Model huge = ModelBuilder(2)
                         .add(0, {0, {{0, 1}}})
                         .add(1, {0, {{0, {1, 2}, 1'000'000'000}, {1, {1, 2}}}})
                         .build();
  for (const Candidate& one : learn_agnostic({huge, 128}, {huge, 128}, 1).candidates) {
    EXPECT_NEAR(one.estimate, 0, 1e-10);
  }
  // Nature leaves 10^-15 of the entry.
  const Model cut = two_states(Rational(1, 3) + Rational(1, 1'000'000'000'000'000), {2, 3}, {1, 3});
  const Rational leak(1, 1'000'000'000'000);
  const double low = ClosedForm(1e-15, 1, 1e-12).low;
  EXPECT_NEAR(make_planner(cut)->solve(Leak(leak)).low, low, 1e-9 * low);
}

TEST(Learn, KeepsTheGreatestValueAndTheSpanBesideHugeRewards) {
  // The transition reward takes the general solvers, whose tolerance follows the largest size.
  const Model costly = ModelBuilder(2)
                           .add(0, {{1, 3}, {{0, 1}}})
                           .add(1, {0, {{1, 1, Rational(-1'000'000'000'000, 3)}}})
                           .build();
  for (int level = 1; level < 24; ++level) {
    EXPECT_NEAR(make_planner(costly)->solve(std::ldexp(1., -level)).high, 1. / 3, 1e-10) << level;
  }
  const Rational rich(1'000'000, 3);
  const Model twins = ModelBuilder(2)
                          .add(0, {rich, {{0, 1}}})
                          .add(1, {rich + Rational(1, 1'000'000'000), {{1, 1}}})
                          .build();
  EXPECT_NEAR(make_planner(twins)->solve(0x1p-18).span, 0x1p18 * 1e-9, 1e-9);
}

TEST(Learn, TheRobustOnlyVariantScoresOneBatchWithTheTrivialAnchor) {
  const double sigma = 0x1p-8;
  const double n = 1e8;
  const AgnosticResult result = learn_robust_only(
      {two_states({2, 100}, {1, 100}, Rational(sigma)), 100'000'000}, {0.1, 3, 2, 5, 1e-7});
  const double noise = std::log(2 * n / 0.1) / n;
  EXPECT_TRUE(result.anchors.empty());
  ASSERT_EQ(result.candidates.size(),
            static_cast<std::size_t>(std::log2(std::sqrt(1 / (sigma * noise)) / 2)));
  double greatest = -1;
  for (const Candidate& candidate : result.candidates) {
    const double leak = std::pow(0.5, candidate.level);
    const ClosedForm v(0.02 - sigma, 0.01 + sigma, leak);
    const double r = std::max(1., v.span);
    const double beta = 1 - v.low;
    const double b = 1 + 2 * r * beta + (sigma + leak) * r * r;
    const double bound =
        v.low - 5 * (std::sqrt(b * noise) + r * noise + beta * noise / leak + 1e-7);
    EXPECT_EQ(candidate.reduction, Reduction::robust);
    EXPECT_NEAR(candidate.lower_bound, bound, 1e-12);
    greatest = std::max(greatest, bound);
  }
  EXPECT_NEAR(result.best().lower_bound, greatest, 1e-12);
}

TEST(Learn, Algorithm1SwitchesExactlyAtItsTwoConditions) {
  const Samples samples{two_states({1, 2}, {1, 2}, {1, 700}), 10};
  const auto expect_choice = [&](const Rational& h0, const Rational& h_sigma, Reduction reduction,
                                 const Rational& discount) {
    const InformedResult result = learn_informed(samples, {1, 10}, h0, h_sigma);
    EXPECT_EQ(result.reduction, reduction);
    EXPECT_EQ(result.discount, discount);
  };
  expect_choice(10, 11, Reduction::nominal, {1999, 2000});
  expect_choice(10, 10, Reduction::robust, {299, 300});
  expect_choice({1001, 100}, 11, Reduction::robust, {329, 330});
}

TEST(Learn, TheExperimentsFastPathIsTheLibrarysAlgorithm) {
  const Model model = instances::minimum_span(20);
  const Sampler sampler(model);
  Simulation simulation(model);
  for (const std::uint64_t n : {1'000ULL, 100'000ULL, 10'000'000'000ULL}) {
    RandomStream one(7, n);
    RandomStream same(7, n);
    simulation.draw(one, n, n);
    const Samples nominal{sampler.draw(same, n), n};
    const Samples robust{sampler.draw(same, n), n};
    const Candidate exact =
        learn_agnostic(nominal, robust, {1, 1000}, {}, Arithmetic::exact).best();
    const Candidate& fast = simulation.agnostic(0.001).best();
    EXPECT_EQ(fast.actions, exact.actions);
    EXPECT_EQ(fast.level, exact.level);
    EXPECT_NEAR(fast.lower_bound, exact.lower_bound, 1e-12);

    simulation.draw(one, n);
    const Samples all{sampler.draw(same, n), n};
    EXPECT_NEAR(simulation.robust_only().best().lower_bound,
                learn_robust_only(all, {}, Arithmetic::exact).best().lower_bound, 1e-12);
  }
}

test::Run run_learn(const std::string& model, const std::string& algorithm, const Words& more) {
  Words words = {"learn", model, "--algorithm", algorithm, "--epsilon", "0.001"};
  words.insert(words.end(), more.begin(), more.end());
  return test::run_rmdp(words);
}

json learned(const std::string& model, const std::string& algorithm, Words more) {
  more.emplace_back("--json");
  const test::Run run = run_learn(model, algorithm, more);
  EXPECT_EQ(run.status, 0) << run.err;
  return json::parse(run.out);
}

std::string minimum_span_file() {
  return (test::source_dir() / "instances/minimum-span.json").string();
}

TEST(LearnCommand, LearnsTheRobustActionAndJudgesItExactly) {
  const json informed = learned(minimum_span_file(), "informed", {"--samples", "1e9"});
  EXPECT_EQ(informed.at("policy")[0], 1);
  EXPECT_EQ(informed.at("reduction"), "robust");
  EXPECT_EQ(informed.at("discount"), "59999/60000");
  EXPECT_EQ(informed.at("loss"), "0");
  EXPECT_FALSE(informed.contains("lower_bound"));

  const json agnostic = learned(minimum_span_file(), "agnostic", {"--samples", "1e12"});
  EXPECT_EQ(agnostic.at("loss"), "0");
  const double bound = std::stod(agnostic.at("lower_bound").get<std::string>());
  EXPECT_THAT(bound, testing::AllOf(testing::Gt(0.022), testing::Lt(0.023)));
  EXPECT_EQ(agnostic.at("anchors").size(), 38U);
  EXPECT_THAT(run_learn(minimum_span_file(), "agnostic", {"--samples", "1e12"}).out,
              HasSubstr("Anchor (Algorithm 3)"));
}

TEST(LearnCommand, RobustOnlyTakesNoNominalBranch) {
  const std::string model = (test::source_dir() / "instances/high-tolerance.json").string();
  const auto run = [&](const char* algorithm, Words more) {
    Words words = {"learn", model, "--algorithm", algorithm, "--samples", "1e8", "--json"};
    words.insert(words.end(), more.begin(), more.end());
    return json::parse(test::run_rmdp(words).out);
  };
  EXPECT_EQ(run("informed", {"--epsilon", "0.02"}).at("reduction"), "nominal");
  const json informed = run("informed", {"--epsilon", "0.02", "--robust-only", "--h-sigma", "30"});
  EXPECT_EQ(informed.at("reduction"), "robust");
  EXPECT_EQ(informed.at("discount"), "4499/4500");
  EXPECT_FALSE(informed.contains("H0"));

  const json agnostic = run("agnostic", {"--robust-only"});
  EXPECT_EQ(agnostic.at("robust_only"), true);
  EXPECT_EQ(agnostic.at("robust_samples"), 100'000'000);
  EXPECT_EQ(agnostic.at("loss"), "0");
  EXPECT_TRUE(agnostic.at("anchor").is_null());
  for (const json& one : agnostic.at("candidates")) EXPECT_EQ(one.at("reduction"), "robust");
  for (const char* algorithm : {"informed", "agnostic"}) {
    EXPECT_THAT(run_learn(model, algorithm, {"--samples", "1e8", "--robust-only"}).out,
                HasSubstr("robust only"));
  }
}

TEST(LearnCommand, WarnsOfABoundThatSaysNothing) {
  const test::Run few = run_learn(minimum_span_file(), "agnostic", {"--samples", "1000", "--json"});
  EXPECT_EQ(few.status, 0);
  EXPECT_THAT(few.err, HasSubstr("says nothing, since every policy earns at least 0"));
  EXPECT_EQ(json::parse(few.out).at("vacuous"), true);
  const test::Run many =
      run_learn(minimum_span_file(), "agnostic", {"--samples", "1e12", "--json"});
  EXPECT_THAT(many.err, testing::Not(HasSubstr("says nothing")));
  EXPECT_EQ(json::parse(many.out).at("vacuous"), false);
}

class LearnFromCounts : public testing::Test {
 protected:
  /// In the table, running gains 6/10 and resting 1/2.
  const test::Scratch scratch;
  const std::string model =
      scratch.write("model.json", R"({"states": ["idle", "busy", "end"], "rows": [
    {"state": "idle", "action": "rest", "reward": 0.5},
    {"state": "idle", "action": "run", "reward": 0},
    {"state": "busy", "action": "run", "reward": 1}]})");
  const std::string table =
      "state,action,next,count\nidle,rest,idle,1000000\nidle,run,busy,300000\n"
      "idle,run,idle,700000\nbusy,run,idle,200000\nbusy,run,busy,800000\n";

  [[nodiscard]] Words informed(const std::string& text) const {
    return {"--counts", scratch.write("counts.csv", text), "--h0", "2", "--h-sigma", "2"};
  }
};

TEST_F(LearnFromCounts, NeedsNoKernelAndTakesSpreadsheetVariants) {
  const json plain = learned(model, "informed", informed(table));
  EXPECT_EQ(plain.at("policy"), R"(["run", "run", -1])"_json);
  EXPECT_EQ(plain.at("samples"), 1'000'000);
  EXPECT_FALSE(plain.contains("loss"));
  EXPECT_EQ(plain, learned(model, "informed",
                           informed("\xEF\xBB\xBFN;Next State;Action;State\r\n8e5;busy;run;busy\r\n"
                                    "200000,0;idle;run;busy\r\n1E+06;idle;rest;\"idle\"\r\n;;;\r\n"
                                    "100000;busy;run;idle\r\n700000;idle;run;idle\r\n"
                                    "200000;busy;run;idle\r\n0;end;run;idle\r\n")));
}

TEST_F(LearnFromCounts, TakesTwoBatchesInOrderOrSplitsOne) {
  const std::string first = scratch.write("first.csv", table + "idle,run,idle,1000000\n");
  const std::string second = scratch.write("second.csv", table);
  const json two = learned(model, "agnostic", {"--counts", first, "--counts", second});
  const json& last = two.at("candidates").back();
  EXPECT_EQ(last.at("policy")[0], "run");
  // In the first batch, running gains only 0.15/0.35.
  EXPECT_EQ(two.at("candidates")[two.at("candidates").size() - 2].at("policy")[0], "rest");
  EXPECT_THAT(run_learn(model, "agnostic", {"--counts", first}).err, HasSubstr("take the fewest"));
  EXPECT_EQ(learned(model, "agnostic", {"--counts", second}).at("robust_samples"), 500'000);
}

TEST_F(LearnFromCounts, SaysWhatIsNeeded) {
  const auto expect_refusal = [](const test::Run& run, const std::string& message) {
    EXPECT_EQ(run.status, 2) << message;
    EXPECT_THAT(run.err, HasSubstr(message));
    EXPECT_EQ(run.out, "");
  };
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {table + "idle,run,bussy,1\n", "line 7: column 'next': the model has no state 'bussy'"},
           {table + "busy,rest,idle,1\n", R"(has no action 'rest'; its actions are "run")"},
           {table + "end,run,idle,1\n", "has no actions"},
           {table + "idle,run,idle,-1\n", "'-1' is not a count"},
           {table + "idle,run,idle,0.5\n", "'0.5' is not a count"},
           {table + "idle,run,idle,\"1,000\"\n", "thousands separator"},
           {table + "idle,run,idle,1e18\n", "more than 10^18"},
           {"state,action,next,count\nidle,rest,idle,5\n", R"(action "run" has no samples)"},
           {"state,action,next,times\nidle,rest,idle,5\n", "no column is called 'count'"}}) {
    expect_refusal(run_learn(model, "informed", informed(text)), message);
  }
  expect_refusal(run_learn(model, "informed", {"--counts", scratch.write("c.csv", table)}),
                 "--h0 is needed");
  const std::string known = minimum_span_file();
  expect_refusal(run_learn(known, "informed", {}), "either --samples N");
  expect_refusal(run_learn(known, "informed", {"--samples", "9", "--h0", "0.5"}), "--h0: 0.5");
  expect_refusal(run_learn(known, "agnostic", {"--samples", "99", "--delta", "1"}), "--delta: 1");
  // 19/log(12 × 38/0.05) is 2.08, and 18/log(12 × 36/0.05) is 1.99.
  expect_refusal(run_learn(known, "agnostic", {"--samples", "36"}), "at least 19 in each batch");
  expect_refusal(run_learn(known, "agnostic", {"--samples", "1"}), "(38 in all)");
  EXPECT_EQ(run_learn(known, "agnostic", {"--samples", "38"}).status, 0);
  // In one batch, 17/log(12 × 17/0.05) is 2.04, and 16/log(12 × 16/0.05) is 1.94.
  expect_refusal(run_learn(known, "agnostic", {"--samples", "16", "--robust-only"}), "at least 17");
  expect_refusal(run_learn(known, "confidence", {"--samples", "9", "--robust-only"}),
                 "only informed and agnostic");
  expect_refusal(test::run_rmdp({"learn", known, "--algorithm", "informed", "--samples", "9"}),
                 "--epsilon is required");
}

}  // namespace
}  // namespace rmdp::learn_test
