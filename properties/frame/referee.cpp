#include "properties/frame/referee.hpp"

#include <algorithm>
#include <map>

#include "rmdp/bellman/mdp.hpp"
#include "rmdp/io.hpp"
#include "rmdp/objective/objective.hpp"
#include "verify/brute_force.hpp"

namespace rmdp::properties {
namespace referee {
namespace {

constexpr Index kMostStates = 8;

mpq_class posed(const Rational& x) { return mpq_class(x.backend().data()); }

verify::Model posed(const Model& model) { return verify::parse_model(to_json(model)); }

verify::Vector posed(const std::vector<Policy::Choice>& mix, Index actions) {
  verify::Vector chances(actions);
  for (const auto& [action, probability] : mix) chances[action] = posed(probability);
  return chances;
}

verify::Problem posed(const Model& model, const Problem& problem) {
  verify::Problem same{.minimize = problem.minimize};
  if (const auto discount = Objective(problem).stated_discount()) same.discount = posed(*discount);
  const auto copy = [](const std::optional<std::vector<Index>>& from, auto& to) {
    if (from) to.emplace(from->begin(), from->end());
  };
  copy(problem.reach, same.reach);
  copy(problem.arrive, same.arrive);
  copy(problem.stay, same.stay);
  copy(problem.occupy, same.occupy);
  same.avoid.assign(problem.avoid.begin(), problem.avoid.end());
  same.until.assign(problem.until.begin(), problem.until.end());
  same.nature_helps = problem.nature_helps;
  same.horizon = problem.horizon;
  if (!problem.policy) return same;
  verify::Policy& policy = same.policy.emplace();
  for (Index s = 0; s < model.states(); ++s)
    policy.push_back(posed(problem.policy->choices(s), model.actions(s)));
  for (const Policy::Change& change : problem.policy->changes()) {
    const Index s = change.state;
    same.policy_changes.push_back(
        {change.step, s, posed(problem.policy->at_step(change.step).choices(s), model.actions(s))});
  }
  return same;
}

std::vector<Rational> rationals(const verify::Vector& v) {
  std::vector<Rational> same;
  same.reserve(v.size());
  for (const mpq_class& x : v) same.emplace_back(x.get_mpq_t());
  return same;
}

/// An action with a vertex of its set.
struct Move {
  Index action = 0;
  verify::Vector next;
  mpq_class reward;
};

std::vector<Move> moves_of(const verify::Model& model, Index state, Index action) {
  const verify::Row& row = model.rows[state][action];
  verify::Vector centre(model.rows.size());
  for (const verify::Transition& step : row.next) centre[step.state] = step.probability;
  std::vector<Move> moves;
  for (const verify::Vector& next : verify::row_vertices(row, model)) {
    const verify::Vector& paid =
        model.support == verify::Support::nominal || has_intervals(row) ? next : centre;
    mpq_class reward = row.reward;
    for (const verify::Transition& step : row.next) reward += step.reward * paid[step.state];
    moves.push_back({action, next, reward});
  }
  return moves;
}

std::vector<std::vector<Move>> moves_by_state(const Model& model) {
  const verify::Model same = posed(model);
  std::vector<std::vector<Move>> moves(model.states());
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) {
      std::ranges::move(moves_of(same, s, a), std::back_inserter(moves[s]));
    }
  }
  return moves;
}

void mark_optimal_pairs(std::vector<VertexChain>& chains) {
  std::map<std::vector<Index>, std::vector<Rational>> robust_gain;
  for (const VertexChain& chain : chains) {
    auto& gain = robust_gain.try_emplace(chain.policy.actions(), chain.gain).first->second;
    for (std::size_t s = 0; s < gain.size(); ++s) gain[s] = std::min(gain[s], chain.gain[s]);
  }
  std::vector<Rational> best = robust_gain.begin()->second;
  for (const auto& [actions, gain] : robust_gain) {
    for (std::size_t s = 0; s < gain.size(); ++s) best[s] = std::max(best[s], gain[s]);
  }
  for (VertexChain& chain : chains) {
    chain.is_optimal_pair = chain.gain == best && robust_gain.at(chain.policy.actions()) == best;
  }
}

}  // namespace
}  // namespace referee

