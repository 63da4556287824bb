// A robust MDP is a finite turn-based game in which nature's moves are the vertices of the rows'
// sets. For every objective each side has a stationary deterministic strategy that is optimal from
// all states at once. So the value is the statewise maximum over policies of the statewise minimum
// over vertices, or of the maximum if nature helps.
//
// Near a discount of 1 a chain is worth gain / (1 − γ) + bias, up to a term that vanishes. So for
// the total reward, chains are ranked by their gain and then by their bias. The cost to arrive
// is infinite in a chain that may miss the set, and all such chains rank alike.
#include "../brute_force.hpp"

#include <algorithm>
#include <utility>

#include "../checker/objective.hpp"
#include "game.hpp"
#include "induction.hpp"

namespace verify {
namespace {

/// What chains are ranked by in one state, in lexicographic order: the value or the gain, and then
/// the bias for a total reward and 0 for the rest.
using Score = std::pair<mpq_class, mpq_class>;
using Scores = std::vector<Score>;

/// (1, 0) where the chain may miss the set, and elsewhere 0 and the reward until it arrives. The
/// set absorbs and pays nothing, so that reward is the bias.
Scores arrival_scores(const Matrix& kernel, const Vector& reward,
                      const std::vector<std::size_t>& set) {
  Vector in_set(reward.size());
  for (const std::size_t s : set) in_set[s] = 1;
  const Vector chance = evaluate_chain(kernel, in_set);
  const Vector bias = chain_bias(kernel, reward);
  Scores scores(reward.size(), Score(1, 0));
  for (std::size_t s = 0; s < scores.size(); ++s)
    if (chance[s] == 1) scores[s] = {0, bias[s]};
  return scores;
}

Scores chain_scores(const Matrix& kernel, const Vector& reward, const Problem& problem) {
  if (problem.arrive) return arrival_scores(kernel, reward, *problem.arrive);
  const bool total = objective_of(problem) == Objective::total;
  Vector first = evaluate_chain(kernel, reward, total ? std::nullopt : problem.discount);
  Vector second = total ? chain_bias(kernel, reward) : Vector();
  Scores scores(first.size());
  for (std::size_t s = 0; s < scores.size(); ++s) {
    scores[s].first = std::move(first[s]);
    if (total) scores[s].second = std::move(second[s]);
  }
  return scores;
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

/// Replaces `best` by the statewise maximum or minimum of itself and `scores`.
void keep_extreme(Scores& best, const Scores& scores, bool maximum) {
  if (best.empty()) best = scores;
  for (std::size_t s = 0; s < best.size(); ++s)
    if (maximum ? scores[s] > best[s] : scores[s] < best[s]) best[s] = scores[s];
}

/// What nature makes of one deterministic policy.
Scores natures_reply(const Game& game, const std::vector<std::size_t>& actions,
                     const Problem& problem) {
  const std::size_t n = game.size();
  const bool nature_maximises = problem.minimize != problem.nature_helps;
  Matrix kernel(n);
  Vector reward(n);
  Scores reply;
  std::vector<std::size_t> vertices(n);
  do {
    for (std::size_t s = 0; s < n; ++s) {
      kernel[s] = game[s][actions[s]][vertices[s]].next;
      reward[s] = game[s][actions[s]][vertices[s]].reward;
    }
    keep_extreme(reply, chain_scores(kernel, reward, problem), nature_maximises);
  } while (next_choice(vertices, [&](std::size_t s) { return game[s][actions[s]].size(); }));
  return reply;
}

Policy deterministic_policy(const Model& model, const std::vector<std::size_t>& actions) {
  Policy policy(actions.size());
  for (std::size_t s = 0; s < policy.size(); ++s) {
    policy[s].resize(model.rows[s].size());
    policy[s][actions[s]] = 1;
  }
  return policy;
}

/// A total reward is the bias where the gain is 0, and elsewhere the infinity of the gain's sign.
Solution read_off(const Scores& scores, Policy policy, Objective objective) {
  Solution solution{Vector(scores.size()), std::move(policy)};
  for (std::size_t s = 0; s < scores.size(); ++s) {
    const auto& [first, second] = scores[s];
    if (!may_be_infinite(objective)) {
      solution.value[s] = first;
    } else if (first == 0) {
      solution.value[s] = second;
    } else {
      solution.infinite.resize(scores.size());
      solution.infinite[s] = sgn(first);
    }
  }
  return solution;
}

}  // namespace

std::optional<Solution> brute_force(const Model& model, const Problem& problem, std::size_t limit) {
  if (problem.horizon) return backward_induction(model, problem, limit);
  const std::optional<Game> game = build_game(model, problem, limit);
  if (!game) return std::nullopt;
  std::vector<std::size_t> actions(game->size()), optimal;
  Scores best;
  do {
    // A policy that is optimal everywhere equals `best` when it is met, and `best` then stays.
    const Scores scores = natures_reply(*game, actions, problem);
    keep_extreme(best, scores, !problem.minimize);
    if (scores == best) optimal = actions;
  } while (next_choice(actions, [&](std::size_t s) { return (*game)[s].size(); }));

  return read_off(best, problem.policy ? *problem.policy : deterministic_policy(model, optimal),
                  objective_of(problem));
}

}  // namespace verify
