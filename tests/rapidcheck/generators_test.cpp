// What rapidcheck.hpp promises of the values that it draws, of their shrinks, and of their print.
#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <map>
#include <set>

#include "rmdp/rapidcheck.hpp"
#include "rmdp/rmdp.hpp"
#include "tests/rapidcheck/any_family.hpp"
#include "tests/support/program.hpp"

namespace rmdp::generators_test {
namespace {

/// Checks a drawn value, and the shrinks that are met on a random way down from it.
template <class T, class Check>
void check_with_shrinks(const rc::Gen<T>& generator, Check check) {
  constexpr int kMostChecked = 25;
  rc::Random random(*rc::gen::noShrink(rc::gen::arbitrary<std::uint64_t>()));
  const rc::Shrinkable<T> drawn = generator(random.split(), *rc::gen::inRange(0, 101));
  check(drawn.value());
  rc::Seq<rc::Shrinkable<T>> shrinks = drawn.shrinks();
  for (int checked = 0; checked < kMostChecked; ++checked) {
    const auto simpler = shrinks.next();
    if (!simpler) return;
    check(simpler->value());
    if (random.next() % 8 == 0) shrinks = simpler->shrinks();
  }
}

void assert_within(const Row& row, const ModelFamily& family) {
  const auto allowed = [&](const Rational& reward) {
    return family.any_rewards ? abs(reward) <= 100 : reward >= 0 && reward <= 1;
  };
  RC_ASSERT(allowed(row.reward));
  RC_ASSERT(row.radius == (family.intervals ? Rational(0) : family.radius.value_or(row.radius)));
  for (const Transition& move : row.transitions) {
    RC_ASSERT(allowed(move.reward));
    RC_ASSERT(family.transition_rewards || move.reward == 0);
    RC_ASSERT(family.intervals || !move.interval);
    if (move.interval && family.radius) {
      RC_ASSERT(move.interval->upper - move.interval->lower <= 2 * *family.radius);
    }
    if (!move.interval && family.well_scaled) RC_ASSERT(move.probability >= Rational(1, 10000));
  }
}

void assert_within(const Model& model, const ModelFamily& family) {
  RC_LOG() << to_json(model);
  RC_ASSERT(model.states() <= family.most_states);
  RC_ASSERT(model.support() == family.support);
  RC_ASSERT(model.labels().contains("goal") == family.labels.contains("goal"));
  if (family.unichain) RC_ASSERT(test_unichain(model).verdict == Unichain::Verdict::holds);
  if (family.proper) {
    const Problem least_chance = {.minimize = true, .reach = {{0}}, .nature_helps = true};
    RC_ASSERT(solve_exact(model, least_chance).value == std::vector<Rational>(model.states(), 1));
  }
  for (Index s = 0; s < model.states(); ++s) {
    RC_ASSERT(model.actions(s) <= family.most_actions);
    RC_ASSERT(family.uneven_actions || model.actions(s) == model.actions(0));
    for (Index a = 0; a < model.actions(s); ++a) {
      assert_within(model.row(s, a), family);
      RC_ASSERT(!family.one_radius || model.row(s, a).radius == model.largest_radius());
    }
  }
}

RC_GTEST_PROP(Generators, ModelsAndTheirShrinksKeepToTheFamily, ()) {
  const ModelFamily family = test::any_family();
  check_with_shrinks(gen::model(family), [&](const Model& model) { assert_within(model, family); });
}

// solve() throws for what does not fit the model.
RC_GTEST_PROP(Generators, PoliciesAndProblemsAndTheirShrinksFitTheModel, ()) {
  const Model model = *gen::model({.most_states = 4,
                                   .any_rewards = test::one_in(3, "any_rewards"),
                                   .uneven_actions = true,
                                   .set = *gen::set_kind()});
  check_with_shrinks(gen::any_problem(model),
                     [&](const Problem& problem) { solve(model, problem); });
  check_with_shrinks(gen::policy(model),
                     [&](const Policy& policy) { solve(model, {.policy = policy}); });
  check_with_shrinks(gen::deterministic_policy(model), [&](const Policy& policy) {
    RC_ASSERT(policy.is_deterministic());
    solve(model, {.policy = policy});
  });
}

// A released program's solver knows only the first four kinds.
RC_GTEST_PROP(Generators, ProblemsAndTheirShrinksKeepToTheirKinds, (const Model& model)) {
  check_with_shrinks(gen::problem(model), [](const Problem& problem) {
    RC_ASSERT(!problem.horizon && !problem.arrive && !problem.stay && !problem.occupy);
  });
  check_with_shrinks(gen::problem(model, {gen::Question::horizon, gen::Question::arrive}),
                     [](const Problem& problem) { RC_ASSERT(problem.horizon || problem.arrive); });
}

TEST(Generators, RefuseKindsOfWhichNoneFits) {
  const Model loses = ModelBuilder(1).add(0, {.reward = -1, .transitions = {{0, 1}}}).build();
  EXPECT_THROW(gen::problem(loses, {gen::Question::arrive})(rc::Random()).value(), InputError);
  EXPECT_THROW(gen::problem(loses, {})(rc::Random()).value(), InputError);
}

TEST(Generators, RefuseAFamilyOutOfRangeAtEverySize) {
  for (const int size : {0, 100}) {
    EXPECT_THROW(gen::model({.most_states = 201})(rc::Random(), size).value(), InputError);
    EXPECT_THROW(gen::model({.radius = 2})(rc::Random(), size).value(), InputError);
  }
}

/// Whether a model and a problem have each trait that some fault might need.
std::map<std::string, bool> traits_of(const Model& model, const Problem& problem) {
  const Result gain = solve_exact(model);
  const Result result = solve_exact(model, problem);
  const auto some_value = [&](auto test) { return std::ranges::any_of(result.value, test); };
  const bool total = problem.discount == 1;
  bool tiny = false;
  for (const Transition& move : model.row(0, 0).transitions) tiny |= move.probability < 1e-4;
  return {
      {"two states", model.states() == 2},
      {"the most states", model.states() == ModelFamily().most_states},
      {"radius 0", model.largest_radius() == 0},
      {"a radius above 1/2", model.largest_radius() > 0.5},
      {"a tiny probability", tiny},
      {"a large span", gain.span > 100},
      {"unequal gains", std::set(gain.value.begin(), gain.value.end()).size() > 1},
      {"nature matters", gain.value != solve_exact(model.with_radius(0)).value},
      {"the agent matters", gain.value != solve_exact(model, {.minimize = true}).value},
      {"a gain", !problem.discount && !problem.reach},
      {"a discount", problem.discount && !total},
      {"an infinite total", !result.infinite.empty()},
      {"a positive finite total", total && some_value([](const Rational& x) { return x > 0; })},
      {"a proper chance", problem.reach && some_value([](const Rational& x) { return x * x < x; })},
      {"several targets", problem.reach && problem.reach->size() > 1},
      {"avoid", !problem.avoid.empty()},
      {"until", !problem.until.empty()},
      {"minimize", problem.minimize},
      {"nature helps", problem.nature_helps},
      {"relative", problem.relative},
      {"a deterministic policy", problem.policy && problem.policy->is_deterministic()},
      {"a randomised policy", problem.policy && !problem.policy->is_deterministic()}};
}

TEST(Generators, EachTraitIsNeitherRareNorUniversal) {
  constexpr int kCases = 400;
  std::map<std::string, int> counts;
  std::set<std::string> distinct;
  rc::Random random;
  for (int i = 0; i < kCases; ++i) {
    const Model model = rc::gen::arbitrary<Model>()(random.split(), i % 100).value();
    const Problem problem = gen::problem(model)(random.split()).value();
    distinct.insert(to_json(model));
    for (const auto& [trait, present] : traits_of(model, problem)) counts[trait] += present ? 1 : 0;
  }
  EXPECT_GE(distinct.size(), kCases * 95 / 100);
  for (const auto& [trait, count] : counts) {
    EXPECT_GE(count, kCases * 2 / 100) << trait;
    EXPECT_LE(count, kCases * 98 / 100) << trait;
  }
}

/// The command must answer as the library does. Gives the flags.
std::string solved_as_printed(const Model& model, const Problem& problem) {
  std::string flags = rc::toString(problem);
  const test::Run run = test::run_program(
      {"/bin/bash", "-c", "\"$0\" solve - --json " + flags, test::binary_dir() / "rmdp"},
      rc::toString(model));
  EXPECT_EQ(run.out, to_json(model, solve(model, problem))) << flags << '\n' << run.err;
  return flags;
}

TEST(Generators, TheCommandSolvesEveryKindOfQuestionAndOfSet) {
  std::string all;
  rc::Random random;
  for (int i = 0; i < 60; ++i) {
    const SetKind set = gen::set_kind()(random.split()).value();
    const Model drawn = gen::model({.most_states = 3, .set = set})(random.split()).value();
    EXPECT_EQ(drawn.set(), set);
    all += rc::toString(set) +
           solved_as_printed(drawn, gen::any_problem(drawn)(random.split()).value());
  }
  for (const char* part :
       {"--horizon", "--arrive", "--stay", "--occupy", "tv", "kl", "chi2", "contamination"}) {
    EXPECT_THAT(all, testing::HasSubstr(part));
  }
}

TEST(Generators, TheCommandSolvesWhatIsPrinted) {
  std::string all_flags;
  rc::Random random;
  for (int i = 0; i < 30; ++i) {
    const ModelFamily family = {.most_states = 3,
                                .support = i % 2 == 0 ? Support::full : Support::nominal,
                                .transition_rewards = true,
                                .intervals = i % 3 == 0};
    const Model model = gen::model(family)(random.split()).value();
    all_flags += solved_as_printed(model, gen::problem(model)(random.split()).value());
  }
  for (const char* part : {"--discount", "--reach", "--avoid", "--until", "--minimize", "--nature",
                           "--relative", "--policy", "{"}) {
    EXPECT_THAT(all_flags, testing::HasSubstr(part));
  }
}

TEST(Generators, TheManualShowsTheExampleAsItIsCompiled) {
  const std::string manual = test::read_file(test::source_dir() / "docs/reference/library.md");
  const std::size_t start = manual.find("#include <gtest/gtest.h>");
  ASSERT_NE(start, std::string::npos);
  EXPECT_THAT(test::read_file(test::source_dir() / "examples/cpp/conjecture_test.cpp"),
              testing::HasSubstr(manual.substr(start, manual.find("```", start) - start)));
}

}  // namespace
}  // namespace rmdp::generators_test
