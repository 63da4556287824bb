#include "rmdp/audit/neighbours.hpp"

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/error.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/model/set_names.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp::auditing {
namespace {

std::vector<Neighbour> other_radii(const Model& model, const Problem& problem) {
  std::vector<Neighbour> found = {
      {"half the radius", with_sets_scaled(model, Rational(1, 2)), problem},
      {"a doubled radius", with_sets_scaled(model, 2), problem}};
  if (model.set() != SetKind::tv) return found;
  found[0].mistake += ", as when it is taken for an L1 budget";
  found[1].mistake += ", as when an L1 budget is taken for total variation";
  return found;
}

/// A radius that the kind does not allow is cut to 1.
Model with_kind(const Model& model, SetKind kind) {
  if (is_curved(kind) || model.largest_radius() <= 1) return model.with_set(kind);
  if (model.radius_override()) return model.with_radius(1).with_set(kind);
  ModelData data = ModelData::of(model);
  for (Packed& radius : data.radius) {
    if (data.numbers.compare(radius, Packed::one()) > 0) radius = Packed::one();
  }
  return ModelData::to_model(std::move(data), model).with_set(kind);
}

void add_other_kinds(std::vector<Neighbour>& found, const Model& model, const Problem& problem) {
  if (model.has_intervals() || ModelData::of(model).widening) return;
  for (const SetKind kind : kSetKinds) {
    if (kind == model.set()) continue;
    const Model other = with_kind(model, kind);
    const std::string mistake = "another kind of set: " + in_words(kind) + " sets";
    if (is_curved(kind)) {
      found.push_back({mistake, other, problem});
      continue;
    }
    found.push_back({mistake + " of full support", other.with_support(Support::full), problem});
    found.push_back(
        {mistake + " of nominal support", other.with_support(Support::nominal), problem});
  }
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
    if (!is_curved(model.set())) found.push_back(other_support(model, problem));
    if (model.set() != SetKind::tv) add_other_kinds(found, model, problem);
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
  if (model.largest_radius() == 0 || is_curved(model.set())) return {};
  const Neighbour first = other_support(model, problem);
  std::vector<Neighbour> found = other_radii(first.model, problem);
  for (Neighbour& second : found) second.mistake += ", and " + first.mistake;
  if (model.set() == SetKind::tv) add_other_kinds(found, model, problem);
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
