// The frame that runs claims: what it may and may not call "holds", its generators and shrinking,
// and the claims on a user's model.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>
#include <stdexcept>

#include "instances/experiments.hpp"
#include "properties/frame/property.hpp"
#include "properties/frame/referee.hpp"
#include "properties/generators/models.hpp"
#include "properties/generators/tiny.hpp"
#include "properties/on_instance.hpp"
#include "properties/paper/handful.hpp"
#include "tests/support/pit.hpp"

namespace rmdp::properties::frame_test {
namespace {

using test::pit;
using testing::HasSubstr;

TEST(Interval, EnclosesEveryResultAndComparesOnlyWhatAllAgreeOn) {
  const std::vector<std::pair<int, int>> ends = {{-3, -1}, {-2, 1}, {0, 0}, {0, 2}, {2, 2}, {2, 5}};
  for (const auto& [a0, a1] : ends) {
    for (const auto& [b0, b1] : ends) {
      const Interval a = Interval::between(a0, a1);
      const Interval b = Interval::between(b0, b1);
      const auto agrees = [&, a0 = a0, a1 = a1, b0 = b0, b1 = b1](const Interval& got, auto op) {
        std::set<Rational> all;
        for (int x = a0; x <= a1; ++x) {
          for (int y = b0; y <= b1; ++y) all.insert(Rational(op(Rational(x), Rational(y))));
        }
        return got.lower() == *all.begin() && got.upper() == *all.rbegin();
      };
      const auto as_interval = [&](Relation relation) {
        const Truth truth = compare(a, relation, b);
        return Interval::between(truth == Truth::yes ? 1 : 0, truth == Truth::no ? 0 : 1);
      };
      using Q = const Rational&;
      EXPECT_TRUE(agrees(a + b, std::plus()) && agrees(a - b, std::minus()));
      EXPECT_TRUE(agrees(a * b, std::multiplies()));
      EXPECT_TRUE(agrees(min(a, b), [](Q x, Q y) { return std::min(x, y); }));
      EXPECT_TRUE(agrees(abs(a), [](Q x, Q) { return abs(x); }));
      EXPECT_TRUE(agrees(as_interval(Relation::at_most), [](Q x, Q y) { return x <= y ? 1 : 0; }));
      EXPECT_TRUE(agrees(as_interval(Relation::below), [](Q x, Q y) { return x < y ? 1 : 0; }));
      EXPECT_TRUE(agrees(as_interval(Relation::equal), [](Q x, Q y) { return x == y ? 1 : 0; }));
      if (b0 > 0 || b1 < 0) {
        EXPECT_TRUE(agrees(a / b, std::divides()));
      } else {
        EXPECT_THROW(a / b, std::domain_error);
      }
    }
  }
}

Report run_as_claim(const Property& property) {
  const auto run = [&](const Settings& settings) {
    return run_property(property, "digits", settings);
  };
  return run_claim({.run = run}, {});
}

Case draw_digit(Draw& draw) { return {.numbers = {{"x", draw.integer(0, 9)}}}; }

Trial::Step digit_at_most(int most) {
  return [most](Trial& t) { t.at_most("bound", t.number("x"), most); };
}

/// Every case counts as non-trivial, and the twin is true.
Report run_on_digits(const Trial::Step& conclusion, Trial::Step hypotheses = {}) {
  const auto counted = [&](Trial& t) {
    t.nontrivial_if(true);
    conclusion(t);
  };
  return run_as_claim({.generator = draw_digit,
                       .hypotheses = std::move(hypotheses),
                       .conclusion = counted,
                       .twin_conclusion = digit_at_most(9)});
}

TEST(Frame, ReportsSharpnessAndASurvivingTwin) {
  const Report report = run_on_digits([](Trial& t) {
    t.at_most("bound", t.number("x"), 12);
    t.in_order("order", 1, 1);
  });
  EXPECT_EQ(report.verdict, Verdict::holds);
  EXPECT_EQ(report.sharpness, Rational(3, 4));
  EXPECT_EQ(report.sharpest->given.numbers.at("x"), 9);
  EXPECT_FALSE(twin_is_caught(report));
}

TEST(Frame, ShrinksToTheLeastCounterexampleWithinTheHypotheses) {
  const Report report = run_on_digits([](Trial& t) { t.below("bound", t.number("x"), 4); },
                                      [](Trial& t) { t.assume("x ≠ 4", t.number("x") != 4); });
  ASSERT_EQ(report.verdict, Verdict::refuted);
  EXPECT_EQ(report.counterexample->given.numbers.at("x"), 5);
  EXPECT_EQ(report.reason, "bound: 5 < 4 is false");
}

TEST(Frame, NeverHoldsOnWhatItDoesNotKnow) {
  const Trial::Step fine = [](Trial& t) { t.require("fine", true); };
  const Trial::Step throws = [](Trial& t) {
    t.require("fine", true);
    if (t.number("x") == 7) throw std::runtime_error("seven");
  };
  const auto undecided = [](const Report& report) {
    return report.verdict == Verdict::undecided ? report.reason : "decided";
  };
  EXPECT_EQ(undecided(run_on_digits(throws)), "seven");
  EXPECT_EQ(undecided(run_on_digits(fine, throws)), "seven");
  EXPECT_THAT(undecided(run_on_digits([](Trial&) {})), HasSubstr("compared nothing"));
  EXPECT_THAT(undecided(run_on_digits(fine, [](Trial& t) { t.assume("never", false); })),
              testing::StartsWith("0 cases met the hypotheses"));
  EXPECT_THAT(undecided(run_on_digits(
                  [](Trial& t) { t.at_most("bound", t.number("x"), Interval::between(8, 10)); })),
              HasSubstr("9 ≤ [8, 10] is open"));
  const Claim broken{.run = [](const Settings&) -> Report { throw std::runtime_error("broken"); }};
  EXPECT_EQ(undecided(run_claims({&broken}, {})[0]), "broken");
}

/// The bound x ≤ most, on which the digits from `first` to `last` are non-trivial.
Report run_with_strain_on(int first, int last, int most = 9) {
  return run_as_claim({.generator = draw_digit, .conclusion = [=](Trial& t) {
                         t.nontrivial_if(first <= t.number("x") && t.number("x") <= last);
                         digit_at_most(most)(t);
                       }});
}

TEST(Frame, TrivialCasesConfirmNothingButCanRefute) {
  const Report report = run_with_strain_on(10, 10);
  EXPECT_EQ(report.verdict, Verdict::undecided);
  EXPECT_GE(report.cases, 2000);
  EXPECT_THAT(report.reason, HasSubstr("only 0 were non-trivial"));
  EXPECT_EQ(run_with_strain_on(10, 10, 8).verdict, Verdict::refuted);
}

TEST(Frame, DrawsOnUntilEnoughCasesAreNontrivial) {
  const Report report = run_with_strain_on(8, 9);
  EXPECT_EQ(report.verdict, Verdict::holds);
  EXPECT_GE(report.nontrivial, 150);
  EXPECT_GT(report.cases, 3 * report.nontrivial);
}

TEST(Frame, AnyRunnerNeedsAHundredNontrivialCases) {
  const auto judged = [](Verdict verdict, std::size_t nontrivial) {
    const auto run = [&](const Settings&) {
      return Report{.verdict = verdict, .cases = 1000, .nontrivial = nontrivial};
    };
    return run_claim({.run = run}, {}).verdict;
  };
  for (const Verdict passed : {Verdict::holds, Verdict::consistent}) {
    EXPECT_EQ(judged(passed, 99), Verdict::undecided);
    EXPECT_EQ(judged(passed, 100), passed);
  }
  EXPECT_EQ(judged(Verdict::grows, 99), Verdict::grows);
}

TEST(Frame, OfEquallySharpCasesANontrivialOneIsShown) {
  for (const int digit : {3, 4}) {
    const Report report = run_as_claim({.generator = draw_digit, .conclusion = [&](Trial& t) {
                                          t.nontrivial_if(t.number("x") == digit);
                                          t.at_most("tie", t.number("x") + 1, t.number("x") + 1);
                                        }});
    EXPECT_EQ(report.sharpest->given.numbers.at("x"), digit);
    EXPECT_EQ(report.parts.at(0).left.lower(), digit + 1);
  }
}

TEST(Frame, SaysHowManyCasesWereSetAside) {
  EXPECT_THAT(run_on_digits(digit_at_most(9)).details, testing::IsEmpty());
  EXPECT_THAT(run_on_digits(digit_at_most(9), [](Trial& t) { t.assume("never", false); }).details,
              testing::ElementsAre(HasSubstr("outside the hypotheses: 20")));
}

TEST(Frame, SeveralTwinsAreCaughtOnlyIfEachIs) {
  const auto with_twins = [](int first, int second) {
    return run_as_claim({.generator = draw_digit,
                         .conclusion = digit_at_most(9),
                         .twin_conclusion = digit_at_most(first),
                         .further_twins = {digit_at_most(second)}});
  };
  EXPECT_FALSE(twin_is_caught(with_twins(9, 5)));
  EXPECT_FALSE(twin_is_caught(with_twins(5, 9)));
  const Report both = with_twins(7, 5);
  ASSERT_TRUE(twin_is_caught(both));
  EXPECT_EQ(twin_counterexamples(both).at(0)->given.numbers.at("x"), 8);
  EXPECT_EQ(twin_counterexamples(both).at(1)->given.numbers.at("x"), 6);
}

Stream models_of(const ModelKind& kind) {
  return {[kind](Draw& draw) { return Case{.model = draw_model(draw, kind)}; }};
}

/// The first of `count` cases that fails, shrunk.
std::optional<Case> find_failure(const Stream& stream, std::size_t count, const Predicate& fails) {
  for (std::size_t number = 0; number < count; ++number) {
    if (fails(case_at(stream, number))) return shrink(stream, number, fails);
  }
  return std::nullopt;
}

bool some_row(const Model& model, const std::function<bool(const Row&)>& has) {
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) {
      if (has(model.row(s, a))) return true;
    }
  }
  return false;
}

