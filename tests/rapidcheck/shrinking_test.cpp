// False conjectures and wrong solvers are refuted, and RapidCheck ends on a small counterexample.
// Each runs at several seeds. The least counterexample of each can be worked out by hand.
#include <gtest/gtest.h>

#include <functional>

#include "rmdp/rapidcheck.hpp"

namespace rmdp::shrinking_test {
namespace {

struct Case {
  Model model;
  Problem problem = {};
};

/// The counterexample at each seed.
std::vector<Case> refute(const std::function<Case()>& draw,
                         const std::function<bool(const Model&, const Problem&)>& holds) {
  constexpr std::uint64_t kSeeds = 10;
  std::vector<Case> found;
  for (std::uint64_t seed = 1; seed <= kSeeds; ++seed) {
    std::optional<Case> last;
    const auto property = [&] {
      const Case drawn = draw();
      if (holds(drawn.model, drawn.problem)) return true;
      last = drawn;
      return false;
    };
    rc::detail::checkTestable(property, rc::detail::TestMetadata(),
                              rc::detail::TestParams{.seed = seed << 32, .maxSuccess = 300});
    if (last) found.push_back(*last);
  }
  EXPECT_EQ(found.size(), kSeeds);
  return found;
}

/// At full size from the first case on, so that there is much to shrink.
Model large_model(const ModelFamily& family = {}) {
  return *rc::gen::resize(100, gen::model(family));
}

Case any_case() {
  const Model model = large_model();
  return {model, *gen::problem(model)};
}

bool same_answer(const Model& model, const Problem& one, const Problem& other) {
  const Result first = solve_exact(model, one);
  const Result second = solve_exact(model, other);
  return first.value == second.value && first.infinite == second.infinite;
}

TEST(Shrinking, WhatAlwaysFailsEndsOnTheLeastCase) {
  const Model least = ModelBuilder(1).add(0, {.transitions = {{0, 1}}}).build();
  for (const auto& [model, problem] :
       refute(any_case, [](const auto&, const auto&) { return false; })) {
    EXPECT_EQ(to_json(model), to_json(least));
    EXPECT_EQ(problem, Problem());
  }
}

TEST(Shrinking, ANegativeGainEndsOnARewardOfMinusOne) {
  const auto draw = [] { return Case{large_model({.any_rewards = true})}; };
  const auto holds = [](const Model& model, const Problem&) { return solve(model).value[0] >= 0; };
  const Model least = ModelBuilder(1).add(0, {.reward = -1, .transitions = {{0, 1}}}).build();
  for (const Case& found : refute(draw, holds)) EXPECT_EQ(to_json(found.model), to_json(least));
}

TEST(Shrinking, ThatNatureIsHarmlessFailsOnTwoStatesOfAUnichainModel) {
  const auto draw = [] { return Case{large_model({.most_states = 12, .unichain = true})}; };
  const auto holds = [](const Model& model, const Problem&) {
    return solve_exact(model).value == solve_exact(model.with_radius(0)).value;
  };
  for (const Case& found : refute(draw, holds)) {
    EXPECT_EQ(found.model.states(), 2U) << to_json(found.model);
    EXPECT_EQ(found.model.pairs(), 2U) << to_json(found.model);
  }
}

// Nature moves a tenth from an absorbing reward of 1 to one of 0: the span is 1/(1 − 0.99 × 0.9).
TEST(Shrinking, ThatTheSpanIsAtMostNineFailsOnTwoAbsorbingStates) {
  const auto draw = [] { return Case{*gen::model({.radius = Rational(1, 10)})}; };
  const auto span_of = [](const Model& model) {
    return solve_exact(model, {.discount = Rational(99, 100)}).span;
  };
  const auto holds = [&](const Model& model, const Problem&) { return span_of(model) <= 9; };
  for (const Case& found : refute(draw, holds)) {
    EXPECT_EQ(found.model.states(), 2U) << to_json(found.model);
    EXPECT_EQ(span_of(found.model), Rational(1000, 109)) << to_json(found.model);
  }
}

TEST(Shrinking, ThatTheGainIsConvexInTheRadiusFailsOnFewStates) {
  const auto holds = [](const Model& model, const Problem&) {
    const auto gain = [&](int tenths) {
      return solve_exact(model.with_radius({tenths, 10})).value[0];
    };
    return 2 * gain(1) <= gain(0) + gain(2);
  };
  for (const Case& found : refute([] { return Case{*gen::model()}; }, holds))
    EXPECT_LE(found.model.states(), 3U) << to_json(found.model);
}

TEST(Shrinking, ASolverThatCountsAStepTooManyFailsAtTheHorizonZero) {
  const auto draw = [] {
    const Model model = large_model();
    return Case{model, *gen::any_problem(model)};
  };
  const auto holds = [](const Model& model, const Problem& problem) {
    Problem longer = problem;
    if (longer.horizon) ++*longer.horizon;
    return problem.reach || problem.stay || problem.occupy || same_answer(model, problem, longer);
  };
  for (const auto& [model, problem] : refute(draw, holds)) {
    EXPECT_LE(model.states(), 2U) << to_json(model);
    EXPECT_EQ(rc::toString(problem), "--horizon 0");
  }
}

TEST(Shrinking, ASolverThatTakesAMixForItsFirstActionFailsOnOneState) {
  const auto draw = [] {
    const Model model = large_model();
    return Case{model, {.policy = *gen::policy(model)}};
  };
  const auto holds = [](const Model& model, const Problem& problem) {
    return same_answer(model, problem,
                       {.policy = Policy::deterministic(problem.policy->actions())});
  };
  for (const auto& [model, problem] : refute(draw, holds)) {
    EXPECT_EQ(model.states(), 1U) << to_json(model);
    EXPECT_EQ(rc::toString(*problem.policy), R"([{"0": "1/2", "1": "1/2"}])");
  }
}

/// The least has two. A third can stay where it is all of a set that the fault does not need.
void expect_two_states_mostly_and_never_four(const std::vector<Case>& found) {
  std::size_t least = 0;
  for (const auto& [model, problem] : found) {
    SCOPED_TRACE(to_json(model) + rc::toString(problem));
    EXPECT_LE(model.states(), 3U);
    EXPECT_EQ(model.transitions(), model.states());
    EXPECT_EQ(problem.reach.value().size(), 1U);
    EXPECT_FALSE(problem.policy || problem.relative || problem.minimize);
    least += model.states() == 2 ? 1 : 0;
  }
  EXPECT_GT(2 * least, found.size());
}

TEST(Shrinking, ASolverThatForgetsTheSetToAvoid) {
  const auto holds = [](const Model& model, const Problem& problem) {
    Problem forgetful = problem;
    forgetful.avoid.clear();
    return problem.avoid.empty() || same_answer(model, problem, forgetful);
  };
  expect_two_states_mostly_and_never_four(refute(any_case, holds));
}

TEST(Shrinking, ASolverThatNeverLetsNatureHelpWithAChance) {
  const auto holds = [](const Model& model, const Problem& problem) {
    Problem hostile = problem;
    hostile.nature_helps = false;
    return !problem.reach || !problem.nature_helps || same_answer(model, problem, hostile);
  };
  expect_two_states_mostly_and_never_four(refute(any_case, holds));
}

}  // namespace
}  // namespace rmdp::shrinking_test
