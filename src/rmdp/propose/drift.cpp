#include "rmdp/propose/drift.hpp"

#include "rmdp/linear/exact/budget.hpp"

namespace rmdp {

template <class T>
void ChainRow<T>::take(const Mdp<T>& mdp, Nature<T>& nature, Index state, Index option,
                       const T& here) {
  reward = reward_size = budget = 0;
  entries = mdp.entries(state, option);
  std::size_t count = 0;
  const auto add = [&](Index target, T mass) {
    if (count == moves.size()) moves.emplace_back();
    moves[count].target = target;
    moves[count++].mass = std::move(mass);
  };
  for (auto [row, last] = mdp.rows(state, option); row < last; ++row) {
    const auto weighed = [&, row = row](const T& x) {
      return mdp.share.empty() ? x : x * mdp.share[row];
    };
    const auto earn = [&](const T& amount, const T& size) {
      reward += amount;
      if constexpr (!kIsExact<T>) reward_size += nonzero(size);
    };
    if (const T size = mdp.size_of_reward(row); !is_zero(size))
      earn(weighed(mdp.reward[row]), weighed(size));
    if (mdp.sets.is_point(row) && mdp.bonus.empty()) {
      for (Index e = mdp.first_entry[row]; e < mdp.first_entry[row + 1]; ++e)
        add(mdp.target[e], weighed(mdp.probability[e]));
      continue;
    }
    const auto reply = nature.worst_row(row, here);
    const T own_budget = kIsExact<T> ? T(0) : weighed(nature.budget_of_reply(row));
    for (const auto& move : reply) {
      add(move.target, weighed(move.mass));
      if (const T* paid = nature.bonus(move); paid != nullptr && !is_zero(*paid)) {
        const T amount = moves[count - 1].mass * *paid;
        earn(amount, kIsExact<T> ? T(0) : T(abs(amount) + own_budget * abs(*paid)));
      }
    }
    if constexpr (!kIsExact<T>) budget += own_budget;
  }
  while (moves.size() > count) moves.pop_back();
  tick(2 + entries);
}

template <class T>
T ChainRow<T>::expected_step(Index state, const std::vector<T>& y) const {
  T sum = 0;
  for (const auto& [target, mass] : moves) {
    if (y[target] == y[state]) continue;
    if constexpr (kIsExact<T>) ExactBudget::spend(sum_work(y[target]));
    add_product<T>(sum, mass, y[target] - y[state]);
  }
  return sum;
}

template <class T>
Drift<T> drift_of(const ChainRow<T>& row, Index state, const std::vector<T>& y,
                  const Equation<T>& equation, const T& reward, const T& reward_size) {
  const auto& [leak, discount] = equation.discount;
  const T& own = y[state];
  Drift<T> drift;
  T size = 0;
  T furthest = 0;
  T grain = 0;
  for (const auto& [target, mass] : row.moves) {
    if (target == state) continue;
    drift.rate += mass;
    if constexpr (!kIsExact<T>) {
      const T step = y[target] - own;
      add_product(drift.value, mass, step);
      add_product<T>(size, mass, abs(step));
      add_product<T>(grain, mass, abs(y[target]));
      furthest = std::max<T>(furthest, abs(step));
    }
  }
  if constexpr (kIsExact<T>) drift.value = row.expected_step(state, y);
  drift.value = reward + discount * drift.value;
  drift.rate *= discount;
  const T loss = leak + equation.toll_at(drift.rate + leak);
  drift.rate += loss;
  if (!is_zero(loss)) add_product<T>(drift.value, loss, equation.rest - own);
  if constexpr (!kIsExact<T>) {
    const T height = abs(own);
    drift.idle = is_zero(reward_size) && is_zero(furthest) && (is_zero(loss) || is_zero(height));
    size = reward_size + discount * (size + row.budget * furthest) + loss * height;
    drift.allowance = sweep_error(row.entries, size);
    drift.noise = equation.noise(discount * grain + drift.rate * height, drift);
  }
  return drift;
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define RMDP_INSTANTIATE(T)                                                                        \
  template struct ChainRow<T>;                                                                     \
  template Drift<T> drift_of(const ChainRow<T>&, Index, const std::vector<T>&, const Equation<T>&, \
                             const T&, const T&);
RMDP_INSTANTIATE(Rational)
RMDP_INSTANTIATE(Real)
RMDP_INSTANTIATE(double)
#undef RMDP_INSTANTIATE
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace rmdp
