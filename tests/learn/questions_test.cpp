// Confidence bounds for every question. With very many samples they must close in on a solve of the
// model, which shares none of their construction.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "rmdp/rmdp.hpp"

namespace rmdp::learn_questions_test {
namespace {

using testing::Contains;
using testing::HasSubstr;

Rational percent(std::int64_t x) { return {x, 100}; }

/// Every row leads to every state.
Model dense(bool with_transition_rewards) {
  ModelBuilder builder(5);
  const int chances[6][5] = {{50, 20, 10, 12, 8}, {10, 45, 25, 5, 15}, {30, 30, 20, 14, 6},
                             {6, 14, 40, 30, 10}, {25, 15, 45, 8, 7},  {60, 10, 10, 6, 14}};
  const int rewards[6] = {90, 35, 20, 75, 5, 40};
  for (Index row = 0; row < 6; ++row) {
    Row made{percent(rewards[row])};
    for (Index next = 0; next < 5; ++next) {
      made.transitions.push_back(
          {next, percent(chances[row][next]),
           with_transition_rewards ? percent((row + 2 * next) % 4 * 9L) : 0});
    }
    builder.add(row / 2, made);
  }
  for (const Index s : {3U, 4U}) {
    Row made{percent(s == 3 ? 10 : 60)};
    for (Index next = 0; next < 5; ++next) made.transitions.push_back({next, percent(20)});
    builder.add(s, made);
  }
  return builder.build();
}

std::vector<Problem> questions() {
  const Policy fixed = Policy::deterministic({1, 0, 1, 0, 0});
  const Policy mixed = Policy::randomised(
      {{{0, {1, 3}}, {1, {2, 3}}}, {{1, 1}}, {{0, {1, 2}}, {1, {1, 2}}}, {{0, 1}}, {{0, 1}}});
  const std::vector<Problem> plain = {{},
                                      {.discount = percent(90)},
                                      {.discount = percent(81), .until = {4}},
                                      {.discount = 1, .until = {3, 4}},
                                      {.reach = {{3}}, .avoid = {4}},
                                      {.horizon = 0},
                                      {.horizon = 6},
                                      {.discount = percent(50), .horizon = 4},
                                      {.reach = {{3}}, .horizon = 5},
                                      {.arrive = {{3, 4}}},
                                      {.horizon = 5, .stay = {{0, 1, 2}}},
                                      {.occupy = {{0, 3}}},
                                      {.horizon = 4, .occupy = {{1}}}};
  std::vector<Problem> all;
  for (Problem problem : plain) {
    std::vector<std::optional<Policy>> policies = {std::nullopt, fixed, mixed};
    if (problem.horizon > 3) {
      policies.emplace_back(fixed.with_changes({{1, 0, 0}, {3, 1, 1}}));
      policies.emplace_back(Policy::by_step({fixed, mixed, fixed}));
    }
    for (const std::optional<Policy>& policy : policies) {
      for (const int sides : {0, 1, 2, 3}) {
        problem.policy = policy;
        problem.minimize = (sides & 1) != 0;
        problem.nature_helps = (sides & 2) != 0;
        all.push_back(problem);
      }
    }
  }
  return all;
}

void expect_to_close_in(const Model& model) {
  const std::vector<Problem> all = questions();
  for (std::size_t i = 0; i < all.size(); ++i) {
    SCOPED_TRACE(testing::Message() << "question " << i);
    const Learned found = learn(model, {.samples = 100'000'000'000'000, .problem = all[i]});
    Problem followed = all[i];
    followed.policy = found.policy;
    for (const Result& truth : {solve(model, all[i]), solve(model, followed)}) {
      for (Index s = 0; s < model.states(); ++s) {
        EXPECT_LE(found.lower_bounds[s].value, truth.value[s] + truth.error_bound);
        EXPECT_GE(found.upper_bounds[s].value, truth.value[s] - truth.error_bound);
        EXPECT_LT(found.upper_bounds[s].value - found.lower_bounds[s].value, Rational(1, 5000));
      }
    }
  }
}

TEST(LearnQuestions, CloseInWithoutNature) { expect_to_close_in(dense(true)); }

TEST(LearnQuestions, CloseInUnderTotalVariation) {
  expect_to_close_in(dense(false).with_radius(percent(7)));
  expect_to_close_in(dense(true).with_radius({1, 30}).with_support(Support::full));
}

TEST(LearnQuestions, CloseInUnderTheOtherSets) {
  const Model model = dense(false).with_radius(percent(2));
  for (const SetKind set : {SetKind::contamination, SetKind::kl, SetKind::chi2})
    expect_to_close_in(model.with_set(set));
}

TEST(LearnQuestions, CloseInUnderNominalSupportOnceEveryStateIsSeen) {
  const Model model = dense(false).with_radius(percent(3)).with_support(Support::nominal);
  expect_to_close_in(model);
  expect_to_close_in(model.with_set(SetKind::contamination));
}

// Always seen to stay, the state may still leave: the total is infinite in truth, and the lower
// bound is finite.
TEST(LearnQuestions, GiveAnInfiniteBoundWhereNoNumberIsOne) {
  const Model model = ModelBuilder(2).add(0, {1, {{0, 1}}}).add(1, {0, {{1, 1}}}).build();
  const Learned found = learn(model, {.samples = 1000, .problem = {.discount = 1, .until = {1}}});
  EXPECT_EQ(found.upper_bounds[0].infinite, 1);
  EXPECT_EQ(found.lower_bounds[0].infinite, 0);
  EXPECT_GT(found.lower_bounds[0].value, 50);
  EXPECT_EQ(found.upper_bounds[1], ValueBound());
  EXPECT_FALSE(found.upper_bound || found.regret);
}

std::vector<std::string> notices_of(const Model& model, std::uint64_t samples,
                                    const Problem& problem) {
  return learn(model, {.samples = samples, .problem = problem}).notices;
}

TEST(LearnQuestions, NameTheCauseOfABoundThatSaysNothing) {
  const Model model = dense(false);
  const Problem reach{.reach = {{3}}, .avoid = {4}};
  EXPECT_THAT(notices_of(model, 1'000'000, reach), testing::IsEmpty());
  EXPECT_THAT(notices_of(model, 3, reach), Contains(HasSubstr("too few samples")));
  EXPECT_THAT(notices_of(model, 1'000'000, {.until = {4}}),
              Contains(HasSubstr("a run that ends earns 0 in the long run")));

  // State 0 earns 1 for ever, unless it can fall into state 1.
  const Model apart = ModelBuilder(2).add(0, {1, {{0, 1}}}).add(1, {0, {{1, 1}}}).build();
  EXPECT_THAT(notices_of(apart, 1'000'000, {}), Contains(HasSubstr("never seen may still be")));
  EXPECT_THAT(
      notices_of(apart.with_radius(percent(10)).with_support(Support::nominal), 1'000'000, {}),
      Contains(HasSubstr("under a radius the bound lets nature reach")));
  EXPECT_THAT(learn(model, {.problem = reach}, {{{0, 0, 1, 1000}}}).notices,
              Contains(HasSubstr("only samples of the pairs that have none")));
}

TEST(LearnQuestions, AreOnlyForConfidenceBounds) {
  const LearnOptions options{.algorithm = Algorithm::agnostic,
                             .epsilon = percent(10),
                             .samples = 1'000'000,
                             .problem = {.minimize = true}};
  EXPECT_THROW(learn(dense(false), options), InputError);
}

}  // namespace
}  // namespace rmdp::learn_questions_test
