// Builds the game from the model as its file has it. It does not use the checker's posed model, so
// that each judge tests the other's reading of a problem.
#include "game.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "../checker/objective.hpp"
#include "vertices.hpp"

namespace verify {
namespace {

constexpr std::size_t kMostStatesToEnumerate = 100;

void require(bool condition, const char* fault) {
  if (!condition) throw std::invalid_argument(fault);
}

/// The row with the problem's radius and widening.
Row overridden(Row row, SetKind kind, const Problem& problem) {
  if (row.idle) return row;
  if (problem.radius) row.radius = *problem.radius;
  require(!has_intervals(row) || row.radius == 0, "a row with intervals must have radius 0");
  require(kind == SetKind::tv || !(has_intervals(row) || problem.widen), "only tv has intervals");
  require(is_curved(kind) || row.radius <= 1, "only kl and chi2 have a radius above 1");
  if (!problem.widen) return row;
  require(*problem.widen >= 0, "a width cannot be negative");
  require(!has_intervals(row) && row.radius == 0, "only plain rows of radius 0 can be widened");
  for (Transition& move : row.next) {
    move.upper = std::min<mpq_class>(1, move.probability + *problem.widen);
    move.probability = std::max<mpq_class>(0, move.probability - *problem.widen);
  }
  return row;
}

/// `pay` replaces the row's rewards, if the problem ignores them.
Outcomes row_outcomes(const Row& row, const Model& model, const Problem& problem,
                      const mpq_class& pay, std::size_t limit) {
  const Support support = problem.support.value_or(model.support);
  const bool nature_sees_rewards = support == Support::nominal || has_intervals(row);
  Outcomes outcomes;
  for (Vector& p :
       row_vertices(row, model.rows.size(), support, limit, problem.set.value_or(model.set))) {
    mpq_class reward = row.reward;
    for (const Transition& move : row.next)
      reward += move.reward * (nature_sees_rewards ? p[move.state] : move.probability);
    require(!problem.arrive || std::ranges::min(row.next, {}, &Transition::reward).reward >= 0,
            "a transition reward is negative");
    require(!problem.arrive || row.reward >= 0, "a reward is negative");
    if (ignores_rewards(problem)) reward = pay;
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

void require_one_question(const Problem& problem) {
  const auto sets = {&problem.reach, &problem.arrive, &problem.stay, &problem.occupy};
  const auto given = std::ranges::count_if(sets, [](const auto* set) { return set->has_value(); });
  require(given <= 1, "at most one of reach, arrive, stay and occupy");
  require(given == 0 || !problem.discount, "a question about a set takes no discount");
  require(given == 0 || problem.reach || problem.until.empty(), "this question takes no until");
  require(problem.reach || problem.avoid.empty(), "avoid needs reach");
  require(!problem.arrive || !problem.horizon, "arrive takes no horizon");
  require(problem.policy_changes.empty() || (problem.policy && problem.horizon),
          "changes of policy need a policy and a horizon");
}

Vector indicator(const std::vector<std::size_t>& set, std::size_t states) {
  Vector in_set(states);
  for (const std::size_t s : set) {
    require(s < states, "a set has a state that the model lacks");
    in_set[s] = 1;
  }
  return in_set;
}

std::vector<bool> stopping_states(const Problem& problem, std::size_t states) {
  std::vector<bool> stops(states);
  const auto stop = [&](const std::vector<std::size_t>& set, int where) {
    const Vector in_set = indicator(set, states);
    for (std::size_t s = 0; s < states; ++s) stops[s] = stops[s] || in_set[s] == where;
  };
  if (problem.reach) stop(*problem.reach, 1);
  if (problem.arrive) stop(*problem.arrive, 1);
  if (problem.stay) stop(*problem.stay, 0);
  stop(problem.avoid, 1);
  stop(problem.until, 1);
  return stops;
}

}  // namespace

Vector counted_states(const Problem& problem, std::size_t states) {
  for (const auto* set : {&problem.reach, &problem.stay, &problem.occupy})
    if (*set) return indicator(**set, states);
  return Vector(states);
}

std::optional<Game> build_game(const Model& model, const Problem& problem, std::size_t limit) {
  const std::size_t n = model.rows.size();
  if (n > kMostStatesToEnumerate) return std::nullopt;
  require_one_question(problem);
  const std::vector<bool> stopped = stopping_states(problem, n);
  const Vector pay = problem.horizon ? Vector(n) : counted_states(problem, n);
  const SetKind kind = problem.set.value_or(model.set);
  Game game(n);
  for (std::size_t s = 0; s < n; ++s) {
    std::vector<Row> rows;
    rows.reserve(model.rows[s].size());
    for (const Row& row : model.rows[s]) rows.push_back(overridden(row, kind, problem));
    if (stopped[s]) {
      require(!rows.empty(), "a state has no action to play");
      game[s] = {Outcomes{Outcome{Vector(n), pay[s]}}};
      game[s][0][0].next[s] = 1;
      continue;
    }
    if (problem.policy) game[s] = {Outcomes{Outcome{Vector(n), 0}}};
    std::size_t total = 0;
    for (std::size_t a = 0; a < rows.size(); ++a) {
      if (problem.policy && problem.policy->at(s).at(a) == 0) continue;
      Outcomes outcomes = row_outcomes(rows[a], model, problem, pay[s], limit);
      total = problem.policy ? game[s][0].size() * outcomes.size() : total + outcomes.size();
      if (outcomes.empty() || total > limit) return std::nullopt;
      if (problem.policy) {
        game[s][0] = mix(game[s][0], (*problem.policy)[s][a], outcomes);
      } else {
        game[s].push_back(std::move(outcomes));
      }
    }
    require(total > 0, "a state has no action to play");
    if (!problem.horizon) limit /= total;  // The number of chains is the product of the totals.
  }
  return game;
}

}  // namespace verify