std::size_t count_vertices(const Row& row, Index states) {
  verify::Vector centre(states);
  for (const Transition& move : row.transitions)
    centre[move.next] = referee::posed(move.probability);
  const std::size_t count =
      verify::ball_vertices(centre, referee::posed(row.radius), verify::Support::full, kMostChains)
          .size();
  return count == 0 ? kMostChains + 1 : count;
}

std::vector<std::pair<std::vector<Rational>, Rational>> vertex_moves(const Model& model,
                                                                     Index state, Index action) {
  std::vector<std::pair<std::vector<Rational>, Rational>> moves;
  for (const referee::Move& move : referee::moves_of(referee::posed(model), state, action))
    moves.emplace_back(referee::rationals(move.next), Rational(move.reward.get_mpq_t()));
  return moves;
}

bool is_tiny(const Model& model, const Problem& problem) {
  validate(model, problem);
  if (model.states() > referee::kMostStates || model.pairs() > kMostChains) return false;
  const verify::Model same = referee::posed(model);
  std::size_t chains = 1;
  for (Index s = 0; s < model.states(); ++s) {
    const auto fits = [&](std::size_t ways) { return chains * ways <= kMostChains; };
    const auto vertices = [&](Index a) { return referee::moves_of(same, s, a).size(); };
    const bool is_fixed = problem.policy && !problem.horizon;
    std::size_t ways = is_fixed ? 1 : 0;
    if (is_fixed) {
      for (const Policy::Choice& choice : problem.policy->choices(s)) {
        if (!fits(ways *= vertices(choice.action))) return false;
      }
    } else {
      for (Index a = 0; a < model.actions(s); ++a) {
        if (!fits(ways += vertices(a))) return false;
      }
    }
    if (!problem.horizon) chains *= ways;
  }
  return true;
}

objective::Values brute_force_answer(const Model& model, const Problem& problem) {
  using namespace referee;
  const verify::Solution found = verify::brute_force(posed(model), posed(model, problem)).value();
  return {rationals(found.value), {}, found.infinite};
}

std::vector<Rational> brute_force_values(const Model& model, const Problem& problem) {
  return brute_force_answer(model, problem).value;
}

Intervals robust_by_definition(Analysis& analysis, const Problem& problem) {
  const Model& model = analysis.model();
  return is_tiny(model, problem) ? enclose(brute_force_values(model, problem))
                                 : analysis.robust_values(problem);
}

Intervals nominal_by_definition(Analysis& analysis, const Problem& problem) {
  const Model model = analysis.model().with_radius(0);
  return is_tiny(model, problem) ? enclose(brute_force_values(model, problem))
                                 : analysis.nominal_values(problem);
}

std::vector<VertexChain> vertex_chains(const Model& model) {
  using namespace referee;
  const auto moves = moves_by_state(model);
  std::size_t count = 1;
  for (const std::vector<Move>& options : moves) count *= options.size();
  std::vector<VertexChain> chains;
  chains.reserve(count);
  for (std::size_t number = 0; number < count; ++number) {
    std::vector<Index> actions;
    verify::Matrix kernel;
    verify::Vector reward;
    std::size_t digits = number;
    for (const std::vector<Move>& options : moves) {
      const Move& move = options[digits % options.size()];
      digits /= options.size();
      actions.push_back(move.action);
      kernel.push_back(move.next);
      reward.push_back(move.reward);
    }
    chains.push_back({Policy::deterministic(std::move(actions)),
                      rationals(verify::evaluate_chain(kernel, reward)),
                      rationals(verify::chain_bias(kernel, reward))});
  }
  mark_optimal_pairs(chains);
  return chains;
}

}  // namespace rmdp::properties
