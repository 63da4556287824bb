// Questions on intervals, reachability and total reward, for the tests of the two judges: three
// models with closed forms, and the answers of an independent solver.
#pragma once

#include <fstream>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "tests/support/program.hpp"
#include "verify/brute_force.hpp"
#include "verify/checker/read_model.hpp"
#include "verify/checker/read_problem.hpp"

namespace verify::test {

/// "wait" solves the Bellman equation whatever the value. In "try", an opposing nature picks
/// (1/4, 1/4, 1/2) and a helping one (1/4, 1/2, 1/4). So "goal" is reached with chance 1/3 or 2/3,
/// after a total reward of 4/3 or 4.
inline const std::string kGamble = R"({"states": ["start", "goal", "trap"],
  "labels": {"init": ["start"], "done": ["goal", 2]}, "rows": [
  {"state": "start", "action": "wait", "next": {"start": 1}},
  {"state": "start", "action": "try", "reward": -1, "transition_rewards": {"goal": 8},
   "next": {"start": [0, "1/2"], "goal": [0.25, 0.5], "trap": [0.25, 0.5]}},
  {"state": "goal", "action": 0, "reward": 1, "next": {"goal": 1}},
  {"state": "trap", "action": 0, "next": {"trap": 1}}]})";

/// States 0 and 1 alternate, and earn 1 and −1. State 2 earns −1 for ever.
inline const std::string kSeesaw = R"({"states": 3, "rows": [
  {"state": 0, "action": 0, "reward": 1, "next": {"1": 1}},
  {"state": 1, "action": 0, "reward": -1, "next": {"0": 1}},
  {"state": 2, "action": 0, "reward": -1, "next": {"2": 1}}]})";

/// One toss, which leads to state 1 and pays 4 with chance 1/4. States 1 and 2 have no actions.
inline const std::string kCoin = R"({"states": 3, "rows": [{"state": 0, "action": 0,
  "next": {"0": 0, "1": 0.25, "2": 0.75}, "transition_rewards": {"1": 4}}]})";

inline Problem parse_problem(const std::string& model_text, const std::string& problem_text) {
  Store store;
  ModelRemarks remarks;
  const FlatModel model = read_model(Json(model_text, "model"), store, remarks);
  return read_problem(Json(problem_text, "problem"), model, store);
}

/// A model and a problem, as JSON and as the judges read them.
struct Question {
  Question(const nlohmann::json& of_model, const nlohmann::json& of_problem)
      : model_text(of_model.dump()),
        problem_json(of_problem),
        model(parse_model(model_text)),
        problem(parse_problem(model_text, of_problem.dump())) {}

  std::string model_text;
  nlohmann::json problem_json;
  Model model;
  Problem problem;
};

struct ReferenceAnswer {
  std::string name;
  Question question;
  std::vector<std::string> values;  ///< In lowest terms, or "inf" or "-inf".
};

inline std::vector<ReferenceAnswer> wider_reference() {
  std::ifstream file(rmdp::test::source_dir() / "tests/data/wider.jsonl");
  std::vector<ReferenceAnswer> answers;
  for (std::string line; std::getline(file, line);) {
    const auto entry = nlohmann::json::parse(line);
    const std::vector<std::string> flags = entry["flags"];
    auto problem = nlohmann::json::object();
    for (std::size_t i = 0; i < flags.size(); ++i) {
      const std::string key = flags[i].substr(2);
      if (key == "minimize") {
        problem[key] = true;
      } else if (key == "reach" || key == "avoid" || key == "until") {
        problem[key] = entry["model"]["labels"].at(flags.at(++i));
      } else {
        problem[key] = flags.at(++i);
      }
    }
    answers.push_back({entry["name"], {entry["model"], problem}, entry["expect"].front()});
  }
  return answers;
}

/// The values as a result prints them.
inline std::vector<std::string> printed_values(const Solution& solution) {
  std::vector<std::string> values;
  for (std::size_t s = 0; s < solution.value.size(); ++s) {
    const int infinity = solution.infinite.empty() ? 0 : solution.infinite[s];
    values.push_back(infinity == 0 ? solution.value[s].get_str() : infinity > 0 ? "inf" : "-inf");
  }
  return values;
}

}  // namespace verify::test
