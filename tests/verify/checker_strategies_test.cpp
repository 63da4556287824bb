// The checker against the reference answers and against brute force, on every kind of question.
//
// Each pair of strategies makes a chain, and each chain a result that is consistent in itself. The
// checker must accept that of the optimal pair. It may accept another only if that is true too.
#include <gtest/gtest.h>

#include <algorithm>
#include <limits>
#include <nlohmann/json.hpp>
#include <random>

#include "tests/support/wider_questions.hpp"
#include "verify/brute_force/game.hpp"
#include "verify/certificate.hpp"
#include "verify/checker/objective.hpp"

namespace verify::checker_strategies_test {

using nlohmann::json;
using test::Question;
using Texts = std::vector<std::string>;

/// In one state, the agent's option and nature's vertex.
struct Move {
  std::size_t option = 0;
  std::size_t vertex = 0;
};
using Moves = std::vector<Move>;

struct Chain {
  Matrix kernel;
  Vector reward;
};

Game game_of(const Question& question) {
  return build_game(question.model, question.problem, std::numeric_limits<std::size_t>::max())
      .value();
}

Chain chain_of(const Game& game, const Moves& moves) {
  Chain chain;
  for (std::size_t s = 0; s < game.size(); ++s) {
    const Outcome& outcome = game[s][moves[s].option][moves[s].vertex];
    chain.kernel.push_back(outcome.next);
    chain.reward.push_back(outcome.reward);
  }
  return chain;
}

/// Strategy iteration. Without a discount below 1, it takes one so near 1 that the strategies are
/// those of the limit, in models as small as these.
Moves optimal_moves(const Game& game, const Problem& problem) {
  const mpq_class gamma = objective_of(problem) == Objective::discounted
                              ? *problem.discount
                              : mpq_class(1 - mpq_class(1, mpz_class(1) << 100));
  const int agent = problem.minimize ? -1 : 1;
  const int nature = problem.nature_helps ? agent : -agent;
  Moves moves(game.size());
  for (;;) {
    const auto [kernel, reward] = chain_of(game, moves);
    const Vector value = evaluate_chain(kernel, reward, gamma);
    const auto reply = [&](const Outcomes& outcomes) {
      std::pair<mpq_class, std::size_t> best;
      for (std::size_t i = 0; i < outcomes.size(); ++i) {
        mpq_class worth = outcomes[i].reward;
        for (std::size_t t = 0; t < value.size(); ++t) {
          worth += gamma * outcomes[i].next[t] * value[t];
        }
        if (i == 0 || nature * (worth - best.first) > 0) best = {worth, i};
      }
      return best;
    };
    bool nature_moved = false;
    for (std::size_t s = 0; s < game.size(); ++s) {
      const auto [worth, vertex] = reply(game[s][moves[s].option]);
      if (worth == value[s]) continue;
      moves[s].vertex = vertex;
      nature_moved = true;
    }
    if (nature_moved) continue;
    bool agent_moved = false;
    for (std::size_t s = 0; s < game.size(); ++s) {
      for (std::size_t option = 0; option < game[s].size(); ++option) {
        const auto [worth, vertex] = reply(game[s][option]);
        if (agent * (worth - value[s]) <= 0) continue;
        moves[s] = {option, vertex};
        agent_moved = true;
      }
    }
    if (!agent_moved) return moves;
  }
}

Texts texts(const Vector& numbers) { return test::printed_values({numbers, {}}); }

const char* value_key(const Question& question) {
  return objective_of(question.problem) == Objective::average ? "gain" : "value";
}

/// Makes the span that of the printed values, except where it is the bias's.
void mend_span(json& result) {
  Vector finite;
  for (const std::string& text : result[result.contains("bias") ? "bias" : "value"].get<Texts>()) {
    if (!text.ends_with("inf")) finite.emplace_back(text);
  }
  if (finite.empty()) finite = {0};
  result["span"] = mpq_class(std::ranges::max(finite) - std::ranges::min(finite)).get_str();
}

/// The exact result that would be true if these strategies were optimal.
json result_of(const Question& question, const Game& game, const Moves& moves) {
  const auto [kernel, reward] = chain_of(game, moves);
  json result = {{"format", "rmdp-result/1"},
                 {"arithmetic", "exact"},
                 {"states", question.model.labels},
                 {"problem", question.problem_json},
                 {"error_bound", 0}};
  for (std::size_t s = 0; s < moves.size(); ++s) {
    result["policy"].push_back(question.model.rows[s][moves[s].option].action);
  }
  if (question.problem.policy) result["policy"] = question.problem_json["policy"];

  const Vector gain = evaluate_chain(kernel, reward);
  Vector bias = chain_bias(kernel, reward);
  Vector slope = chain_bias(kernel, bias);
  for (mpq_class& entry : slope) entry = -entry;
  const json triple = {{"gain", texts(gain)}, {"bias", texts(bias)}, {"slope", texts(slope)}};
  switch (objective_of(question.problem)) {
    case Objective::discounted:
      result["value"] = texts(evaluate_chain(kernel, reward, question.problem.discount));
      break;
    case Objective::average: {
      const mpq_class least = std::ranges::min(bias);
      for (mpq_class& entry : bias) entry -= least;
      result.update({{"gain", texts(gain)}, {"bias", texts(bias)}});
      break;
    }
    case Objective::reach:
      result.update({{"value", texts(gain)}, {"witness", {{"both", triple}}}});
      break;
    case Objective::total: {
      Solution total{bias, {}};
      for (const mpq_class& entry : gain) total.infinite.push_back(sgn(entry));
      result.update({{"value", test::printed_values(total)}, {"witness", {{"both", triple}}}});
      break;
    }
  }
  mend_span(result);
  return result;
}

Verdict verdict_on(const Question& question, const json& result) {
  return check_for_problem(question.model_text, result.dump(), question.problem_json.dump());
}

/// Every way to misprint one value: a little more, a little less, and a wrong infinity.
Texts misprints(const std::string& value, Objective objective) {
  if (value.ends_with("inf")) return {"0", value == "inf" ? "-inf" : "inf"};
  const mpq_class little(1, mpz_class(1) << 200);
  Texts wrong = texts({mpq_class(value) + little, mpq_class(value) - little});
  if (objective == Objective::total) wrong.insert(wrong.end(), {"inf", "-inf"});
  return wrong;
}

TEST(CheckerStrategies, ProveEveryWiderReferenceAnswerAndNoMisprintOfIt) {
  const auto answers = test::wider_reference();
  ASSERT_EQ(answers.size(), 120U);
  for (const auto& [name, question, expected] : answers) {
    const Game game = game_of(question);
    const json result = result_of(question, game, optimal_moves(game, question.problem));
    EXPECT_EQ(result[value_key(question)].get<Texts>(), expected) << name;
    const Verdict verdict = verdict_on(question, result);
    EXPECT_EQ(verdict.status, Status::accepted) << name << ": " << verdict.message;
    for (std::size_t s = 0; s < expected.size(); ++s) {
      for (const std::string& wrong : misprints(expected[s], objective_of(question.problem))) {
        json forged = result;
        forged[value_key(question)][s] = wrong;
        mend_span(forged);
        EXPECT_EQ(verdict_on(question, forged).status, Status::rejected) << name << forged;
      }
    }
  }
}

/// Three states. Rewards of 0, lower ends of 0 and rows that stay put are common, since they make
/// the cycles and ties on which a wrong rule fails.
class Generator {
 public:
  int draw(std::size_t count) { return static_cast<int>(random_() % count); }

