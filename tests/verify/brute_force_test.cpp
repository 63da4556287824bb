// The brute-force solver against closed forms and against an independent solver's answers.
#include "verify/brute_force/brute_force.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "tests/support/program.hpp"
#include "tests/support/wider_questions.hpp"

namespace verify::brute_force_test {

Vector fractions(const std::vector<std::string>& texts) {
  Vector vector;
  vector.reserve(texts.size());
  for (const std::string& text : texts) vector.push_back(Json('"' + text + '"', "").number());
  return vector;
}

TEST(BruteForce, EvaluatesAPeriodicChainWithTwoClasses) {
  // 0 is transient, 1 and 2 alternate, and 3 absorbs.
  const Matrix kernel = {
      fractions({"1/2", "0", "1/8", "3/8"}), {0, 0, 1, 0}, {0, 1, 0, 0}, {0, 0, 0, 1}};
  const Vector reward = {7, 2, 0, 5};
  EXPECT_EQ(evaluate_chain(kernel, reward), (Vector{4, 1, 1, 5}));
  EXPECT_EQ(chain_bias(kernel, reward), fractions({"47/8", "1/2", "-1/2", "0"}));
  EXPECT_EQ(evaluate_chain(kernel, reward, mpq_class(1, 2)),
            fractions({"215/18", "8/3", "4/3", "10"}));
}

TEST(BruteForce, ListsTheVerticesOfABall) {
  const Vector thirds = fractions({"1/3", "1/3", "1/3"}), edge = fractions({"1/4", "3/4", "0"});
  EXPECT_EQ(ball_vertices(thirds, 0, Support::full), Matrix{thirds});
  EXPECT_EQ(ball_vertices(thirds, mpq_class(1, 10), Support::full).size(), 6U);
  EXPECT_EQ(ball_vertices(thirds, 1, Support::full), (Matrix{{0, 0, 1}, {0, 1, 0}, {1, 0, 0}}));
  EXPECT_EQ(ball_vertices(edge, mpq_class(1, 2), Support::nominal),
            (Matrix{{0, 1, 0}, fractions({"3/4", "1/4", "0"})}));
  EXPECT_THAT(ball_vertices(edge, mpq_class(1, 2), Support::full),
              testing::UnorderedElementsAre(Vector{0, 1, 0}, fractions({"3/4", "1/4", "0"}),
                                            fractions({"0", "1/2", "1/2"}),
                                            fractions({"1/4", "1/4", "1/2"})));
}

TEST(BruteForce, MatchesClosedFormsUnderEveryFlag) {
  const Model model = parse_model(R"({"states": 2, "radius": 0.1, "rows": [
    {"state": 0, "action": 0, "next": {"0": 0.5, "1": 0.5}, "transition_rewards": {"0": 4}},
    {"state": 0, "action": 1, "reward": 1, "next": {"0": 1}}]})");
  // State 1 absorbs and pays 0. Staying with probability q for reward r is worth r / (1 - q/2).
  const mpq_class half(1, 2);
  const auto value = [&](const Problem& problem) { return brute_force(model, problem)->value[0]; };
  EXPECT_EQ(value({.discount = half}), mpq_class(5, 2));
  EXPECT_EQ(value({.discount = half, .support = Support::nominal}), 2);
  EXPECT_EQ(value({.discount = half, .radius = 0}), mpq_class(8, 3));
  EXPECT_EQ(value({.discount = half, .minimize = true}), 2);
  EXPECT_EQ(value({.discount = half, .policy = Policy{{half, half}, {1}}}), mpq_class(20, 9));
  EXPECT_EQ(value({}), 0);
  EXPECT_EQ(value({.support = Support::nominal}), 1);
  EXPECT_EQ(brute_force(model, {.support = Support::nominal})->policy, (Policy{{0, 1}, {1}}));
  EXPECT_EQ(brute_force(model, {.discount = half, .minimize = true, .radius = 1})->value[1], 0);
  // Each of state 0's two rows has two vertices.
  EXPECT_TRUE(brute_force(model, {}, 4));
  EXPECT_FALSE(brute_force(model, {}, 3));
}

