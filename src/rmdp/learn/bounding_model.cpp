#include "rmdp/learn/bounding_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "rmdp/error.hpp"
#include "rmdp/learn/bounding_rows.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/support/limits.hpp"

namespace rmdp {
namespace bounding {
namespace {

/// The steps that stand for a true one, unless a policy that mixes is built in.
constexpr Index kSteps = 2;

struct Unrolled {
  Model model;
  Index steps = kSteps;
  Index copies = 1;
};

Unrolled with_every_action(const Model& model, const Plausible& plausible, End end,
                           bool doubt_is_natures) {
  const std::vector<Index>& first_row = ModelData::of(model).first_row;
  BoundingRows rows(model, end, doubt_is_natures, 1, model.states());
  for (Index s = 0; s < model.states(); ++s) {
    for (Index row = first_row[s]; row < first_row[s + 1]; ++row)
      rows.add_pair(row, plausible(row), 0);
    rows.end_state();
  }
  return {std::move(rows).finish()};
}

/// The last copy of the states serves every later step.
Unrolled with_policy_built_in(const Model& model, const Plausible& plausible, End end,
                              const Policy& policy) {
  const std::vector<Policy::Change>& changes = policy.changes();
  const Index copies = changes.empty() ? 1 : changes.back().step + 1;
  if (copies > 1 && std::size_t{copies} * model.transitions() > limits::kUnrolledTransitions) {
    throw LimitError(fmt::format(
        "under a radius, the bounds copy the model for each step up to the policy's last change, "
        "and {} copies are past the limit of {} transitions",
        copies, limits::kUnrolledTransitions));
  }
  const auto each_state = [&](auto visit) {
    for (Index copy = 0; copy < copies; ++copy) {
      const Policy now = policy.at_step(copy);
      for (Index s = 0; s < model.states(); ++s) visit(copy, s, now.choices(s));
    }
  };
  const Index states = copies * model.states();
  Index pairs = 0;
  each_state([&](Index, Index, const auto& mix) { pairs += static_cast<Index>(mix.size()); });
  const bool mixes = pairs > states;

  BoundingRows rows(model, end, false, copies, mixes ? states + pairs : states);
  if (mixes) {
    Index first = states;
    each_state([&](Index, Index, const auto& mix) {
      rows.add_mix(first, mix);
      rows.end_state();
      first += static_cast<Index>(mix.size());
    });
  }
  each_state([&](Index copy, Index s, const auto& mix) {
    for (const Policy::Choice& choice : mix) {
      const Index row = ModelData::of(model).first_row[s] + choice.action;
      rows.add_pair(row, plausible(row), std::min(copy + 1, copies - 1));
      rows.end_state();
    }
  });
  return {std::move(rows).finish(), mixes ? kSteps + 1 : kSteps, copies};
}

/// The same choices at every other step, and the only action in the states that were added.
Policy stretched(const Policy& policy, Index states) {
  std::vector<Policy::Change> changes = policy.changes();
  for (Policy::Change& change : changes) change.step *= kSteps;
  if (policy.is_deterministic()) {
    std::vector<Index> actions = policy.actions();
    actions.resize(states);
    return Policy::deterministic(std::move(actions)).with_changes(std::move(changes));
  }
  std::vector<std::vector<Policy::Choice>> mixes(states, {{0, 1}});
  for (Index s = 0; s < policy.states(); ++s) mixes[s] = policy.choices(s);
  return Policy::randomised(std::move(mixes)).with_changes(std::move(changes));
}

/// Just above the root of a discount below 1, and so near that no value moves by 10^-15 rewards.
Rational root_of(const Rational& discount, Index degree) {
  const long places = 16 - 2 * decimal_exponent(1 - discount) - decimal_exponent(discount);
  const Integer unit = power_of_ten(static_cast<unsigned>(places));
  Integer root = round_to_integer(discount * pow(unit, degree), Rounding::up);
  if (mpz_root(root.backend().data(), root.backend().data(), degree) == 0) ++root;
  return {root, unit};
}

/// A step's reward is paid at the last but one of the steps that stand for it.
void slow_down(BoundingModel& bounding, const Objective& asked, Index steps) {
  if (asked.has_bias()) bounding.factor = steps;
  if (const std::optional<Index> horizon = asked.horizon()) {
    if (*horizon > std::numeric_limits<Index>::max() / steps)
      throw LimitError("the horizon is too long for confidence bounds");
    bounding.problem.horizon = *horizon * steps;
  }
  if (asked.leak() == 0) return;
  const Rational root = root_of(asked.discount(), steps);
  bounding.problem.discount = root;
  if (steps > kSteps) bounding.factor = 1 / root;
  Rational power = 1;
  for (Index step = 0; step < steps; ++step) power *= root;
  bounding.error = 1 / (1 - power) - 1 / asked.leak();
}

}  // namespace
}  // namespace bounding

bool nature_pulls_toward(const Model& model, const Problem& problem, End end) {
  const bool pulls_up = problem.minimize != problem.nature_helps;
  return pulls_up == (end == End::upper) || model.largest_radius() == 0;
}

BoundingModel bounding_model(const Model& model, const Problem& problem, const Plausible& plausible,
                             End end) {
  using namespace bounding;
  const bool doubt_is_natures = nature_pulls_toward(model, problem, end);
  const Unrolled unrolled = problem.policy && !doubt_is_natures
                                ? with_policy_built_in(model, plausible, end, *problem.policy)
                                : with_every_action(model, plausible, end, doubt_is_natures);
  BoundingModel bounding{unrolled.model, without_policy(problem)};
  Problem& asked = bounding.problem;
  if (doubt_is_natures) {
    asked.nature_helps = problem.minimize == (end == End::lower);
    if (problem.policy) asked.policy = stretched(*problem.policy, unrolled.model.states());
  } else {
    asked.minimize = end == End::lower;
    asked.nature_helps = false;
  }
  const Index copied = unrolled.copies * model.states();
  for_each_set(asked, [&](std::string_view key, std::vector<Index>& set) {
    const std::size_t size = set.size();
    for (std::size_t i = size; i < unrolled.copies * size; ++i)
      set.push_back(set[i - size] + model.states());
    for (Index s = copied; key == "stay" && s < unrolled.model.states(); ++s) set.push_back(s);
  });
  slow_down(bounding, Objective(problem), unrolled.steps);
  return bounding;
}

Policy true_policy(const Policy& found, const Model& model, const Problem& problem) {
  using bounding::kSteps;
  std::vector<Index> actions = found.actions();
  actions.resize(model.states());
  std::map<std::pair<Index, Index>, Index> in_force;
  for (const Policy::Change& change : found.changes()) {
    const Index step = (change.step + kSteps - 1) / kSteps;
    if (change.state < model.states() && step < problem.horizon)
      in_force[{step, change.state}] = change.action;
  }
  std::vector<Policy::Change> changes;
  changes.reserve(in_force.size());
  for (const auto& [place, action] : in_force)
    changes.push_back({place.first, place.second, action});
  return Policy::deterministic(std::move(actions)).with_changes(std::move(changes));
}

}  // namespace rmdp
