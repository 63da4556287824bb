#include "properties/frame/dual_operator.hpp"

#include <algorithm>
#include <utility>

#include "properties/frame/analysis.hpp"
#include "rmdp/bellman/mdp.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp::properties {

namespace {

/// The largest over α of lower·z + (1 − Σ lower) α − Σ (upper − lower) max(α − z, 0). It is
/// concave, with its corners at the successors.
Rational dual_of_intervals(const Row& row, const std::vector<Rational>& v) {
  std::vector<Rational> duals;
  for (const Transition& corner : row.transitions) {
    const Rational alpha = v[corner.next] + corner.reward;
    Rational& dual = duals.emplace_back(row.reward + alpha);
    for (const Transition& move : row.transitions) {
      const Rational lead = v[move.next] + move.reward - alpha;
      dual += (lead < 0 ? move.interval.value().upper : move.interval.value().lower) * lead;
    }
  }
  return greatest(duals);
}

}  // namespace

// The dual is concave in α, and its slope is the mass above α less the radius. So it is largest at
// the highest worth that has more than the radius at or above it.
Rational dual_value(const Row& row, const std::vector<Rational>& v, Support support,
                    const std::optional<Rational>& floor) {
  if (row.transitions.front().interval) return dual_of_intervals(row, v);
  std::vector<std::pair<Rational, const Rational*>> successors;
  successors.reserve(row.transitions.size());
  for (const Transition& move : row.transitions) {
    successors.emplace_back(v[move.next], &move.probability);
    if (support == Support::nominal) successors.back().first += move.reward;
  }
  std::sort(successors.begin(), successors.end(),
            [](const auto& a, const auto& b) { return b.first < a.first; });
  auto next = successors.begin();
  Rational mass_from = *next->second;
  while (mass_from <= row.radius && next + 1 != successors.end()) mass_from += *(++next)->second;
  const Rational& alpha = next->first;
  const Rational& lowest = floor ? *floor : successors.back().first;
  Rational value = mass_from * alpha - row.radius * (alpha - lowest);
  while (++next != successors.end()) value += *next->second * next->first;
  return (support == Support::full ? expected_reward(row) : row.reward) + value;
}

std::vector<Rational> dual_operator(const Model& model, const std::vector<Rational>& v,
                                    const Problem& problem) {
  validate(model, problem);
  // In units of the common denominator, long fractions add up without a long gcd each time.
  Integer unit = 1;
  for (const Rational& x : v) unit = lcm(unit, denominator(x));
  const std::vector<Rational> worth = scaled(v, Objective(problem).discount() * unit);
  std::optional<Rational> floor;
  if (model.support() == Support::full) floor = least(worth);
  const auto action_value = [&](Index s, Index a) {
    Row row = model.row(s, a);
    row.reward *= unit;
    for (Transition& move : row.transitions) {
      if (move.reward != 0) move.reward *= unit;
    }
    if (model.set() != SetKind::contamination)
      return dual_value(row, worth, model.support(), floor);
    // That set mixes the ball of radius 0 with the one of radius 1.
    const Rational share = std::exchange(row.radius, 0);
    const Rational centre = dual_value(row, worth, model.support(), floor);
    row.radius = 1;
    return Rational((1 - share) * centre + share * dual_value(row, worth, model.support(), floor));
  };

  std::vector<Rational> image(model.states());
  for (Index s = 0; s < model.states(); ++s) {
    if (problem.policy) {
      for (const auto& [a, share] : problem.policy->choices(s)) {
        image[s] += share * action_value(s, a);
      }
    } else {
      image[s] = action_value(s, 0);
      for (Index a = 1; a < model.actions(s); ++a)
        image[s] = std::max(image[s], action_value(s, a));
    }
    image[s] /= unit;
  }
  return image;
}

Rational least_anchor_level(const Model& model, const std::vector<Rational>& anchor) {
  return greatest(difference(dual_operator(model.with_radius(0), anchor), anchor));
}

}  // namespace rmdp::properties