TEST(Generators, KeepToThePapersSettingByConstruction) {
  for (const Radii radii : {Radii::per_row, Radii::shared}) {
    const Stream stream = models_of({.nasty = true, .unichain = true, .radii = radii});
    EXPECT_FALSE(find_failure(stream, 500, [&](const Case& given) {
      Analysis analysis(*given.model);
      const auto differs = [&](const Row& row) { return row.radius != analysis.radius(); };
      return analysis.unichain() != Truth::yes || !analysis.has_unit_rewards() ||
             given.model->support() != Support::full ||
             (radii == Radii::shared && some_row(*given.model, differs));
    }));
  }
}

TEST(Generators, TinyModelsAreAllWithinReachAndSeldomSmall) {
  constexpr std::size_t kCount = 200;
  const Stream stream{[](Draw& draw) { return Case{.model = draw_tiny_paper_model(draw)}; }};
  std::size_t small = 0;
  std::size_t large = 0;
  std::size_t contested = 0;
  for (std::size_t number = 0; number < kCount; ++number) {
    const Model model = *case_at(stream, number).model;
    EXPECT_TRUE(is_tiny(model) && is_tiny(model, {.policy = uniform_policy(model)})) << number;
    EXPECT_EQ(Analysis(model).unichain(), Truth::yes) << number;
    small += model.states() <= 2 ? 1 : 0;
    large += model.states() >= 5 ? 1 : 0;
    contested += model.pairs() > model.states() && model.largest_radius() > 0 ? 1 : 0;
  }
  EXPECT_LT(small, kCount / 4);
  EXPECT_GT(large, kCount / 5);
  EXPECT_GT(contested, kCount / 2);
}

