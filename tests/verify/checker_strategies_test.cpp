// The checker against the reference answers and against brute force, on every kind of question.
//
// Each pair of strategies makes a chain, and each chain a result that is consistent in itself. The
// checker must accept that of the optimal pair. It may accept another only if that is true too.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <limits>
#include <map>
#include <nlohmann/json.hpp>
#include <random>
#include <stdexcept>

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
    case Objective::stay:
      result.update({{"value", texts(gain)}, {"witness", {{"both", triple}}}});
      break;
    case Objective::arrive:
    case Objective::horizon:
      throw std::invalid_argument("one chain makes no result for this question");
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

  /// A chance or a total. With a `sign` of 1 or −1, that is the sign of every reward but 0.
  Question question_for_ranks(bool total, int sign) {
    for (;;) {
      const Question drawn = question();
      if (objective_of(drawn.problem) != (total ? Objective::total : Objective::reach)) continue;
      json model = json::parse(drawn.model_text);
      const auto give_sign = [&](json& reward) { reward = sign * std::abs(reward.get<int>()); };
      for (json& row : model["rows"]) {
        if (sign != 0 && row.contains("reward")) give_sign(row["reward"]);
        if (sign == 0 || !row.contains("transition_rewards")) continue;
        for (json& reward : row["transition_rewards"]) give_sign(reward);
      }
      json problem = drawn.problem_json;
      if (draw(8) == 0) problem["policy"] = {draw(2), draw(2), 0};
      return {model, problem};
    }
  }

  /// A question about these keys. `set` is the key, if any, that gets one or two states.
  Question question_with(const json& keys, const std::string& set) {
    const Question drawn = set == "arrive" ? question_for_ranks(true, 1) : question();
    json problem = drawn.problem_json;
    for (const char* key : {"discount", "reach", "avoid"}) problem.erase(key);
    if (!set.empty() && set != "reach") problem.erase("until");
    if (!set.empty()) problem[set] = {draw(3)};
    if (!set.empty() && draw(set == "stay" ? 1 : 6) == 0) problem[set].push_back(draw(3));
    problem.update(keys);
    return {json::parse(drawn.model_text), problem};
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
  for (int trial = 0; trial < 900; ++trial) {
    const Question question =
        trial < 600 ? generator.question()
                    : generator.question_with(json::object(), trial % 2 == 0 ? "stay" : "occupy");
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

// Ranks -------------------------------------------------------------------------------------------

/// For each of the three states a level and a rank from 1 to 3, or the rank 0.
struct Ranking {
  std::array<int, 3> level = {};
  std::array<int, 3> rank = {};
};

/// The true result, with one of its triples ranked: `lower` in direction 1, and `upper` in −1. A
/// bound that is too good passes every claim, so only the test of the ranks can reject it.
json with_ranks(json result, const Ranking& ranking, int direction) {
  const bool total = !result["problem"].contains("reach");
  const json plain = result["witness"]["both"];
  json ranked = plain;
  ranked["rank"] = ranking.rank;
  for (std::size_t s = 0; s < 3; ++s) {
    if (ranking.rank[s] > 0) {
      ranked["gain"][s] = total ? direction * ranking.level[s] : 1;
      ranked["bias"][s] = ranked["slope"][s] = 0;
    } else if (total) {
      ranked["gain"][s] = 0;
    }
  }
  result["witness"] = {{direction > 0 ? "lower" : "upper", ranked},
                       {direction > 0 ? "upper" : "lower", plain}};
  return result;
}

/// The value that a rank proves.
std::string ranked_value(bool total, int direction) {
  if (!total) return "1";
  return direction > 0 ? "inf" : "-inf";
}

TEST(CheckerStrategies, AreAcceptedWithRanksOnlyIfBruteForceAgrees) {
  Generator generator;
  std::map<std::string, int> accepted;
  int false_ranks = 0;
  for (int trial = 0; trial < 1200; ++trial) {
    const bool total = trial % 3 != 0;
    const int direction = trial % 3 == 2 ? -1 : 1;
    const Question question = generator.question_for_ranks(total, trial % 4 == 0 ? 0 : direction);
    SCOPED_TRACE(question.model_text);
    const Texts truth = test::printed_values(brute_force(question.model, question.problem).value());
    const Game game = game_of(question);
    const json optimal = result_of(question, game, optimal_moves(game, question.problem));
    for (int attempt = 0; attempt < 12; ++attempt) {
      Ranking ranking;
      bool is_true = true;
      for (std::size_t s = 0; s < 3; ++s) {
        const bool deserved = truth[s] == ranked_value(total, direction);
        if (!deserved && generator.draw(2) == 0) continue;
        ranking.level[s] = 1 + generator.draw(attempt % 3 + 1);
        ranking.rank[s] = 1 + generator.draw(3);
        is_true = is_true && deserved;
      }
      if (ranking.rank == Ranking().rank) continue;
      const json result = with_ranks(optimal, ranking, direction);
      const Status status = verdict_on(question, result).status;
      if (!is_true) {
        ASSERT_EQ(status, Status::rejected) << result;
        ++false_ranks;
      } else if (status == Status::accepted) {
        const Problem& problem = question.problem;
        ++accepted[json{ranked_value(total, direction), problem.minimize, problem.nature_helps,
                        problem.policy.has_value()}
                       .dump()];
      }
    }
  }
  EXPECT_GT(false_ranks, 4000);
  EXPECT_EQ(accepted.size(), 3U * 2 * 2 * 2);
  for (const auto& [kind, count] : accepted) EXPECT_GT(count, 5) << kind;
}

TEST(CheckerStrategies, HaveRanksForEveryChanceOfOneAndEveryInfinityOfOneSign) {
  Generator generator;
  int proved = 0;
  for (int trial = 0; trial < 600; ++trial) {
    const bool total = trial % 3 != 0;
    const int direction = trial % 3 == 2 ? -1 : 1;
    const Question question = generator.question_for_ranks(total, direction);
    const Texts truth = test::printed_values(brute_force(question.model, question.problem).value());
    if (std::ranges::count(truth, ranked_value(total, direction)) == 0) continue;
    const Game game = game_of(question);
    const json optimal = result_of(question, game, optimal_moves(game, question.problem));
    bool found = false;
    for (int code = 0; code < 27 * 27 && !found; ++code) {
      Ranking ranking{{1 + code / 27 % 3, 1 + code / 81 % 3, 1 + code / 243},
                      {1 + code % 3, 1 + code / 3 % 3, 1 + code / 9 % 3}};
      for (std::size_t s = 0; s < 3; ++s) {
        if (truth[s] != ranked_value(total, direction)) ranking.rank[s] = 0;
      }
      found =
          verdict_on(question, with_ranks(optimal, ranking, direction)).status == Status::accepted;
    }
    ASSERT_TRUE(found) << question.model_text << optimal;
    ++proved;
  }
  EXPECT_GT(proved, 300);
}

// Horizons and arrival ----------------------------------------------------------------------------

json choice_of(const Model& model, std::size_t s, const Vector& probabilities) {
  json choice;
  for (std::size_t a = 0; a < probabilities.size(); ++a) {
    choice[model.rows[s][a].action] = probabilities[a].get_str();
  }
  return choice;
}

/// The exact result that claims this solution, without a witness.
json claiming(const Question& question, const Solution& solution) {
  json result = {{"format", "rmdp-result/1"},
                 {"arithmetic", "exact"},
                 {"states", question.model.labels},
                 {"problem", question.problem_json},
                 {"error_bound", 0},
                 {"value", test::printed_values(solution)}};
  for (std::size_t s = 0; s < 3; ++s) {
    result["policy"].push_back(choice_of(question.model, s, solution.policy[s]));
  }
  for (const auto& [step, s, choice] : solution.policy_changes) {
    result["policy_changes"].push_back({step, s, choice_of(question.model, s, choice)});
  }
  mend_span(result);
  return result;
}

TEST(CheckerHorizon, AgreesWithBackwardInductionOverVertices) {
  Generator generator;
  int changing = 0, worse = 0;
  for (int trial = 0; trial < 1000; ++trial) {
    const std::string set = std::array{"", "", "", "reach", "stay", "occupy"}[trial % 6];
    const int horizon = generator.draw(7);
    json keys = {{"horizon", horizon}};
    if (trial % 6 == 0) keys["discount"] = "2/3";
    const Question question = generator.question_with(keys, set);
    SCOPED_TRACE(question.model_text);
    const Solution truth = brute_force(question.model, question.problem).value();
    const json optimal = claiming(question, truth);
    ASSERT_EQ(verdict_on(question, optimal).status, Status::accepted) << optimal;
    changing += truth.policy_changes.empty() ? 0 : 1;

    // No rounding, however coarse, may prove a misprint.
    for (std::size_t s = 0; s < 3; ++s) {
      for (const std::string& wrong : misprints(optimal["value"][s], Objective::horizon)) {
        json forged = optimal;
        forged["value"][s] = wrong;
        forged["witness"]["bits"] = generator.draw(4);
        mend_span(forged);
        ASSERT_EQ(verdict_on(question, forged).status, Status::rejected) << forged;
      }
    }

    // Another policy is evaluated rightly, and is accepted as optimal only if it is.
    if (question.problem.policy) continue;
    json given = question.problem_json;
    given["policy"] = optimal["policy"];
    given["policy_changes"] = json::array();
    for (int step = 1; step < horizon; ++step) {
      const std::array<json, 3> choices = {0, 1, json{{"0", "1/3"}, {"1", "2/3"}}};
      if (generator.draw(3) == 0) continue;
      given["policy_changes"].push_back({step, generator.draw(2), choices[generator.draw(3)]});
    }
    const Question replay(json::parse(question.model_text), given);
    const Solution earned = brute_force(replay.model, replay.problem).value();
    ASSERT_EQ(verdict_on(replay, claiming(replay, earned)).status, Status::accepted) << given;
    json other = optimal;
    other["policy_changes"] = given["policy_changes"];
    const bool is_optimal = earned.value == truth.value;
    ASSERT_EQ(verdict_on(question, other).status, is_optimal ? Status::accepted : Status::rejected)
        << other;
    worse += is_optimal ? 0 : 1;
  }
  EXPECT_GT(changing, 100);
  EXPECT_GT(worse, 100);
}

/// Whether some levels and ranks up to 2 prove a claim about arrival, with its values as the bias.
bool has_witness(const Question& question, const Solution& claim) {
  json result = claiming(question, claim);
  json& both = result["witness"]["both"];
  both["bias"] = texts(claim.value);
  for (int code = 0; code < 27; ++code) {
    // Levels matter only where the total is infinite, and ranks only where it is not.
    const std::array digits = {code % 3, code / 3 % 3, code / 9};
    for (std::size_t s = 0; s < 3; ++s) {
      both["gain"][s] = result["value"][s] == "inf" ? 1 + digits[s] : 0;
    }
    both["rank"] = digits;
    if (verdict_on(question, result).status == Status::accepted) return true;
  }
  return false;
}

TEST(CheckerArrival, HasAWitnessForWhatBruteForceFindsAndForNothingElse) {
  Generator generator;
  int infinite = 0, false_claims = 0;
  for (int trial = 0; trial < 300; ++trial) {
    const Question question = generator.question_with(json::object(), "arrive");
    SCOPED_TRACE(question.model_text + question.problem_json.dump());
    const Solution truth = brute_force(question.model, question.problem).value();
    ASSERT_TRUE(has_witness(question, truth));
    infinite += truth.infinite.empty() ? 0 : 1;

    // What another pair of strategies earns, with any states called infinite.
    const Game game = game_of(question);
    for (int attempt = 0; attempt < 3; ++attempt) {
      const Moves moves = generator.moves(game);
      const auto [kernel, reward] = chain_of(game, moves);
      Solution claim{chain_bias(kernel, reward), truth.policy, {0, 0, 0}};
      for (std::size_t s = 0; s < 3; ++s) {
        claim.infinite[s] = generator.draw(4) == 0 ? 1 : 0;
        if (question.problem.policy) continue;
        std::ranges::fill(claim.policy[s], 0);
        claim.policy[s][moves[s].option] = 1;
      }
      const Texts values = test::printed_values(truth);
      if (earned_by_policy(question, claiming(question, claim)) != values) {
        ASSERT_FALSE(has_witness(question, {truth.value, claim.policy, truth.infinite}));
      }
      if (test::printed_values(claim) == values) continue;
      ASSERT_FALSE(has_witness(question, claim)) << claiming(question, claim);
      ++false_claims;
    }
  }
  EXPECT_GT(infinite, 100);
  EXPECT_LT(infinite, 250);
  EXPECT_GT(false_claims, 500);
}

}  // namespace verify::checker_strategies_test
