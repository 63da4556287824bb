// Let h + d be any solution.
//
// Falling. For each action that is greedy for h, d(s) ≥ p·d for some row p in its ball. If a
// mixture of those actions surely leads from s to {h ≤ c}, whatever nature does, then d(s) ≥ d(t)
// for some t there, and h + d has a span of at least h(s) − c.
//
// Rising. Fix for each action a row p that minimises for h. Then d(s) ≤ p·d for some action. If
// every policy surely leads from s to {h ≥ c} under these rows, the span is at least c − h(s).
#include "rmdp/structure/span_floor.hpp"

#include <algorithm>
#include <numeric>

#include "rmdp/ambiguity/closable.hpp"
#include "rmdp/ambiguity/nature.hpp"
#include "rmdp/structure/tight.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace {

/// The steps that a run can take, backward.
struct PossibleSteps {
  std::vector<std::vector<Index>> into;  ///< For each state, those that can step to it.
  std::vector<Index> to_anywhere;        ///< The states that can step to any state.
};

/// The states that can reach `traps` without passing through `goal`.
NodeSet can_stray(const PossibleSteps& steps, std::vector<Index> traps, const NodeSet& goal) {
  NodeSet strays(goal.size(), false);
  if (traps.empty()) return strays;
  std::vector<Index> open = std::move(traps);
  open.insert(open.end(), steps.to_anywhere.begin(), steps.to_anywhere.end());
  while (!open.empty()) {
    const Index state = open.back();
    open.pop_back();
    if (goal[state] || strays[state]) continue;
    strays[state] = true;
    open.insert(open.end(), steps.into[state].begin(), steps.into[state].end());
  }
  return strays;
}

/// The largest height(s) − c such that a run from s surely reaches {height ≤ c}, if the sets in
/// which a run can stay for ever are closed under `traps`.
Rational surest_fall(const std::vector<Rational>& height, const ClosureRules& traps,
                     const PossibleSteps& steps) {
  std::vector<Index> order(height.size());
  std::iota(order.begin(), order.end(), 0);
  sort_ticking(order.begin(), order.end(), [&](Index a, Index b) { return height[a] < height[b]; });
  Core trapped(traps);
  NodeSet goal(height.size(), false);
  Rational fall = 0;
  for (const Index lowest : order) {
    if (height[order.back()] - height[lowest] <= fall) break;
    goal[lowest] = true;
    trapped.remove(lowest);
    const NodeSet strays = can_stray(steps, trapped.members(), goal);
    const Index start =
        *std::find_if(order.rbegin(), order.rend(), [&](Index state) { return !strays[state]; });
    fall = std::max(fall, height[start] - height[lowest]);
  }
  return fall;
}

}  // namespace

Rational span_floor(const Model& model, const Mdp<Rational>& mdp, const std::vector<Rational>& h) {
  const std::vector<bool> greedy = greedy_rows(mdp, h);
  PossibleSteps falling{std::vector<std::vector<Index>>(mdp.states()), {}};
  PossibleSteps rising = falling;
  ClosureRules rising_traps(ClosureRules::Need::some_rule);
  Nature<Rational> nature(mdp, h);
  std::vector<Index> targets;
  for (Index state = 0; state < mdp.states(); ++state) {
    for (Index row = mdp.first_row[state]; row < mdp.first_row[state + 1]; ++row) {
      targets.clear();
      for (const auto& move : nature.worst_row(row)) {
        targets.push_back(move.target);
        rising.into[move.target].push_back(state);
      }
      rising_traps.add_all_of(state, targets);
      if (!greedy[row]) continue;
      if (mdp.sets.reaches_anywhere(row)) falling.to_anywhere.push_back(state);
      for (Index e = mdp.first_entry[row]; e < mdp.first_entry[row + 1]; ++e) {
        falling.into[mdp.target[e]].push_back(state);
      }
    }
  }
  rising_traps.finish();
  return std::max(
      surest_fall(h, closable_sets(model, ClosureRules::Need::every_rule, &greedy), falling),
      surest_fall(scaled(h, Rational(-1)), rising_traps, rising));
}

}  // namespace rmdp
