// The bulk constructor. tests/python tries it on many more forms of arrays.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <functional>

#include "rmdp/rmdp.hpp"

namespace rmdp::arrays_test {
namespace {

using Positions = std::vector<std::int64_t>;

void expect_refusal(const Arrays& arrays, const std::string& message) {
  EXPECT_THAT(std::function<void()>([&] { (void)model_from_arrays(arrays); }),
              testing::ThrowsMessage<InputError>(testing::HasSubstr(message)));
}

const std::vector<double> kRewards = {1, 0};

TEST(Arrays, DenseOrSparseGiveTheModelThatTheBuilderDoes) {
  const Rational tenth(1, 10);
  const Model built = ModelBuilder(2)
                          .add(0, {1, {{0, 8 * tenth}, {1, 2 * tenth}}, tenth})
                          .add(1, {0, {{1, 1}}, tenth})
                          .build();
  const std::vector<float> floats = {0.8F, 0.2F, 0, 1};
  const std::vector<Rational> fractions = {1, 8 * tenth, 2 * tenth};
  const std::vector<std::string> texts = {"4/5", "0.2", "0", "1"};
  const Positions positions = {3, 0, 1};
  for (const Array& p :
       {Array{{1, 2, 2}, floats}, Array{{2, 2}, texts}, Array{{2, 1, 2}, fractions, positions}}) {
    const Model model = model_from_arrays(
        {.transitions = p, .rewards = {{2}, kRewards}, .radius = Array{{}, std::span(&tenth, 1)}});
    EXPECT_EQ(to_json(model), to_json(built));
  }
}

TEST(Arrays, AnIntervalMayStartAtZero) {
  const std::vector<double> lower = {0, 0.5, 0, 1};
  const std::vector<double> upper = {0.5, 1, 0, 1};
  const Model model = model_from_arrays(
      {.rewards = {{2}, kRewards}, .lower = Array{{2, 2}, lower}, .upper = Array{{2, 2}, upper}});
  EXPECT_EQ(solve(model, {.discount = 1}).value[0], 1);
  EXPECT_EQ(solve(model, {.discount = 1, .nature_helps = true}).value[0], 2);
}

TEST(Arrays, OutcomesMayRepeatAPosition) {
  const Positions positions = {0, 0, 0};
  const std::vector<double> p = {0.25, 0.25, 0.5};
  const std::vector<std::int64_t> r = {0, 4, 2};
  const bool ends[] = {false, false, true};
  Arrays arrays{.transitions = Array{{1, 1, 1}, p, positions},
                .rewards = {{1, 1, 1}, r, positions},
                .terminated = Array{{1, 1, 1}, ends, positions}};
  expect_refusal(arrays, "transitions: the entry [0, 0, 0] is given twice");
  arrays.lists_outcomes = true;
  const Model model = model_from_arrays(arrays);
  EXPECT_EQ(solve(model, {.discount = 1}).value, (std::vector<Rational>{4, 0}));
  EXPECT_TRUE(
      audit(model, {.discount = 1}, {std::vector{4.0}, {}, Policy::deterministic({0})}).passed());
  arrays.rewards = {{1, 1, 1}, std::span(r).first(1)};
  expect_refusal(arrays, "rewards: arrays of outcomes must be sparse");
}

TEST(Arrays, AViewThatContradictsItselfIsRefused) {
  const std::vector<double> ones = {1, 1};
  const auto with = [](const Array& p) { return Arrays{p, {{2}, kRewards}}; };
  expect_refusal(with({{2, 2}, ones}), "transitions: there are 2 entries for 4 positions");
  expect_refusal(with({{2, 2}, ones, Positions{0}}), "2 entries for 1 positions");
  expect_refusal(with({{2, 2}, ones, Positions{0, 4}}), "the position 4 lies outside");
  expect_refusal(with({{2, 2}, ones, Positions{-1, 3}}), "the position -1 lies outside");
  expect_refusal(with({{1UL << 40, 1UL << 40}, ones, Positions{0, 3}}), "is too large");
  expect_refusal(with({{1UL << 40, 2, 2}, ones, Positions{0, 3}}), "only 2 probabilities");
  expect_refusal({.transitions = Array{{2, 2}, ones, Positions{0, 3}},
                  .rewards = {{2}, kRewards},
                  .labels = {{"goal", {2}}}},
                 "labels: 'goal' has the state 2");
  expect_refusal({}, "give the transitions");
}

}  // namespace
}  // namespace rmdp::arrays_test
