// A robust MDP is a finite turn-based game in which nature's moves are the vertices of the balls.
// Under both criteria each side has a stationary deterministic strategy that is optimal from all
// states at once, so the value is the statewise maximum over policies of the statewise minimum
// over vertices.
#include "brute_force.hpp"

#include <algorithm>
#include <set>
#include <stdexcept>
#include <utility>

namespace verify {
namespace {

/// Gaussian elimination, for a matrix known to be regular.
Vector solve_linear(Matrix a, Vector b) {
  const std::size_t n = b.size();
  for (std::size_t k = 0; k < n; ++k) {
    std::size_t pivot = k;
    while (pivot < n && a[pivot][k] == 0) ++pivot;
    if (pivot == n) throw std::invalid_argument("the kernel is not stochastic");
    std::swap(a[k], a[pivot]);
    std::swap(b[k], b[pivot]);
    for (std::size_t i = k + 1; i < n; ++i) {
      if (a[i][k] == 0) continue;
      const mpq_class factor = a[i][k] / a[k][k];
      for (std::size_t j = k + 1; j < n; ++j)
        if (a[k][j] != 0) a[i][j] -= factor * a[k][j];
      b[i] -= factor * b[k];
    }
  }
  for (std::size_t k = n; k-- > 0;) {
    for (std::size_t j = k + 1; j < n; ++j) b[k] -= a[k][j] * b[j];
    b[k] /= a[k][k];
  }
  return b;
}

Matrix identity_minus(Matrix kernel, const mpq_class& factor) {
  for (std::size_t s = 0; s < kernel.size(); ++s) {
    for (mpq_class& entry : kernel[s]) entry *= -factor;
    kernel[s][s] += 1;
  }
  return kernel;
}

/// For a recurrent state the first state of its class, and for a transient one nothing.
std::vector<std::optional<std::size_t>> class_roots(const Matrix& kernel) {
  const std::size_t n = kernel.size();
  std::vector<std::vector<bool>> reaches(n, std::vector<bool>(n));
  for (std::size_t s = 0; s < n; ++s)
    for (std::size_t t = 0; t < n; ++t) reaches[s][t] = s == t || kernel[s][t] > 0;
  for (std::size_t via = 0; via < n; ++via)
    for (std::size_t s = 0; s < n; ++s)
      for (std::size_t t = 0; t < n; ++t)
        if (reaches[s][via] && reaches[via][t]) reaches[s][t] = true;
  std::vector<std::optional<std::size_t>> roots(n);
  for (std::size_t s = 0; s < n; ++s) {
    bool recurrent = true;
    for (std::size_t t = 0; t < n; ++t) recurrent &= !reaches[s][t] || reaches[t][s];
    if (recurrent)
      roots[s] = std::find(reaches[s].begin(), reaches[s].end(), true) - reaches[s].begin();
  }
  return roots;
}

/// One linear system. In a recurrent class g + h = r + P h with h = 0 at the root, whose unknown
/// is g instead; in a transient state the unknown is g, and g = P g.
Vector chain_gain(const Matrix& kernel, Vector reward) {
  const std::size_t n = kernel.size();
  const auto roots = class_roots(kernel);
  Matrix a = identity_minus(kernel, 1);
  for (std::size_t s = 0; s < n; ++s) {
    if (roots[s]) {
      a[s][*roots[s]] = 1;
      continue;
    }
    reward[s] = 0;
    for (std::size_t t = 0; t < n; ++t)
      if (roots[t] && *roots[t] != t) a[s][*roots[t]] += std::exchange(a[s][t], 0);
  }
  Vector gain = solve_linear(std::move(a), std::move(reward));
  for (std::size_t s = 0; s < n; ++s) gain[s] = gain[roots[s].value_or(s)];
  return gain;
}

/// Collects every way to take `mass` from the states other than `receiver` by emptying some of
/// them, from `first` on, and taking the rest from one more.
void drain(Vector& p, std::size_t receiver, const mpq_class& mass, std::size_t first,
           std::size_t limit, std::set<Vector>& found) {
  mpq_class emptiable = 0, largest = 0;
  for (std::size_t t = 0; t < p.size(); ++t) {
    if (t != receiver && t >= first) emptiable += p[t];
    if (t != receiver && t < first) largest = std::max(largest, p[t]);
  }
  if (emptiable + largest < mass) return;
  for (std::size_t donor = 0; donor < p.size() && found.size() <= limit; ++donor) {
    if (donor == receiver || p[donor] == 0) continue;
    const mpq_class held = p[donor];
    if (held >= mass) {
      p[donor] -= mass;
      found.insert(p);
    } else if (donor >= first) {
      p[donor] = 0;
      drain(p, receiver, mass - held, donor + 1, limit, found);
    }
    p[donor] = held;
  }
}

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

Vector evaluate_chain(const Matrix& kernel, const Vector& reward,
                      const std::optional<mpq_class>& discount) {
  return discount ? solve_linear(identity_minus(kernel, *discount), reward)
                  : chain_gain(kernel, reward);
}

Vector chain_bias(const Matrix& kernel, const Vector& reward) {
  const std::size_t n = kernel.size();
  const auto roots = class_roots(kernel);
  Matrix a = identity_minus(kernel, 1);
  Vector excess = chain_gain(kernel, reward);
  for (std::size_t s = 0; s < n; ++s) {
    excess[s] = reward[s] - excess[s];
    if (roots[s] == s) a[s][s] += 1;  // Pins the bias to 0 at each root.
  }
  Vector bias = solve_linear(std::move(a), std::move(excess));
  const Vector average = chain_gain(kernel, bias);
  for (std::size_t s = 0; s < n; ++s) bias[s] -= average[s];
  return bias;
}

// A vertex is the only minimiser of some linear function with distinct coefficients. So one state
// receives all the mass that may move, and the others are emptied in some order.
Matrix ball_vertices(const Vector& center, const mpq_class& radius, Support support,
                     std::size_t limit) {
  std::set<Vector> found;
  for (std::size_t receiver = 0; receiver < center.size(); ++receiver) {
    if (support == Support::nominal && center[receiver] == 0) continue;
    const mpq_class mass = std::min<mpq_class>(radius, 1 - center[receiver]);
    Vector p = center;
    p[receiver] += mass;
    if (mass == 0) {
      found.insert(p);
    } else {
      drain(p, receiver, mass, 0, limit, found);
    }
  }
  return found.size() > limit ? Matrix() : Matrix(found.begin(), found.end());
}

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
