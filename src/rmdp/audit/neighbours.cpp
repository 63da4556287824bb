#include "rmdp/audit/neighbours.hpp"

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/error.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/objective/objective.hpp"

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

Neighbour other_nature(const Model& model, Problem problem) {
  problem.nature_helps = !problem.nature_helps;
  return {problem.nature_helps ? "nature helping: an optimistic agent's best case"
                               : "nature opposing: the worst case",
          model, problem};
}

std::vector<Neighbour> other_horizons(const Model& model, const Problem& problem) {
  if (problem.policy && !problem.policy->changes().empty()) return {};
  std::vector<Neighbour> found;
  const Index steps = problem.horizon.value();
  const auto add = [&](std::string mistake, Index other) {
    found.push_back({std::move(mistake), model, problem});
    found.back().problem.horizon = other;
  };
  if (steps > 0) add("one step too few", steps - 1);
  if (steps + 1 > steps) add("one step too many", steps + 1);
  return found;
}

}  // namespace

std::vector<Neighbour> neighbours(const Model& model, const Problem& problem) {
  std::vector<Neighbour> found;
  if (model.largest_radius() > 0) {
    found = other_radii(model, problem);
    found.push_back(other_support(model, problem));
  }
  if (has_nature(model)) {
    found.push_back({model.has_intervals()
                         ? "nature ignored: each probability equally far along its interval"
                         : "nature ignored: the nominal model, of radius 0",
                     without_nature(model), problem});
    found.push_back(other_nature(model, problem));
  }
  if (!problem.avoid.empty()) {
    found.push_back({"the set to avoid ignored", model, problem});
    found.back().problem.avoid.clear();
  }
  if (!problem.until.empty()) {
    found.push_back({"the run going on past the set that should end it", model, problem});
    found.back().problem.until.clear();
  }
  if (problem.arrive) {
    Problem total = problem;
    total.discount = 1;
    total.until = *std::exchange(total.arrive, std::nullopt);
    found.push_back(
        {"a run that never arrives counted as what it earns, not as infinite", model, total});
  }
  if (problem.horizon) std::ranges::move(other_horizons(model, problem), std::back_inserter(found));
  Problem opposite = problem;
  opposite.minimize = !problem.minimize;
  const char* const of_rewards = problem.minimize ? "costs taken for rewards, and maximised"
                                                  : "rewards taken for costs, and minimised";
  const char* const of_chances = problem.minimize ? "the greatest chance, not the least"
                                                  : "the least chance, not the greatest";
  found.push_back({Objective(problem).earns_rewards() ? of_rewards : of_chances, model, opposite});
  return found;
}

std::vector<Neighbour> second_neighbours(const Model& model, const Problem& problem) {
  if (model.largest_radius() == 0) return {};
  const Neighbour first = other_support(model, problem);
  std::vector<Neighbour> found = other_radii(first.model, problem);
  for (Neighbour& second : found) second.mistake += ", and " + first.mistake;
  return found;
}

std::optional<Result> roughly_solved(const Neighbour& neighbour, const Rational& accuracy) {
  const Model model = ModelData::settled(neighbour.model);
  Problem problem = neighbour.problem;
  problem.relative = false;
  const DoubleResult quick = solve_double(model, problem);
  if (quick.error_bound <= to_double(accuracy) && all_finite(quick.value)) {
    Result result;
    result.value = convert_all<Rational>(quick.value);
    return result;
  }
  try {
    Result first = solve(model, problem);
    if (first.error_bound <= accuracy) return first;
    return solve(model, problem, {.tolerance = accuracy / (2 + 2 * sup_norm(first.value))});
  } catch (const LimitError&) {
    return std::nullopt;
  }
}

}  // namespace rmdp::auditing