TEST(Generators, ReachTheHardCasesAndShrinkThem) {
  const Stream stream = models_of({.most_states = 6,
                                   .nasty = true,
                                   .any_rewards = true,
                                   .nominal_support = true,
                                   .transition_rewards = true});
  const auto rows = [](bool (*has)(const Row&)) {
    return [has](const Model& model) { return some_row(model, has); };
  };
  const std::map<std::string, std::function<bool(const Model&)>> features = {
      {"multichain",
       [](const Model& m) { return solve_exact(m).value[0] < solve_exact(m).value.back(); }},
      {"huge span", [](const Model& m) { return solve_exact(m).span > 1'000'000; }},
      {"nominal support", [](const Model& m) { return m.support() == Support::nominal; }},
      {"radius 1", rows([](const Row& row) { return row.radius == 1; })},
      {"negative reward", rows([](const Row& row) { return row.reward < 0; })},
      {"transition reward", rows([](const Row& row) { return row.transitions[0].reward != 0; })},
      {"radius at a tiny entry", rows([](const Row& row) {
         return row.radius == row.transitions[0].probability && row.radius * 1000 < 1;
       })}};
  for (const auto& feature : features) {
    const auto found =
        find_failure(stream, 200, [&](const Case& given) { return feature.second(*given.model); });
    ASSERT_TRUE(found) << feature.first;
    EXPECT_TRUE(feature.second(*found->model)) << feature.first;
    EXPECT_LE(found->model->pairs(), 3) << feature.first;
  }
}

