// Solves a horizon from its last step to its first. At each step every vertex of every row is
// tried, and nothing is sorted, rounded or skipped.
#include "induction.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "game.hpp"

namespace verify {
namespace {

/// What nature makes of each option of one state, if `later` is earned from the next step on.
Vector option_values(const std::vector<Outcomes>& options, const Vector& later,
                     const Problem& problem) {
  const bool nature_maximises = problem.minimize != problem.nature_helps;
  Vector values;
  for (const Outcomes& outcomes : options) {
    Vector worths;
    for (const auto& [next, reward] : outcomes) {
      const mpq_class rest =
          std::inner_product(next.begin(), next.end(), later.begin(), mpq_class(0));
      worths.emplace_back(reward + problem.discount.value_or(1) * rest);
    }
    values.push_back(nature_maximises ? std::ranges::max(worths) : std::ranges::min(worths));
  }
  return values;
}

/// The given policy's choices at each step. Step 0 is there even if the horizon is 0.
std::vector<Policy> given_steps(const Problem& problem) {
  std::vector<Policy> steps(std::max<std::size_t>(*problem.horizon, 1), *problem.policy);
  std::size_t latest = 1;
  for (const auto& [step, state, choice] : problem.policy_changes) {
    if (step < latest || step >= *problem.horizon)
      throw std::invalid_argument("a change of policy is out of order, or outside the horizon");
    latest = step;
    for (std::size_t t = step; t < steps.size(); ++t) steps[t].at(state) = choice;
  }
  return steps;
}

/// Plays one of `count` actions for certain.
Vector certain(std::size_t action, std::size_t count) {
  Vector choice(count);
  choice.at(action) = 1;
  return choice;
}

std::vector<PolicyChange> changes_between(const std::vector<Policy>& steps) {
  std::vector<PolicyChange> changes;
  for (std::size_t step = 1; step < steps.size(); ++step)
    for (std::size_t s = 0; s < steps[step].size(); ++s)
      if (steps[step][s] != steps[step - 1][s]) changes.push_back({step, s, steps[step][s]});
  return changes;
}

}  // namespace

std::optional<Solution> backward_induction(const Model& model, const Problem& problem,
                                           std::size_t limit) {
  // Nature sees the action that was drawn, so a mixed choice is worth the mean of its actions.
  Problem every_action = problem;
  every_action.policy.reset();
  if (problem.policy) every_action.policy_changes.clear();
  const std::optional<Game> game = build_game(model, every_action, limit);
  if (!game || *problem.horizon > limit) return std::nullopt;

  Policy first_actions;
  for (const std::vector<Row>& rows : model.rows) first_actions.push_back(certain(0, rows.size()));
  std::vector<Policy> steps =
      problem.policy ? given_steps(problem)
                     : std::vector(std::max<std::size_t>(*problem.horizon, 1), first_actions);

  Vector value = counted_states(problem, game->size());
  for (std::size_t step = *problem.horizon; step-- > 0;) {
    const Vector later = std::exchange(value, Vector(value.size()));
    for (std::size_t s = 0; s < value.size(); ++s) {
      const Vector options = option_values((*game)[s], later, problem);
      Vector& choice = steps[step].at(s);
      if (!problem.policy) {
        const auto best = problem.minimize ? std::ranges::min_element(options)
                                           : std::ranges::max_element(options);
        choice = certain(best - options.begin(), choice.size());
      }
      // A state that stops has one option, whatever is chosen.
      for (std::size_t a = 0; a < choice.size(); ++a)
        value[s] += choice[a] * options.at(options.size() == 1 ? 0 : a);
    }
  }
  return Solution{std::move(value), steps.front(), {}, changes_between(steps)};
}

}  // namespace verify
