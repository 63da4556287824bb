// A robust MDP is a finite turn-based game in which nature's moves are the vertices of the balls.
// Under both criteria each side has a stationary deterministic strategy that is optimal from all
// states at once, so the value is the statewise maximum over policies of the statewise minimum
// over vertices.
#include "brute_force.hpp"

#include <stdexcept>
#include <utility>

namespace verify {
namespace {

/// One of nature's choices: where the process goes, and the expected reward on the way.
struct Outcome {
  Vector next;
  mpq_class reward;
};
using Outcomes = std::vector<Outcome>;

Outcomes row_outcomes(const Row& row, const Model& model, const Problem& problem,
                      std::size_t limit) {
  const Support support = problem.support.value_or(model.support);
  Vector center(model.rows.size());
  for (const Transition& move : row.next) center[move.state] += move.probability;
  const mpq_class radius = row.idle ? 0 : problem.radius.value_or(row.radius);
  const Matrix vertices = ball_vertices(center, radius, support, limit);
  Outcomes outcomes;
  outcomes.reserve(vertices.size());
  for (const Vector& p : vertices) {
    mpq_class reward = row.reward;
    for (const Transition& move : row.next)
      reward += move.reward * (support == Support::nominal ? p[move.state] : move.probability);
    outcomes.push_back({p, reward});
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

/// Steps an odometer whose wheel s has size(s) positions. False once it has come full circle.
template <class Size>
bool next_choice(std::vector<std::size_t>& choice, const Size& size) {
  for (std::size_t s = 0; s < choice.size(); ++s) {
    if (++choice[s] < size(s)) return true;
    choice[s] = 0;
  }
  return false;
}

/// Replaces `best` by the statewise maximum or minimum of itself and `value`.
void keep_extreme(Vector& best, const Vector& value, bool maximum) {
  if (best.empty()) best = value;
  for (std::size_t s = 0; s < best.size(); ++s)
    if (maximum ? value[s] > best[s] : value[s] < best[s]) best[s] = value[s];
}

/// For each state and each of the agent's options there, what nature can make of it.
using Game = std::vector<std::vector<Outcomes>>;

std::optional<Game> build_game(const Model& model, const Problem& problem, std::size_t limit) {
  const std::size_t n = model.rows.size();
  if (n > 100) return std::nullopt;
  Game game(n);
  for (std::size_t s = 0; s < n; ++s) {
    if (problem.policy) game[s] = {Outcomes{Outcome{Vector(n), 0}}};
    std::size_t total = 0;
    for (std::size_t a = 0; a < model.rows[s].size(); ++a) {
      if (problem.policy && problem.policy->at(s).at(a) == 0) continue;
      Outcomes outcomes = row_outcomes(model.rows[s][a], model, problem, limit);
      total = problem.policy ? game[s][0].size() * outcomes.size() : total + outcomes.size();
      if (outcomes.empty() || total > limit) return std::nullopt;
      if (problem.policy) {
        game[s][0] = mix(game[s][0], (*problem.policy)[s][a], outcomes);
      } else {
        game[s].push_back(std::move(outcomes));
      }
    }
    if (total == 0) throw std::invalid_argument("a state has no action to play");
    limit /= total;  // The number of chains is the product of the totals.
  }
  return game;
}

Vector worst_case(const Game& game, const std::vector<std::size_t>& actions,
                  const Problem& problem) {
  const std::size_t n = game.size();
  Matrix kernel(n);
  Vector reward(n), worst;
  std::vector<std::size_t> vertices(n);
  do {
    for (std::size_t s = 0; s < n; ++s) {
      kernel[s] = game[s][actions[s]][vertices[s]].next;
      reward[s] = game[s][actions[s]][vertices[s]].reward;
    }
    keep_extreme(worst, evaluate_chain(kernel, reward, problem.discount), problem.minimize);
  } while (next_choice(vertices, [&](std::size_t s) { return game[s][actions[s]].size(); }));
  return worst;
}

}  // namespace

std::optional<Solution> brute_force(const Model& model, const Problem& problem, std::size_t limit) {
  const std::optional<Game> game = build_game(model, problem, limit);
  if (!game) return std::nullopt;
  std::vector<std::size_t> actions(game->size()), optimal;
  Vector best;
  do {
    // A policy that is optimal everywhere equals `best` when it is met, and `best` then stays.
    const Vector value = worst_case(*game, actions, problem);
    keep_extreme(best, value, !problem.minimize);
    if (value == best) optimal = actions;
  } while (next_choice(actions, [&](std::size_t s) { return (*game)[s].size(); }));

  if (problem.policy) return Solution{best, *problem.policy};
  Policy policy(game->size());
  for (std::size_t s = 0; s < policy.size(); ++s) {
    policy[s].resize(model.rows[s].size());
    policy[s][optimal[s]] = 1;
  }
  return Solution{best, policy};
}

}  // namespace verify
