// Where nature can reach any state, it moves mass to those of least h. One extra node stands for
// them. The agent's set must hold them all and nature's must hold one, so two sets that share the
// extra node share a state too.
#include "rmdp/structure/tight.hpp"

#include <algorithm>

#include "rmdp/ambiguity/minimising_rows.hpp"
#include "rmdp/bellman/operators.hpp"

namespace rmdp {

std::vector<bool> greedy_rows(const Mdp<Rational>& mdp, const std::vector<Rational>& h) {
  const std::vector<Rational> values = row_values(mdp, h);
  const std::vector<Rational> best = state_values(mdp, values);
  std::vector<bool> greedy(values.size());
  for (Index state = 0; state < mdp.states(); ++state) {
    for (Index row = mdp.first_row[state]; row < mdp.first_row[state + 1]; ++row) {
      greedy[row] = values[row] == best[state];
    }
  }
  return greedy;
}

DisjointSets find_held_sets(const Mdp<Rational>& mdp, const std::vector<Rational>& h,
                            std::optional<std::uint64_t> budget) {
  const std::vector<bool> greedy = greedy_rows(mdp, h);
  const Rational& bottom = least(h);
  ClosureRules agent(ClosureRules::Need::some_rule);
  ClosureRules nature(ClosureRules::Need::every_rule);
  Nature<Rational> replies(mdp, h);
  std::vector<Index> lowest;
  for (Index state = 0; state < mdp.states(); ++state) {
    if (h[state] == bottom) lowest.push_back(state);
    for (Index row = mdp.first_row[state]; row < mdp.first_row[state + 1]; ++row) {
      if (!greedy[row]) continue;
      const MinimisingRows rows = minimising_rows(mdp, h, replies, row);
      nature.add_all_of(state, rows.kept);
      nature.add(state, rows.at_cut, rows.mass_at_cut, rows.allowance);
      if (!rows.sinks.empty()) nature.add_one_of(state, rows.sinks);
      std::vector<Index> reached = rows.kept;
      reached.insert(reached.end(), rows.at_cut.begin(), rows.at_cut.end());
      reached.insert(reached.end(), rows.sinks.begin(), rows.sinks.end());
      agent.add_all_of(state, reached);
    }
  }
  agent.add_all_of(mdp.states(), lowest);
  nature.add_one_of(mdp.states(), lowest);
  agent.finish();
  nature.finish();
  DisjointSets held = find_disjoint_sets(agent, nature, budget);
  for (std::vector<Index>& set : held.sets) std::erase(set, mdp.states());
  return held;
}

}  // namespace rmdp
