// The moves that are left once the agent has chosen and nature has replied.
#pragma once

#include <vector>

#include "rmdp/ambiguity/nature.hpp"
#include "rmdp/bellman/mdp.hpp"
#include "rmdp/linear/system.hpp"

namespace rmdp {

/// Calls visit(successor, mass) for the option, after nature's reply.
template <class T, class Visit>
void for_each_reply(const Mdp<T>& mdp, Nature<T>& nature, Index state, Index option, Visit visit) {
  for (auto [row, last] = mdp.rows(state, option); row < last; ++row) {
    for (const auto& move : nature.worst_row(row))
      visit(move.target, mdp.share.empty() ? move.mass : move.mass * mdp.share[row]);
  }
}

/// Adds that row to a chain.
template <class T>
void add_reply(const Mdp<T>& mdp, Nature<T>& nature, Index state, Index option,
               SparseRows<T>& chain) {
  for_each_reply(mdp, nature, state, option,
                 [&](Index next, const T& mass) { chain.add(next, mass); });
  chain.end_row();
}

template <class T>
SparseRows<T> chain_at(const Mdp<T>& mdp, const Ranking<T>& ranking,
                       const std::vector<Index>& options) {
  Nature<T> nature(mdp, ranking);
  SparseRows<T> chain;
  chain.reserve(mdp.states(), mdp.target.size() + mdp.states());
  for (Index s = 0; s < mdp.states(); ++s) {
    if (mdp.has_no_rows(s)) {
      chain.end_row();
    } else {
      add_reply(mdp, nature, s, options[s], chain);
    }
  }
  return chain;
}

}  // namespace rmdp
