// A solver's policy can change where actions only tie. So a change is reported only where the sets
// of actions that the bounds cannot rule out have nothing in common.
#include "rmdp/curve.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "rmdp/details.hpp"
#include "rmdp/error.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/entry_size.hpp"
#include "rmdp/support/deadline.hpp"

namespace rmdp {
namespace radius_curves {
namespace {

/// Follows one state's optimal actions from one point to the next.
class Streaks {
 public:
  /// At the next point. Returns the change that this completes, if any.
  std::optional<ActionChange> add(std::size_t at, const std::vector<Index>& actions) {
    std::vector<Streak> next;
    next.reserve(actions.size());
    for (const Index action : actions) {
      const auto held = std::ranges::find(streaks_, action, &Streak::action);
      next.push_back({action, held == streaks_.end() ? at : held->since});
    }
    std::optional<ActionChange> change;
    if (at > 0 && oldest(next) > oldest(streaks_)) {
      change = {.from = oldest(next) - 1, .to = at, .after = actions};
      for (const Streak& streak : streaks_) {
        if (streak.since <= change->from) change->before.push_back(streak.action);
      }
    }
    streaks_ = std::move(next);
    return change;
  }

 private:
  /// The action may be optimal at every point from this one on.
  struct Streak {
    Index action = 0;
    std::size_t since = 0;
  };

  static std::size_t oldest(const std::vector<Streak>& streaks) {
    return std::ranges::min(streaks, {}, &Streak::since).since;
  }

  std::vector<Streak> streaks_;
};

SolveOptions in_time_left(SolveOptions options, const Countdown& time) {
  options.time_limit = time.left();
  return options;
}

/// An average ranks actions by their bias too. That alone is no change while one policy has the
/// optimal gain on both sides. So a change is widened until the policy of each side loses gain on
/// the other, and is dropped if that never happens.
class GainChanges {
 public:
  GainChanges(const std::vector<Model>& models, const std::vector<const Result*>& results,
              const SolveOptions& options, const Countdown& time)
      : models_(models), results_(results), options_(options), time_(time) {}

  std::vector<ActionChange> among(std::vector<ActionChange> changes) {
    std::vector<ActionChange> kept;
    for (ActionChange& change : changes) {
      std::size_t to = change.to;
      while (to < models_.size() && !loses(change.from, to)) ++to;
      if (to == models_.size()) continue;
      std::size_t past_from = change.from + 1;
      while (past_from > 0 && !loses(change.to, past_from - 1)) --past_from;
      if (past_from == 0) continue;
      change.from = past_from - 1;
      change.to = to;
      kept.push_back(std::move(change));
    }
    return kept;
  }

 private:
  /// Whether it is proved that one point's policy loses something at another point.
  bool loses(std::size_t own, std::size_t other) {
    const auto [known, is_new] = loses_.try_emplace({own, other});
    if (!is_new) return known->second;
    const Result& best = *results_[other];
    const Result found =
        solve(models_[other], with_policy(without_threshold(best.problem), results_[own]->policy),
              in_time_left(options_, time_));
    const std::optional<Bounds> loss = greatest_gap(best, found);
    return known->second = !loss || loss->lower > 0;
  }

  const std::vector<Model>& models_;
  const std::vector<const Result*>& results_;
  const SolveOptions& options_;
  const Countdown& time_;
  std::map<std::pair<std::size_t, std::size_t>, bool> loses_;
};

}  // namespace
}  // namespace radius_curves

std::vector<ActionChange> action_changes(const std::vector<Model>& models,
                                         const std::vector<const Result*>& results,
                                         const SolveOptions& options) {
  using namespace radius_curves;
  if (models.size() != results.size()) throw InputError("each model needs one result");
  const Countdown time(options.time_limit);
  std::vector<ActionChange> changes;
  std::vector<Streaks> streaks(models.empty() ? 0 : models[0].states());
  for (std::size_t at = 0; at < models.size(); ++at) {
    if (ModelData::of(models[at]).first_row != ModelData::of(models[0]).first_row)
      throw InputError("the models differ in their states or actions");
    const Details found = details(models[at], *results[at], {false, time.left()});
    for (Index s = 0; s < streaks.size(); ++s) {
      std::optional<ActionChange> change = streaks[s].add(at, found.optimal_actions[s]);
      if (!change) continue;
      change->state = s;
      changes.push_back(std::move(*change));
    }
  }
  if (!changes.empty() && Objective(results[0]->problem).has_bias())
    changes = GainChanges(models, results, options, time).among(std::move(changes));
  std::ranges::sort(changes, {}, [](const ActionChange& change) {
    return std::tie(change.to, change.from, change.state);
  });
  return changes;
}

RadiusCurve radius_curve(const Model& model, const std::vector<Rational>& radii,
                         const Problem& problem, const SolveOptions& options) {
  if (radii.empty()) throw InputError("give at least one radius");
  if (model.has_intervals()) throw InputError("a model with intervals has no radius to vary");
  if (!problem.property.empty() && model.largest_radius() == 0 && std::ranges::max(radii) > 0) {
    throw InputError(
        "a property gives nature no aim on a model of radius 0; give the property and the curve "
        "the model at its largest radius");
  }
  std::map<Rational, std::size_t> first_with;
  for (std::size_t at = 0; at < radii.size(); ++at) first_with.try_emplace(radii[at], at);
  std::vector<Model> ascending;
  std::vector<std::size_t> places;
  for (const auto& [radius, at] : first_with) {
    ascending.push_back(model.with_radius(radius));
    places.push_back(at);
  }

  const Countdown time(options.time_limit);
  const auto left = [&] { return radius_curves::in_time_left(options, time); };
  RadiusCurve curve;
  for (const Rational& radius : radii) {
    const Model posed = model.with_radius(radius);
    curve.results.push_back(solve(posed, problem, left()));
    if (problem.policy)
      curve.optimal.push_back(solve(posed, without_threshold(without_policy(problem)), left()));
  }
  std::vector<const Result*> best(places.size());
  std::ranges::transform(places, best.begin(), [&](std::size_t at) {
    return &(problem.policy ? curve.optimal : curve.results)[at];
  });
  curve.changes = action_changes(ascending, best, left());
  for (ActionChange& change : curve.changes) {
    change.from = places[change.from];
    change.to = places[change.to];
  }
  return curve;
}

}  // namespace rmdp
