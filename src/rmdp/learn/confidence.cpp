// Each bound is a solve of a bounding model, moved outward by that solve's error.
#include "rmdp/learn/confidence.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "rmdp/error.hpp"
#include "rmdp/learn/bounding_model.hpp"
#include "rmdp/model/reward_range.hpp"
#include "rmdp/objective/posed_model.hpp"
#include "rmdp/solve/entry_size.hpp"

namespace rmdp {
namespace confidence {
namespace {

constexpr unsigned kDigits = 12;

/// The least and the most that one step can count.
Bounds step_range(const Model& model, const Problem& problem) {
  if (!Objective(problem).earns_rewards()) return {0, 1};
  const ModelData& data = ModelData::of(model);
  auto [least, most] = reward_range(model);
  const auto include = [&least = least, &most = most](const Rational& reward) {
    least = std::min(least, reward);
    most = std::max(most, reward);
  };
  if (!problem.until.empty()) include(0);
  if (const auto& observed = data.notes.observed) {
    include(observed->rewards.lower);
    include(observed->rewards.upper);
  } else if (!data.transition_reward.empty()) {
    for (Index row = 0; row < model.pairs(); ++row) {
      if (data.of_row(data.target, row).size() < model.states())
        include(data.numbers.exact(data.reward[row]));
    }
  }
  return {least, most};
}

/// On a large model, the last digits take most of the time, and no sample supports them.
double tolerance_for(const Model& model, const Problem& problem) {
  constexpr Index kLargeModel = 1000;
  return model.states() <= kLargeModel ? 1e-9 : 1e-6 * to_double(size_floor(model, problem));
}

/// Doubles alone spare a fraction for each state of a model that is several times the true one.
std::optional<OneSide> solved_in_doubles(const BoundingModel& bounding, Index states, int outward,
                                         double tolerance) {
  if (!std::isnormal(tolerance)) return std::nullopt;
  DoubleResult result = solve_double(bounding.model, bounding.problem, tolerance);
  double scale = 1;
  for (const double value : result.value) {
    if (std::isfinite(value)) scale = std::max(scale, std::abs(value));
  }
  if (!(result.error_bound <= 2 * tolerance * scale)) return std::nullopt;
  OneSide found{std::move(result.policy), {}, Rational(result.error_bound)};
  for (const double value : std::span(result.value).first(states)) {
    found.bounds.push_back(std::isinf(value)
                               ? ValueBound{value > 0 ? 1 : -1}
                               : ValueBound{0, Rational(value) + outward * found.error});
  }
  return found;
}

/// A bounding model's values in its first states, each moved outward by its error.
OneSide solved(const BoundingModel& bounding, Index states, int outward, Arithmetic arithmetic,
               double tolerance) {
  if (arithmetic == Arithmetic::binary64 && !bounding.problem.relative) {
    if (auto quick = solved_in_doubles(bounding, states, outward, tolerance))
      return std::move(*quick);
  }
  Result result = solve(bounding.model, bounding.problem, {arithmetic});
  OneSide found{std::move(result.policy)};
  for (Index s = 0; s < states; ++s) {
    const Rational error = error_at(result, s);
    found.bounds.push_back({infinity_at(result, s), result.value[s] + outward * error});
    found.error = std::max(found.error, error);
  }
  return found;
}

/// One bound, and the policy that attains it in its bounding model.
OneSide bound(const Model& model, const Problem& problem, const Plausible& plausible, End end,
              Arithmetic arithmetic) {
  const BoundingModel bounding = bounding_model(model, problem, plausible, end);
  const int outward = end == End::lower ? -1 : 1;
  OneSide found =
      solved(bounding, model.states(), outward, arithmetic, tolerance_for(model, problem));
  found.error *= bounding.factor;
  found.policy = problem.policy ? *problem.policy : true_policy(found.policy, model, problem);

  const PosedModel posed(model, problem);
  const Objective& asked = posed.objective();
  const auto [least, most] = step_range(model, problem);
  const Rational shift = outward * bounding.error * std::max<Rational>(-least, most);
  // A sum keeps only the sign of its steps.
  const bool is_sum = asked.earns_rewards() && !asked.has_bias();
  const std::vector<Index> live = live_states(model, problem);
  for (Index s = 0; s < model.states(); ++s) {
    Rational& value = found.bounds[s].value;
    if (!std::ranges::binary_search(live, s)) {
      found.bounds[s] = {
          0, !asked.earns_rewards() && posed.is_target(s) != asked.is_complement() ? 1 : 0};
    } else if (found.bounds[s].infinite != 0) {
      value = 0;
    } else {
      value = round_to_digits(bounding.factor * value + shift, kDigits,
                              end == End::lower ? Rounding::down : Rounding::up);
      if (!is_sum || least >= 0) value = std::max<Rational>(value, is_sum ? 0 : least);
      if (!is_sum || most <= 0) value = std::min<Rational>(value, is_sum ? 0 : most);
    }
  }
  return found;
}

End cautious_end(const Problem& problem) { return problem.minimize ? End::upper : End::lower; }
End hopeful_end(const Problem& problem) { return problem.minimize ? End::lower : End::upper; }

}  // namespace
}  // namespace confidence

void require_whole_rewards(const Model& model) {
  const ReaderNotes& notes = ModelData::of(model).notes;
  const std::optional<Index> state = notes.state_with_lost_reward;
  if (!state || notes.observed) return;
  throw InputError(fmt::format(
      "state {}: a transition's reward was lost, since the model gives the transition the "
      "probability 0, or repeats it with another reward; to learn from counts, list each "
      "transition once, with any positive probability",
      to_string(model.state_label(*state))));
}

StateBounds bounds_over(const Model& model, const Problem& problem, const Plausible& plausible,
                        Arithmetic arithmetic) {
  using namespace confidence;
  // The larger model goes first, while there is least else in memory.
  OneSide best = bound(model, problem, plausible, hopeful_end(problem), arithmetic);
  OneSide own = cautious_side(model, problem, plausible, arithmetic);
  StateBounds bounds{std::move(own.policy), std::move(own.bounds), std::move(best.bounds)};
  if (problem.minimize) std::swap(bounds.lower, bounds.upper);
  return bounds;
}

// Where nature helps, it cannot resolve the doubt against the agent. The policy then comes from the
// hopeful model.
OneSide cautious_side(const Model& model, const Problem& problem, const Plausible& plausible,
                      Arithmetic arithmetic) {
  using namespace confidence;
  const End end = cautious_end(problem);
  if (problem.policy || nature_pulls_toward(model, problem, end))
    return bound(model, problem, plausible, end, arithmetic);
  Policy policy = bound(model, problem, plausible, hopeful_end(problem), arithmetic).policy;
  return bound(model, with_policy(problem, std::move(policy)), plausible, end, arithmetic);
}

}  // namespace rmdp
