// The brute-force solver against closed forms and against an independent solver's answers.
#include "verify/brute_force/brute_force.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "support/program.hpp"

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

}  // namespace verify::brute_force_test
