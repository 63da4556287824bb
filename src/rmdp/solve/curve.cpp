// A solver's policy can change where actions only tie. So a change is reported only where the sets
// of actions that the bounds cannot rule out have nothing in common.
#include "rmdp/curve.hpp"

#include <algorithm>
#include <chrono>
#include <map>
#include <tuple>

#include "rmdp/details.hpp"
#include "rmdp/error.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/entry_size.hpp"

namespace rmdp {
namespace radius_curves {
namespace {

/// Follows one state's optimal actions through ascending radii.
class Streaks {
 public:
  /// At the next radius. Returns the change that this completes, if any.
  std::optional<ActionChange> add(const std::vector<Rational>& radii, std::size_t at,
                                  const std::vector<Index>& actions) {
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
      change = {.from = radii[from], .to = radii[at], .after = actions};
      for (const Streak& streak : streaks_) {
        if (streak.since <= from) change->before.push_back(streak.action);
      }
      last_change_ = from + 1;
    }
    streaks_ = std::move(next);
    return change;
  }

 private:
  /// The action may be optimal at every radius from this one on.
  struct Streak {
    Index action = 0;
    std::size_t since = 0;
  };

  std::vector<Streak> streaks_;
  std::size_t last_change_ = 0;  ///< The first radius after the start of the last change.
};

class Tracer {
 public:
  Tracer(const Model& model, const Problem& problem, const SolveOptions& options)
      : model_(model), problem_(problem), options_(options) {}

  RadiusCurve run(const std::vector<Rational>& radii) && {
    RadiusCurve curve;
    std::map<Rational, std::size_t> places;
    for (const Rational& radius : radii) {
      places.try_emplace(radius, curve.results.size());
      curve.results.push_back(solve_at(radius, problem_));
      if (problem_.policy)
        curve.optimal.push_back(solve_at(radius, without_threshold(without_policy(problem_))));
    }
    const std::vector<Result>& best = problem_.policy ? curve.optimal : curve.results;
    std::vector<Rational> ascending;
    std::vector<Streaks> streaks(model_.states());
    for (const auto& [radius, place] : places) {
      ascending.push_back(radius);
      const Details found = details(model_.with_radius(radius), best[place], {false, time_left()});
      for (Index s = 0; s < model_.states(); ++s) {
        auto change = streaks[s].add(ascending, ascending.size() - 1, found.optimal_actions[s]);
        if (!change) continue;
        change->state = s;
        if (matters(*change, best[places.at(change->from)], best[place]))
          curve.changes.push_back(std::move(*change));
      }
    }
    std::ranges::sort(curve.changes, {}, [](const ActionChange& change) {
      return std::tie(change.to, change.from, change.state);
    });
    return curve;
  }

 private:
  [[nodiscard]] std::optional<double> time_left() const {
    if (!options_.time_limit || !(*options_.time_limit >= 0)) return options_.time_limit;
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
    return std::max(0., *options_.time_limit - spent.count());
  }

  [[nodiscard]] Result solve_at(const Rational& radius, const Problem& problem) const {
    SolveOptions options = options_;
    options.time_limit = time_left();
    return solve(model_.with_radius(radius), problem, options);
  }

  /// Whether it is proved that the policy loses something at this radius.
  [[nodiscard]] bool loses(const Policy& policy, const Rational& radius, const Result& best) const {
    const Result own = solve_at(radius, with_policy(without_threshold(problem_), policy));
    for (Index s = 0; s < model_.states(); ++s) {
      if (abs(best.value[s] - own.value[s]) > error_at(best, s) + error_at(own, s)) return true;
    }
    return false;
  }

  /// An average ranks actions by their bias too. That alone is no change if either policy has the
  /// optimal gain at both radii.
  bool matters(const ActionChange& change, const Result& first, const Result& last) {
    if (!Objective(problem_).has_bias()) return true;
    const auto [known, is_new] = matters_.try_emplace({change.from, change.to});
    if (is_new)
      known->second =
          loses(first.policy, change.to, last) && loses(last.policy, change.from, first);
    return known->second;
  }

  const Model& model_;
  const Problem& problem_;
  const SolveOptions& options_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::map<std::pair<Rational, Rational>, bool> matters_;
};

}  // namespace
}  // namespace radius_curves

RadiusCurve radius_curve(const Model& model, const std::vector<Rational>& radii,
                         const Problem& problem, const SolveOptions& options) {
  if (radii.empty()) throw InputError("--radii: give at least one radius");
  if (model.has_intervals()) throw InputError("a model with intervals has no radius to vary");
  for (const Rational& radius : radii) static_cast<void>(model.with_radius(radius));
  return radius_curves::Tracer(model, problem, options).run(radii);
}

}  // namespace rmdp
