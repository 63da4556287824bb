#include "rmdp/ambiguity/nature.hpp"

#include <numeric>
#include <utility>

#include "rmdp/ambiguity/greedy_move.hpp"
#include "rmdp/ambiguity/rounding.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace {

/// Moves the greatest of [begin, end) to its last place, and gives it. Those up to `all` were taken
/// before. A budget is mostly spent on the first, so only a second is worth making a heap for.
template <class Place, class Less>
Index take_greatest(Place begin, Place end, Place all, Less less) {
  if (end == all) {
    std::iter_swap(std::max_element(begin, end, less), end - 1);
  } else {
    if (end + 1 == all) std::make_heap(begin, end, less);
    std::pop_heap(begin, end, less);
  }
  return end[-1];
}

}  // namespace

template <class T>
Nature<T>::Nature(const Mdp<T>& mdp, const std::vector<T>& value, const std::vector<T>* level,
                  T level_weight, const std::vector<T>* slope)
    : mdp_(mdp),
      value_(value),
      level_(level),
      level_weight_(std::move(level_weight)),
      slope_(slope),
      dust_(dust_share<T>(mdp.width)) {
  survey();
}

template <class T>
void Nature<T>::survey() {
  lowest_ = 0;
  for (Index s = 1; s < value_.size(); ++s) {
    if (below(s, value_[s], lowest_, value_[lowest_])) lowest_ = s;
  }
}

template <class T>
bool Nature<T>::less(Index state_a, const T& a, Index state_b, const T& b) const {
  if (level_ != nullptr && (*level_)[state_a] != (*level_)[state_b]) {
    if (level_weight_ == 0) return (*level_)[state_a] < (*level_)[state_b];
    return level_weight_ * ((*level_)[state_a] - (*level_)[state_b]) < b - a;
  }
  if (slope_ != nullptr && a == b) return (*slope_)[state_a] < (*slope_)[state_b];
  return a < b;
}

template <class T>
bool Nature<T>::below(Index state_a, const T& a, Index state_b, const T& b) const {
  // NOLINTNEXTLINE(readability-suspicious-call-argument): the order is reversed on purpose
  return mdp_.sets.helps ? less(state_b, b, state_a, a) : less(state_a, a, state_b, b);
}

template <class T>
bool Nature<T>::lower_ranked(Index i, Index j) const {
  return below(moves_[i].target, key(i), moves_[j].target, key(j));
}

template <class T>
Index Nature<T>::move_in_ball(Index row, Index count) {
  const auto lower = [&](Index i, Index j) { return lower_ranked(i, j); };
  Index receiver = *std::min_element(order_.begin(), order_.end(), lower);
  const bool outside = mdp_.sets.reaches_anywhere(row) &&
                       below(lowest_, value_[lowest_], moves_[receiver].target, key(receiver));
  if (outside) {
    receiver = count++;
    moves_[receiver].target = lowest_;
    moves_[receiver].entry = kOutside;
    moves_[receiver].mass = T(0);
  }
  auto end = order_.end();
  greedy_move<T>(budget_, dust_ * budget_, [&] {
    if (end == order_.begin()) return Transfer<T>();
    const Index donor = take_greatest(order_.begin(), end--, order_.end(), lower);
    const bool above = outside || lower(receiver, donor);
    return Transfer<T>{above ? &moves_[donor].mass : nullptr, &moves_[receiver].mass};
  });
  return count;
}

template <class T>
void Nature<T>::fill_box(Index row) {
  const auto higher = [&](Index i, Index j) { return lower_ranked(j, i); };
  auto end = order_.end();
  greedy_move<T>(budget_, dust_ * budget_, [&] {
    if (end == order_.begin()) return Transfer<T>();
    const Index next = take_greatest(order_.begin(), end--, order_.end(), higher);
    room_ = mdp_.sets.room[mdp_.first_entry[row] + next];
    return Transfer<T>{&room_, &moves_[next].mass};
  });
}

template <class T>
auto Nature<T>::worst_row(Index row) -> std::span<const Move> {
  const Index first = mdp_.first_entry[row];
  const Index count = mdp_.first_entry[row + 1] - first;
  if (moves_.size() <= count) moves_.resize(count + 1);
  tick(count);
  for (Index i = 0; i < count; ++i) {
    moves_[i].target = mdp_.target[first + i];
    moves_[i].entry = first + i;
    moves_[i].mass = mdp_.probability[first + i];
  }
  const bool lone = count == 1 && !mdp_.sets.is_box(row) && !mdp_.sets.reaches_anywhere(row);
  if (lone || mdp_.sets.is_point(row)) return {moves_.data(), count};

  if (!mdp_.bonus.empty()) {
    if (keys_.size() < count) keys_.resize(count);
    for (Index i = 0; i < count; ++i) {
      keys_[i] = value_[moves_[i].target];
      keys_[i] += mdp_.bonus[first + i];
    }
  }
  order_.resize(count);
  std::iota(order_.begin(), order_.end(), Index{0});
  budget_ = mdp_.sets.budget(row);
  Index size = count;
  if (mdp_.sets.is_box(row)) {
    fill_box(row);
  } else {
    size = move_in_ball(row, count);
  }
  const auto last = std::partition(moves_.begin(), moves_.begin() + size,
                                   [](const Move& move) { return !is_zero(move.mass); });
  return {moves_.begin(), last};
}

template <class T>
T Nature<T>::payoff(Index row, std::span<const Move> moves) const {
  T sum = mdp_.reward[row];
  for (const Move& move : moves) {
    add_product(sum, move.mass, value_[move.target]);
    if (const T* paid = bonus(move)) add_product(sum, move.mass, *paid);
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