  Question question() {
    const bool widens = draw(5) == 0;
    json model = {{"states", 3}, {"support", draw(3) == 0 ? "full" : "nominal"}};
    for (int i = 0; i < 5; ++i) model["rows"].push_back(row(i % 3, i / 3, widens));
    json problem = {{"minimize", draw(2) == 0}, {"nature", draw(2) == 0 ? "best" : "worst"}};
    if (widens) problem["widen"] = draw(2) == 0 ? "1/8" : "1/2";
    if (draw(2) == 0) problem["until"] = {draw(3)};
    if (draw(5) == 0) problem["policy"] = {{{"0", "1/4"}, {"1", "3/4"}}, draw(2), 0};
    const int objective = draw(6);
    if (objective < 3) problem["discount"] = objective == 0 ? "1/2" : "1";
    if (objective > 3) problem["reach"] = {draw(3)};
    if (objective > 4) problem["avoid"] = {draw(3)};
    return {model, problem};
  }

  Moves moves(const Game& game) {
    Moves moves(game.size());
    for (std::size_t s = 0; s < game.size(); ++s) {
      moves[s].option = draw(game[s].size());
      moves[s].vertex = draw(game[s][moves[s].option].size());
    }
    return moves;
  }

 private:
  json row(int state, int action, bool plain) {
    const std::string first = std::to_string(draw(3)), second = std::to_string(draw(3));
    json row = {{"state", state}, {"action", action}, {"next", {{first, 1}}}};
    if (draw(2) == 0) row["reward"] = draw(3) - 1;
    if (draw(4) == 0) row["transition_rewards"][first] = draw(5) - 2;
    if (first != second) row["next"] = {{first, 0.25}, {second, 0.75}};
    if (plain) return row;
    if (draw(2) == 0) {
      row["radius"] = draw(3) / 4.0;
      return row;
    }
    row["next"][std::to_string(draw(3))] = {0, 1};
    row["next"][first] = {draw(2) / 4.0, first == second ? 1 : 0.25 + draw(2) / 2.0};
    return row;
  }

  std::mt19937 random_{1};
};

/// By brute force, the values of a result's policy.
Texts earned_by_policy(const Question& question, const json& result) {
  json problem = question.problem_json;
  problem["policy"] = result["policy"];
  const Question replay(json::parse(question.model_text), problem);
  return test::printed_values(brute_force(replay.model, replay.problem).value());
}

TEST(CheckerStrategies, AreAcceptedIfOptimalAndOtherwiseOnlyIfBruteForceAgrees) {
  Generator generator;
  int false_values = 0, false_policies = 0;
  for (int trial = 0; trial < 600; ++trial) {
    const Question question = generator.question();
    SCOPED_TRACE(question.model_text);
    const Texts truth = test::printed_values(brute_force(question.model, question.problem).value());
    const Game game = game_of(question);
    const json optimal = result_of(question, game, optimal_moves(game, question.problem));
    ASSERT_EQ(optimal[value_key(question)].get<Texts>(), truth) << optimal;
    ASSERT_EQ(verdict_on(question, optimal).status, Status::accepted) << optimal;

    for (int attempt = 0; attempt < 4; ++attempt) {
      const json other = result_of(question, game, generator.moves(game));
      const bool false_value = other[value_key(question)].get<Texts>() != truth;
      const bool false_policy = earned_by_policy(question, other) != truth;
      if (false_value || false_policy) {
        ASSERT_EQ(verdict_on(question, other).status, Status::rejected) << other;
      }
      if (false_policy) {
        json mixed = optimal;
        mixed["policy"] = other["policy"];
        ASSERT_EQ(verdict_on(question, mixed).status, Status::rejected) << mixed;
      }
      false_values += false_value ? 1 : 0;
      false_policies += false_policy ? 1 : 0;
    }
  }
  EXPECT_GT(false_values, 600);
  EXPECT_GT(false_policies, 300);
}

}  // namespace verify::checker_strategies_test