TEST(BruteForce, MatchesTheReferenceAnswersThatItCanEnumerate) {
  std::ifstream file(rmdp::test::source_dir() / "tests/data/exact.jsonl");
  int solved = 0;
  for (std::string line; std::getline(file, line);) {
    const auto entry = nlohmann::json::parse(line);
    const std::vector<std::string> flags = entry["flags"];
    Problem problem;
    for (std::size_t i = 0; i < flags.size(); ++i) {
      if (flags[i] == "--discount") problem.discount = fractions({flags[i + 1]})[0];
      if (flags[i] == "--minimize") problem.minimize = true;
      if (flags[i] == "nominal") problem.support = Support::nominal;
    }
    const auto solution = brute_force(parse_model(entry["model"].dump()), problem);
    if (!solution) continue;
    ++solved;
    EXPECT_EQ(solution->value, fractions(entry["expect"].front())) << entry["name"];
  }
  EXPECT_GE(solved, 59);
}

TEST(BruteForce, ListsTheVerticesOfIntervals) {
  const auto vertices = [](const std::string& next, Support support, std::size_t limit = 100) {
    const Model model =
        parse_model(R"({"states": 3, "rows": [{"state": 0, "action": 0, )" + next + "}]}");
    return row_vertices(model.rows[0][0], 3, support, limit);
  };
  const std::string hexagon = R"("next": {"0": [0.2, 0.5], "1": [0.2, 0.5], "2": [0.1, 0.4]})";
  for (const Support support : {Support::full, Support::nominal}) {
    EXPECT_EQ(vertices(R"("next": {"0": [0, 1], "2": [0, 1]})", support),
              (Matrix{{0, 0, 1}, {1, 0, 0}}));
    EXPECT_THAT(vertices(hexagon, support),
                testing::UnorderedElementsAre(
                    fractions({"0.5", "0.4", "0.1"}), fractions({"0.4", "0.5", "0.1"}),
                    fractions({"0.5", "0.2", "0.3"}), fractions({"0.2", "0.5", "0.3"}),
                    fractions({"0.4", "0.2", "0.4"}), fractions({"0.2", "0.4", "0.4"})));
  }
  EXPECT_THAT(vertices(hexagon, Support::full, 5), testing::IsEmpty());
  // Either the lower or the upper ends sum to 1, which leaves one point.
  const Matrix halves = {fractions({"1/2", "1/2", "0"})};
  EXPECT_EQ(vertices(R"("next": {"0": [0.5, 1], "1": [0.5, 1], "2": [0, 1]})", Support::full),
            halves);
  EXPECT_EQ(vertices(R"("next": {"0": [0, 0.5], "1": [0.25, 0.5]})", Support::full), halves);
  // A ball is listed too, and only there does the support matter.
  const std::string ball = R"("radius": 1, "next": {"0": 0.5, "1": 0.5})";
  EXPECT_EQ(vertices(ball, Support::nominal), (Matrix{{0, 1, 0}, {1, 0, 0}}));
  EXPECT_EQ(vertices(ball, Support::full), (Matrix{{0, 0, 1}, {0, 1, 0}, {1, 0, 0}}));
}

TEST(BruteForce, MatchesClosedFormsOfReachability) {
  const Model model = parse_model(test::kGamble);
  using States = std::vector<std::size_t>;
  const States goal = {1};
  const auto value = [&](const Problem& problem) { return brute_force(model, problem)->value; };
  EXPECT_EQ(value({.reach = goal}), fractions({"1/3", "1", "0"}));
  EXPECT_EQ(brute_force(model, {.reach = goal})->policy[0], (Vector{0, 1}));
  EXPECT_EQ(value({.reach = goal, .nature_helps = true}), fractions({"2/3", "1", "0"}));
  EXPECT_EQ(value({.minimize = true, .reach = goal}), (Vector{0, 1, 0}));
  EXPECT_EQ(value({.minimize = true, .policy = Policy{{0, 1}, {1}, {1}}, .reach = goal}),
            fractions({"2/3", "1", "0"}));
  EXPECT_EQ(value({.reach = goal, .avoid = {0, 1}}), (Vector{0, 1, 0}));
  EXPECT_EQ(value({.reach = goal, .until = {0, 1}}), (Vector{0, 1, 0}));
  EXPECT_EQ(value({.reach = States{1, 2}}), (Vector{1, 1, 1}));
  EXPECT_EQ(value({.reach = States{}}), (Vector{0, 0, 0}));
}

