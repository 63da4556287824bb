#include "rmdp/audit/neighbours.hpp"

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/audit/judges.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/appraisal.hpp"

namespace rmdp::auditing {
namespace {

std::vector<Neighbour> other_radii(const Model& model, const Problem& problem) {
  return {{"half the radius, as when it is taken for an L1 budget",
           with_sets_scaled(model, Rational(1, 2)), problem},
          {"a doubled radius, as when an L1 budget is taken for total variation",
           with_sets_scaled(model, 2), problem}};
}

Neighbour other_support(const Model& model, const Problem& problem) {
  if (model.support() == Support::full) {
    return {"nominal support, where nature keeps to each row's successors",
            model.with_support(Support::nominal), problem};
  }
  return {"full support, where nature may move mass to any state",
          model.with_support(Support::full), problem};
}

/// From doubles where they are enough.
Result roughly_solved(const Model& model, const Problem& problem, const Rational& accuracy) {
  DoubleResult quick = solve_double(model, problem);
  if (!(quick.error_bound <= to_double(accuracy)) || !all_finite(quick.value) ||
      !all_finite(quick.bias)) {
    Result first = solve(model, problem);
    if (first.error_bound <= accuracy) return first;
    return solve(model, problem, {.tolerance = accuracy / (2 + 2 * sup_norm(first.value))});
  }
  Result result;
  result.problem = problem;
  result.value = convert_all<Rational>(quick.value);
  result.bias = convert_all<Rational>(quick.bias);
  return result;
}

/// A fixed policy with nature's help is the same policy evaluated with the opposite aim. This is
/// policy iteration over such evaluations, in which the lowest outlook is the best.
std::vector<Rational> values_with_help(const Model& model, Problem problem,
                                       const Rational& accuracy) {
  constexpr int kSteps = 100;
  constexpr double kGainWeight = 1e6;
  problem.minimize = !problem.minimize;
  if (problem.policy) return roughly_solved(model, problem, accuracy).value;
  const Mdp<double> mdp = lower<double>(model, problem);
  std::vector<Index> actions(model.states());
  for (int step = 0;; ++step) {
    problem.policy = Policy::deterministic(actions);
    Result own = roughly_solved(model, problem, accuracy);
    const objective::Solution found = solution_of(own);
    const auto bias = convert_all<double>(found.bias);
    const double noise = 1e-12 * (mdp.magnitude + sup_norm(bias));
    if (!is_finite(noise)) return std::move(own.value);
    Appraisal<double> appraisal(mdp, convert_all<double>(found.gain), bias,
                                to_double(Objective(problem).discount()), kGainWeight);
    for (Index s = 0; s < model.states(); ++s) {
      const auto score = [&](Index action) {
        const auto [drift, excess] = appraisal.outlook(s, action);
        return kGainWeight * drift + excess;
      };
      double best = score(actions[s]) - noise;
      for (Index action = 0; action < model.actions(s); ++action) {
        if (const double other = score(action); other < best) {
          best = other;
          actions[s] = action;
        }
      }
    }
    if (actions == problem.policy->actions() || step == kSteps) return std::move(own.value);
  }
}

}  // namespace

std::vector<Neighbour> neighbours(const Model& model, const Problem& problem) {
  std::vector<Neighbour> found;
  if (has_nature(model)) {
    found = other_radii(model, problem);
    found.push_back(other_support(model, problem));
    found.push_back(
        {"nature ignored: the nominal model, of radius 0", without_nature(model), problem});
    found.push_back({"nature helping: an optimistic agent's best case", model, problem, true});
  }
  Problem opposite = problem;
  opposite.minimize = !problem.minimize;
  found.push_back({problem.minimize ? "costs taken for rewards, and maximised"
                                    : "rewards taken for costs, and minimised",
                   model, opposite});
  return found;
}

std::vector<Neighbour> second_neighbours(const Model& model, const Problem& problem) {
  if (!has_nature(model)) return {};
  const Neighbour first = other_support(model, problem);
  std::vector<Neighbour> found = other_radii(first.model, problem);
  for (Neighbour& second : found) second.mistake += ", and " + first.mistake;
  return found;
}

std::vector<Rational> values_of(const Neighbour& neighbour, const Rational& accuracy) {
  return neighbour.nature_helps
             ? values_with_help(neighbour.model, neighbour.problem, accuracy)
             : roughly_solved(neighbour.model, neighbour.problem, accuracy).value;
}

}  // namespace rmdp::auditing
