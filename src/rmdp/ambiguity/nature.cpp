#include "rmdp/ambiguity/nature.hpp"

#include <numeric>
#include <utility>

#include "rmdp/ambiguity/greedy_move.hpp"
#include "rmdp/ambiguity/rounding.hpp"

namespace rmdp {

template <class T>
Nature<T>::Nature(const Mdp<T>& mdp, const std::vector<T>& value, const std::vector<T>* level,
                  T level_weight)
    : mdp_(mdp),
      value_(value),
      level_(level),
      level_weight_(std::move(level_weight)),
      dust_(dust_share<T>(mdp.width)) {
  for (Index s = 1; s < mdp.states(); ++s) {
    if (below(s, value[s], lowest_, value[lowest_])) lowest_ = s;
  }
}

template <class T>
bool Nature<T>::below(Index state_a, const T& a, Index state_b, const T& b) const {
  if (level_ != nullptr && (*level_)[state_a] != (*level_)[state_b]) {
    if (level_weight_ == 0) return (*level_)[state_a] < (*level_)[state_b];
    return level_weight_ * ((*level_)[state_a] - (*level_)[state_b]) < b - a;
  }
  return a < b;
}

template <class T>
auto Nature<T>::worst_row(Index row) -> std::span<const Move> {
  const Index first = mdp_.first_entry[row];
  const Index count = mdp_.first_entry[row + 1] - first;
  if (moves_.size() <= count) moves_.resize(count + 1);
  for (Index i = 0; i < count; ++i) {
    moves_[i].target = mdp_.target[first + i];
    moves_[i].entry = first + i;
    moves_[i].mass = mdp_.probability[first + i];
  }
  if (mdp_.sets.is_point(row)) return {moves_.data(), count};

  if (!mdp_.bonus.empty()) {
    if (keys_.size() < count) keys_.resize(count);
    for (Index i = 0; i < count; ++i) {
      keys_[i] = value_[moves_[i].target];
      keys_[i] += mdp_.bonus[first + i];
    }
  }
  const auto key = [&](Index i) -> const T& {
    return mdp_.bonus.empty() ? value_[moves_[i].target] : keys_[i];
  };
  const auto lower_ranked = [&](Index i, Index j) {
    return below(moves_[i].target, key(i), moves_[j].target, key(j));
  };
  order_.resize(count);
  std::iota(order_.begin(), order_.end(), Index{0});
  Index receiver = *std::min_element(order_.begin(), order_.end(), lower_ranked);
  Index size = count;
  if (mdp_.sets.reaches_anywhere(row) &&
      below(lowest_, value_[lowest_], moves_[receiver].target, key(receiver))) {
    receiver = size++;
    moves_[receiver].target = lowest_;
    moves_[receiver].entry = kOutside;
    moves_[receiver].mass = T(0);
  }

  // A radius is mostly spent on one or two donors, so a heap does less work than a sort.
  std::make_heap(order_.begin(), order_.end(), lower_ranked);
  auto end = order_.end();
  bool taken = false;
  const auto next_donor = [&]() -> T* {
    if (std::exchange(taken, true)) std::pop_heap(order_.begin(), end--, lower_ranked);
    const bool above = end != order_.begin() && lower_ranked(receiver, order_.front());
    return above ? &moves_[order_.front()].mass : nullptr;
  };
  budget_ = mdp_.sets.radius[row];
  greedy_move<T>(budget_, dust_ * budget_, next_donor, moves_[receiver].mass);
  const auto last = std::partition(moves_.begin(), moves_.begin() + size,
                                   [](const Move& move) { return !is_zero(move.mass); });
  return {moves_.begin(), last};
}

template <class T>
T Nature<T>::payoff(Index row, std::span<const Move> moves) const {
  T sum = mdp_.reward[row];
  for (const Move& move : moves) {
    add_product(sum, move.mass, value_[move.target]);
    if (!mdp_.bonus.empty()) add_product(sum, move.mass, mdp_.bonus[move.entry]);
  }
  return sum;
}

template <class T>
T Nature<T>::drift(Index state, std::span<const Move> moves) const {
  T sum = 0;
  if (level_ == nullptr) return sum;
  const T& here = (*level_)[state];
  for (const Move& move : moves) {
    const T& there = (*level_)[move.target];
    if (there != here) add_product(sum, move.mass, there - here);
  }
  return sum;
}

template class Nature<Rational>;
template class Nature<Real>;
template class Nature<double>;

}  // namespace rmdp