TEST(BruteForce, MatchesClosedFormsOfTotalReward) {
  const Model model = parse_model(test::kGamble);
  const Solution stopped = brute_force(model, {.discount = 1, .until = {1}}).value();
  EXPECT_EQ(stopped.value, fractions({"4/3", "0", "0"}));
  EXPECT_EQ(stopped.policy[0], (Vector{0, 1}));
  EXPECT_THAT(stopped.infinite, testing::IsEmpty());
  EXPECT_EQ(brute_force(model, {.discount = 1, .until = {1}, .nature_helps = true})->value[0], 4);

  const Solution endless = brute_force(model, {.discount = 1}).value();
  EXPECT_EQ(endless.value, (Vector{0, 0, 0}));
  EXPECT_EQ(endless.infinite, (std::vector<int>{1, 1, 0}));
  EXPECT_EQ(brute_force(model, {.discount = 1, .minimize = true})->infinite,
            (std::vector<int>{0, 1, 0}));

  // 1 − γ + γ² − … is 1 / (1 + γ). State 2 loses 1 for ever.
  const Solution swinging = brute_force(parse_model(test::kSeesaw), {.discount = 1}).value();
  EXPECT_EQ(swinging.value, fractions({"1/2", "-1/2", "0"}));
  EXPECT_EQ(swinging.infinite, (std::vector<int>{0, 0, -1}));
}

TEST(BruteForce, WidensOnlyPositiveProbabilities) {
  const Model model = parse_model(test::kCoin);
  const auto chance = [&](const mpq_class& width, bool helps) {
    const Problem problem{.widen = width, .reach = {{1}}, .nature_helps = helps};
    return brute_force(model, problem)->value[0];
  };
  EXPECT_EQ(chance(0, false), mpq_class(1, 4));
  EXPECT_EQ(chance(mpq_class(1, 10), false), mpq_class(3, 20));
  EXPECT_EQ(chance(mpq_class(1, 10), true), mpq_class(7, 20));
  EXPECT_EQ(chance(mpq_class(1, 2), false), 0);
  EXPECT_EQ(chance(mpq_class(1, 2), true), mpq_class(3, 4));
}

TEST(BruteForce, RefusesAProblemThatContradictsItselfOrTheModel) {
  const Model intervals = parse_model(test::kGamble), plain = parse_model(test::kCoin);
  const mpq_class half(1, 2);
  EXPECT_THROW(brute_force(intervals, {.radius = half}), std::invalid_argument);
  EXPECT_THROW(brute_force(intervals, {.widen = half}), std::invalid_argument);
  EXPECT_THROW(brute_force(plain, {.radius = half, .widen = half}), std::invalid_argument);
  EXPECT_THROW(brute_force(plain, {.widen = -1}), std::invalid_argument);
  EXPECT_THROW(brute_force(plain, {.discount = half, .reach = {{1}}}), std::invalid_argument);
  EXPECT_THROW(brute_force(plain, {.avoid = {1}}), std::invalid_argument);
  EXPECT_THROW(brute_force(plain, {.until = {3}}), std::invalid_argument);
}

TEST(BruteForce, MatchesTheWiderAnswersThatItCanEnumerate) {
  int solved = 0;
  for (const auto& [name, question, expected] : test::wider_reference()) {
    const auto solution = brute_force(question.model, question.problem);
    if (!solution) continue;
    ++solved;
    EXPECT_EQ(test::printed_values(*solution), expected) << name;
    Problem replay = question.problem;
    replay.policy = solution->policy;
    EXPECT_EQ(test::printed_values(brute_force(question.model, replay).value()), expected) << name;
  }
  EXPECT_GE(solved, 94);
}

}  // namespace verify::brute_force_test
