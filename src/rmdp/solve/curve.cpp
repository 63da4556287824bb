// A solver's policy can change where actions only tie. So a change is reported only where the sets
// of actions that the bounds cannot rule out have nothing in common.
#include "rmdp/curve.hpp"

#include <algorithm>
#include <chrono>
#include <map>
#include <tuple>

#include "rmdp/details.hpp"
#include "rmdp/error.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/entry_size.hpp"

namespace rmdp {
namespace radius_curves {
namespace {

/// Follows one state's optimal actions from one point to the next.
class Streaks {
 public:
  /// At the next point. Returns the change that this completes, if any.
  std::optional<ActionChange> add(std::size_t at, const std::vector<Index>& actions) {
    std::vector<Streak> next;
    bool one_goes_on = at == 0;
    for (const Index action : actions) {
      const auto held = std::ranges::find(streaks_, action, &Streak::action);
      next.push_back({action, held == streaks_.end() ? at : held->since});
      one_goes_on = one_goes_on || next.back().since <= last_change_;
    }
    std::optional<ActionChange> change;
    if (!one_goes_on) {
      const std::size_t from = std::ranges::min(next, {}, &Streak::since).since - 1;
      change = {.from = from, .to = at, .after = actions};
      for (const Streak& streak : streaks_) {
        if (streak.since <= from) change->before.push_back(streak.action);
      }
      last_change_ = from + 1;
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

  std::vector<Streak> streaks_;
  std::size_t last_change_ = 0;  ///< The first point after the start of the last change.
};

/// Options whose time limit is shared by all the solves that use them.
class SharedTime {
 public:
  explicit SharedTime(SolveOptions options) : options_(std::move(options)) {}

  [[nodiscard]] SolveOptions left() const {
    SolveOptions options = options_;
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
    if (options.time_limit > 0)
      options.time_limit = std::max(0., *options.time_limit - spent.count());
    return options;
  }

 private:
  SolveOptions options_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// Whether it is proved that the policy loses something to the model's optimum.
bool loses(const Policy& policy, const Model& model, const Result& best,
           const SolveOptions& options) {
  const Result own = solve(model, with_policy(without_threshold(best.problem), policy), options);
  for (Index s = 0; s < model.states(); ++s) {
    if (abs(best.value[s] - own.value[s]) > error_at(best, s) + error_at(own, s)) return true;
  }
  return false;
}

}  // namespace
}  // namespace radius_curves

std::vector<ActionChange> action_changes(const std::vector<Model>& models,
                                         const std::vector<const Result*>& results,
                                         const SolveOptions& options) {
  using namespace radius_curves;
  if (models.size() != results.size()) throw InputError("each model needs one result");
  const SharedTime time(options);
  // An average ranks actions by their bias too. That alone is no change if either end's policy has
  // the optimal gain at both.
  std::map<std::pair<std::size_t, std::size_t>, bool> changes_gain;
  const auto matters = [&](std::size_t from, std::size_t to) {
    if (!Objective(results[to]->problem).has_bias()) return true;
    const auto [known, is_new] = changes_gain.try_emplace({from, to});
    if (is_new) {
      known->second = loses(results[from]->policy, models[to], *results[to], time.left()) &&
                      loses(results[to]->policy, models[from], *results[from], time.left());
    }
    return known->second;
  };
  std::vector<ActionChange> changes;
  std::vector<Streaks> streaks(models.empty() ? 0 : models[0].states());
  for (std::size_t at = 0; at < models.size(); ++at) {
    if (ModelData::of(models[at]).first_row != ModelData::of(models[0]).first_row)
      throw InputError("the models differ in their states or actions");
    const Details found = details(models[at], *results[at], {false, time.left().time_limit});
    for (Index s = 0; s < streaks.size(); ++s) {
      std::optional<ActionChange> change = streaks[s].add(at, found.optimal_actions[s]);
      if (!change || !matters(change->from, at)) continue;
      change->state = s;
      changes.push_back(std::move(*change));
    }
  }
  std::ranges::sort(changes, {}, [](const ActionChange& change) {
    return std::tie(change.to, change.from, change.state);
  });
  return changes;
}

RadiusCurve radius_curve(const Model& model, const std::vector<Rational>& radii,
                         const Problem& problem, const SolveOptions& options) {
  if (radii.empty()) throw InputError("give at least one radius");
  if (model.has_intervals()) throw InputError("a model with intervals has no radius to vary");
  std::map<Rational, std::size_t> first_with;
  for (std::size_t at = 0; at < radii.size(); ++at) first_with.try_emplace(radii[at], at);
  std::vector<Model> ascending;
  std::vector<std::size_t> places;
  for (const auto& [radius, at] : first_with) {
    ascending.push_back(model.with_radius(radius));
    places.push_back(at);
  }

  const radius_curves::SharedTime time(options);
  RadiusCurve curve;
  for (const Rational& radius : radii) {
    const Model posed = model.with_radius(radius);
    curve.results.push_back(solve(posed, problem, time.left()));
    if (problem.policy)
      curve.optimal.push_back(
          solve(posed, without_threshold(without_policy(problem)), time.left()));
  }
  std::vector<const Result*> best(places.size());
  std::ranges::transform(places, best.begin(), [&](std::size_t at) {
    return &(problem.policy ? curve.optimal : curve.results)[at];
  });
  curve.changes = action_changes(ascending, best, time.left());
  for (ActionChange& change : curve.changes) {
    change.from = places[change.from];
    change.to = places[change.to];
  }
  return curve;
}

}  // namespace rmdp
