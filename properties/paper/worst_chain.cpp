#include "properties/paper/worst_chain.hpp"

#include "rmdp/ambiguity/nature.hpp"
#include "rmdp/bellman/mdp.hpp"

namespace rmdp::properties {

std::vector<Row> worst_chain(const Model& model, const Policy& policy,
                             const std::vector<Rational>& v, const std::vector<Rational>& ties) {
  const Mdp<Rational> mdp = lower<Rational>(model, {.policy = policy});
  Nature<Rational> nature(mdp, ties.empty() ? v : ties, ties.empty() ? nullptr : &v);
  std::vector<Row> chain(model.states());
  for (Index s = 0; s < model.states(); ++s) {
    for (Index row = mdp.first_row[s]; row < mdp.first_row[s + 1]; ++row) {
      const Rational share = mdp.share.empty() ? 1 : mdp.share[row];
      chain[s].reward += share * mdp.reward[row];
      for (const auto& move : nature.worst_row(row)) {
        chain[s].transitions.push_back({move.target, share * move.mass});
        if (!mdp.bonus.empty()) chain[s].reward += share * move.mass * mdp.bonus[move.entry];
      }
    }
  }
  return chain;
}

Rational expectation(const Row& row, const std::vector<Rational>& v) {
  Rational sum = 0;
  for (const Transition& move : row.transitions) sum += move.probability * v[move.next];
  return sum;
}

Model one_action_model(std::vector<Row> rows) {
  ModelBuilder builder(static_cast<Index>(rows.size()));
  for (Index s = 0; s < rows.size(); ++s) builder.add(s, std::move(rows[s]));
  return builder.build();
}

}  // namespace rmdp::properties