Outcome outcome_of(const std::string& id, const Model& model, Analysis::Known known = {}) {
  Analysis analysis(model, std::move(known));
  for (const InstanceClaim& claim : claims_on_instance(analysis)) {
    if (claim.id == id) return claim.outcome;
  }
  throw std::out_of_range(id);
}

TEST(OnInstance, ABoundedSpanDecidesOnlyWhatItsWholeRangeDoes) {
  const auto with_span = [](int lower, int upper) {
    return outcome_of("proposition-2", pit(), {.nominal_span = Interval::between(lower, upper)});
  };
  EXPECT_EQ(outcome_of("proposition-2", pit()).verdict, Verdict::holds);
  EXPECT_EQ(with_span(10, 50).verdict, Verdict::holds);
  EXPECT_EQ(with_span(1, 10).verdict, Verdict::undecided);
  EXPECT_EQ(with_span(1, 10).conclusion, Truth::unknown);
  EXPECT_EQ(with_span(1, 9).verdict, Verdict::refuted);
}

TEST(OnInstance, OnlyAClaimThatDoesNotApplyMayGoWithoutAConclusion) {
  const Model model = pit().with_support(Support::nominal);
  for (const char* id : {"proposition-2", "lemma-1", "corollary-1"}) {
    const Outcome outcome = outcome_of(id, model, {.skips_inapplicable = true});
    EXPECT_EQ(outcome.verdict, Verdict::not_applicable) << id;
    EXPECT_EQ(outcome.reason, "needs full support") << id;
    EXPECT_EQ(outcome.conclusion, Truth::unknown) << id;
    EXPECT_EQ(outcome_of(id, pit(), {.skips_inapplicable = true}).verdict, Verdict::holds) << id;
  }
  EXPECT_EQ(outcome_of("lemma-28", model, {.skips_inapplicable = true}).verdict, Verdict::holds);
}

TEST(OnInstance, FailedHypothesesAreNamedAndTheConclusionIsStillGiven) {
  const std::vector<std::pair<Model, std::string>> outside = {
      {instances::minimum_span(20), "Assumption 1"},
      {pit(2), "rewards in [0, 1]"},
      {pit().with_support(Support::nominal), "full support"}};
  for (const auto& [model, hypothesis] : outside) {
    for (const char* id : {"proposition-2", "lemma-3", "lemma-9"}) {
      const Outcome outcome = outcome_of(id, model);
      EXPECT_EQ(outcome.verdict, Verdict::not_applicable) << id;
      EXPECT_THAT(outcome.reason, HasSubstr(hypothesis));
      EXPECT_EQ(outcome.conclusion, Truth::yes) << id << ", " << hypothesis;
    }
  }
  const Model split = ModelBuilder(2).add(0, {0, {{0, 1}}}).add(1, {1, {{1, 1}}}).build();
  EXPECT_EQ(outcome_of("lemma-3", split).verdict, Verdict::not_applicable);
  EXPECT_EQ(outcome_of("lemma-3", split).conclusion, Truth::unknown);
  EXPECT_EQ(outcome_of("lemma-3", pit(), {.unichain = Truth::unknown}).verdict, Verdict::undecided);
}

}  // namespace
}  // namespace rmdp::properties::frame_test
