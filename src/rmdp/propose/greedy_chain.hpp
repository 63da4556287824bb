// The moves that are left once the agent has chosen and nature has replied.
#pragma once

#include <vector>

#include "rmdp/ambiguity/nature.hpp"
#include "rmdp/bellman/mdp.hpp"
#include "rmdp/linear/system.hpp"

namespace rmdp {

/// Adds the option's row, after nature's reply, to a chain.
template <class T>
void add_reply(const Mdp<T>& mdp, Nature<T>& nature, Index state, Index option,
               SparseRows<T>& chain) {
  for (auto [row, last] = mdp.rows(state, option); row < last; ++row) {
    for (const auto& move : nature.worst_row(row)) {
      chain.add(move.target, mdp.share.empty() ? move.mass : move.mass * mdp.share[row]);
    }
  }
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
