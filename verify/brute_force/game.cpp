// Builds the game from the model as its file has it. It does not use the checker's posed model, so
// that each judge tests the other's reading of a problem.
#include "game.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "vertices.hpp"

namespace verify {
namespace {

constexpr std::size_t kMostStatesToEnumerate = 100;

void require(bool condition, const char* fault) {
  if (!condition) throw std::invalid_argument(fault);
}

/// The row with the problem's radius and widening.
Row overridden(Row row, const Problem& problem) {
  if (row.idle) return row;
  if (problem.radius) row.radius = *problem.radius;
  require(!has_intervals(row) || row.radius == 0, "a row with intervals must have radius 0");
  if (!problem.widen) return row;
  require(*problem.widen >= 0, "a width cannot be negative");
  require(!has_intervals(row) && row.radius == 0, "only plain rows of radius 0 can be widened");
  for (Transition& move : row.next) {
    move.upper = std::min<mpq_class>(1, move.probability + *problem.widen);
    move.probability = std::max<mpq_class>(0, move.probability - *problem.widen);
  }
  return row;
}

Outcomes row_outcomes(const Row& row, const Model& model, const Problem& problem,
                      std::size_t limit) {
  const Support support = problem.support.value_or(model.support);
  const bool nature_sees_rewards = support == Support::nominal || has_intervals(row);
  Outcomes outcomes;
  for (Vector& p : row_vertices(row, model.rows.size(), support, limit)) {
    mpq_class reward = row.reward;
    for (const Transition& move : row.next)
      reward += move.reward * (nature_sees_rewards ? p[move.state] : move.probability);
    if (problem.reach) reward = 0;
    outcomes.push_back({std::move(p), reward});
  }
  return outcomes;
}

/// Each outcome so far plus `weight` times each outcome of one more row.
Outcomes mix(const Outcomes& so_far, const mpq_class& weight, const Outcomes& row) {
  Outcomes mixed;
  mixed.reserve(so_far.size() * row.size());
  for (const Outcome& base : so_far)
    for (const Outcome& added : row) {
      Outcome& sum = mixed.emplace_back(base);
      sum.reward += weight * added.reward;
      for (std::size_t t = 0; t < sum.next.size(); ++t) sum.next[t] += weight * added.next[t];
    }
  return mixed;
}

/// For a state that stops, what it then earns in each step.
std::vector<std::optional<int>> stop_rewards(const Problem& problem, std::size_t states) {
  require(!problem.reach || !problem.discount, "reachability takes no discount");
  require(problem.reach || problem.avoid.empty(), "avoid needs reach");
  std::vector<std::optional<int>> rewards(states);
  const auto stop = [&](const std::vector<std::size_t>& set, int reward) {
    for (const std::size_t s : set) {
      require(s < states, "a set has a state that the model lacks");
      rewards[s] = std::max(rewards[s].value_or(0), reward);
    }
  };
  if (problem.reach) stop(*problem.reach, 1);
  stop(problem.avoid, 0);
  stop(problem.until, 0);
  return rewards;
}

}  // namespace

std::optional<Game> build_game(const Model& model, const Problem& problem, std::size_t limit) {
  const std::size_t n = model.rows.size();
  if (n > kMostStatesToEnumerate) return std::nullopt;
  const std::vector<std::optional<int>> stopped = stop_rewards(problem, n);
  Game game(n);
  for (std::size_t s = 0; s < n; ++s) {
    std::vector<Row> rows;
    rows.reserve(model.rows[s].size());
    for (const Row& row : model.rows[s]) rows.push_back(overridden(row, problem));
    if (stopped[s]) {
      require(!rows.empty(), "a state has no action to play");
      game[s] = {Outcomes{Outcome{Vector(n), *stopped[s]}}};
      game[s][0][0].next[s] = 1;
      continue;
    }
    if (problem.policy) game[s] = {Outcomes{Outcome{Vector(n), 0}}};
    std::size_t total = 0;
    for (std::size_t a = 0; a < rows.size(); ++a) {
      if (problem.policy && problem.policy->at(s).at(a) == 0) continue;
      Outcomes outcomes = row_outcomes(rows[a], model, problem, limit);
      total = problem.policy ? game[s][0].size() * outcomes.size() : total + outcomes.size();
      if (outcomes.empty() || total > limit) return std::nullopt;
      if (problem.policy) {
        game[s][0] = mix(game[s][0], (*problem.policy)[s][a], outcomes);
      } else {
        game[s].push_back(std::move(outcomes));
      }
    }
    require(total > 0, "a state has no action to play");
    limit /= total;  // The number of chains is the product of the totals.
  }
  return game;
}

}  // namespace verify
