#include "rmdp/solve/totals/sums.hpp"

namespace rmdp::totals {

template <class T>
void Reply<T>::take(const Sums<T>& sums, Nature<T>& nature, Index state, Index option) {
  const Mdp<T>& mdp = sums.mdp;
  const auto [first, last] = sums.mdp.rows(state, option);
  reward = reward_size = budget = keyed_budget = 0;
  entries = mdp.first_entry[last] - mdp.first_entry[first];
  moves.clear();
  for (Index row = first; row < last; ++row) {
    const auto weighed = [&](const T& x) { return mdp.share.empty() ? x : x * mdp.share[row]; };
    if (const T size = mdp.size_of_reward(row); !is_zero(size)) {
      reward += weighed(mdp.reward[row]);
      reward_size += nonzero(weighed(size));
    }
    if (mdp.sets.is_point(row) && mdp.bonus.empty()) {
      for (Index e = mdp.first_entry[row]; e < mdp.first_entry[row + 1]; ++e)
        moves.push_back({mdp.target[e], weighed(mdp.probability[e])});
      continue;
    }
    for (const auto& move : nature.worst_row(row)) {
      moves.push_back({move.target, weighed(move.mass)});
      const T* const paid = nature.bonus(move);
      if (paid == nullptr || is_zero(*paid)) continue;
      add_product(reward, moves.back().mass, *paid);
      reward_size += nonzero<T>(moves.back().mass * abs(*paid));
    }
    if (mdp.sets.is_point(row)) continue;
    budget += weighed(mdp.sets.budget(row));
    const auto pays = [](const T& bonus) { return !is_zero(bonus); };
    if (!mdp.bonus.empty() && std::any_of(mdp.bonus.begin() + mdp.first_entry[row],
                                          mdp.bonus.begin() + mdp.first_entry[row + 1], pays)) {
      keyed_budget += weighed(mdp.sets.budget(row));
    }
  }
}

template struct Reply<double>;
template struct Reply<Real>;

}  // namespace rmdp::totals
