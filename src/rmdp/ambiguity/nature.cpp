#include "rmdp/ambiguity/nature.hpp"

#include <numeric>
#include <utility>

#include "rmdp/ambiguity/greedy_move.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp {
namespace {

/// The first of the greatest among 0, …, count − 1. It has no branch for the processor to guess.
template <class Less>
Index greatest_of(Index count, Less less) {
  Index found = 0;
  for (Index i = 1; i < count; ++i) found += static_cast<Index>(less(found, i)) * (i - found);
  return found;
}

/// Moves the greatest of [begin, end) to its last place, and gives it. Those up to `all` were taken
/// before, and at first the places hold their own numbers. A budget is mostly spent on the first,
/// so only a second is worth making a heap for.
template <class Place, class Less>
Index take_greatest(Place begin, Place end, Place all, Less less) {
  if (end == all) {
    std::iter_swap(begin + greatest_of(static_cast<Index>(end - begin), less), end - 1);
  } else {
    if (end + 1 == all) std::make_heap(begin, end, less);
    std::pop_heap(begin, end, less);
  }
  return end[-1];
}

}  // namespace

template <class T>
Nature<T>::Nature(const UncertainRows<T>& rows, Ranking<T> ranking)
    : rows_(rows), dust_(dust_share<T>(rows.width)) {
  rank_by(std::move(ranking));
}

template <class T>
void Nature<T>::rank_by(Ranking<T> ranking) {
  ranking_ = std::move(ranking);
  pays_ = !is_zero(ranking_.unit);
  sees_bonus_ = pays_ && !rows_.bonus.empty();
  discounts_ = ranking_.discount != 1;
  key_weight_ = ranking_.level_weight;
  if (sees_bonus_) key_weight_ *= ranking_.discount;
  resurvey();
}

template <class T>
Index Nature<T>::lowest() {
  if (lowest_) return *lowest_;
  const std::vector<T>& value = *ranking_.value;
  Index found = 0;
  for (Index s = 1; s < value.size(); ++s) {
    if (below(s, value[s], found, value[found], ranking_.level_weight)) found = s;
  }
  return lowest_.emplace(found);
}

template <class T>
bool Nature<T>::below(Index state_a, const T& a, Index state_b, const T& b, const T& weight) const {
  const auto less = [&](Index s, const T& x, Index t, const T& y) {
    if (const std::vector<T>* level = ranking_.level; level && (*level)[s] != (*level)[t]) {
      if (is_zero(weight)) return (*level)[s] < (*level)[t];
      return weight * ((*level)[s] - (*level)[t]) < y - x;
    }
    if (const std::vector<T>* slope = ranking_.slope; slope && x == y)
      return (*slope)[s] < (*slope)[t];
    return x < y;
  };
  return rows_.sets.helps ? less(state_b, b, state_a, a) : less(state_a, a, state_b, b);
}

template <class T>
void Nature<T>::set_key(Index i, const T& origin) {
  keys_[i] = (*ranking_.value)[moves_[i].target];
  if (!sees_bonus_) return;
  if constexpr (!kIsExact<T>) keys_[i] -= origin;
  if (discounts_) keys_[i] *= ranking_.discount;
  if (const T* paid = bonus(moves_[i]); paid != nullptr && !is_zero(*paid))
    add_product(keys_[i], ranking_.unit, *paid);
}

template <class T>
template <class Lower>
Index Nature<T>::find_receiver(Index row, Index count, Lower lower) const {
  const Index own = greatest_of(count, [&](Index i, Index j) { return lower(j, i); });
  return rows_.sets.reaches_anywhere(row) && lower(count, own) ? count : own;
}

template <class T>
template <class Lower>
Index Nature<T>::contaminate(Index row, Index count, Lower lower) {
  const Index receiver = find_receiver(row, count, lower);
  for (Index i = 0; i < count; ++i) moves_[i].mass *= rows_.sets.kept[row];
  moves_[receiver].mass += budget_;
  return std::max(count, receiver + 1);
}

template <class T>
template <class Lower>
Index Nature<T>::move_in_ball(Index row, Index count, Lower lower) {
  const auto all = order_.begin() + count;
  const Index receiver = find_receiver(row, count, lower);
  const bool outside = receiver == count;
  if (outside) ++count;
  auto end = all;
  greedy_move<T>(budget_, dust_ * budget_, [&] {
    if (end == order_.begin()) return Transfer<T>();
    const Index donor = take_greatest(order_.begin(), end--, all, lower);
    const bool above = outside || lower(receiver, donor);
    return Transfer<T>{above ? &moves_[donor].mass : nullptr, &moves_[receiver].mass};
  });
  return count;
}

template <class T>
template <class Lower>
void Nature<T>::fill_box(Index row, Index count, Lower lower) {
  const auto higher = [&](Index i, Index j) { return lower(j, i); };
  const auto all = order_.begin() + count;
  auto end = all;
  greedy_move<T>(budget_, dust_ * budget_, [&] {
    if (end == order_.begin()) return Transfer<T>();
    const Index next = take_greatest(order_.begin(), end--, all, higher);
    room_ = rows_.sets.room[rows_.first_entry[row] + next];
    return Transfer<T>{&room_, &moves_[next].mass};
  });
}

template <class T>
auto Nature<T>::worst_row(Index row, const T& origin) -> std::span<const Move> {
  const Index first = rows_.first_entry[row];
  const Index count = rows_.first_entry[row + 1] - first;
  if (moves_.size() <= count) {
    moves_.resize(count + 1);
    keys_.resize(count + 1);
    order_.resize(count + 1);
  }
  tick(count);
  ball_has_reply_ = false;
  for (Index i = 0; i < count; ++i) {
    moves_[i].target = rows_.target[first + i];
    moves_[i].entry = first + i;
    moves_[i].mass = rows_.probability[first + i];
    order_[i] = i;
  }
  const bool anywhere = rows_.sets.reaches_anywhere(row);
  const bool box = rows_.sets.is_box(row);
  if (rows_.sets.is_point(row) || (count == 1 && !box && !anywhere)) return {moves_.data(), count};

  const auto with_mass = [&](Index size) -> std::span<const Move> {
    return {moves_.begin(), std::partition(moves_.begin(), moves_.begin() + size,
                                           [](const Move& own) { return !is_zero(own.mass); })};
  };
  if (rows_.sets.is_curved(row)) {
    press_curved(row, origin);
    ball_->row(masses_);
    ball_has_reply_ = true;
    for (Index i = 0; i < count; ++i) moves_[i].mass = std::move(masses_[i]);
    return with_mass(count);
  }

  if (anywhere) moves_[count] = {lowest(), kOutside, T(0)};
  const Index ranked = anywhere ? count + 1 : count;
  // A double is as quick to copy as to look up.
  const bool has_keys = sees_bonus_ || std::is_same_v<T, double>;
  bool by_key_alone = has_keys && ranking_.slope == nullptr;
  for (Index i = 0; i < ranked && has_keys; ++i) set_key(i, origin);
  for (Index i = 1; i < ranked && by_key_alone && ranking_.level != nullptr; ++i)
    by_key_alone = (*ranking_.level)[moves_[i].target] == (*ranking_.level)[moves_[0].target];

  budget_ = rows_.sets.budget(row);
  Index size = count;
  const auto move = [&](auto lower) {
    if (box) return fill_box(row, count, lower);
    size =
        rows_.sets.kept.empty() ? move_in_ball(row, count, lower) : contaminate(row, count, lower);
  };
  if (by_key_alone) {
    for (Index i = 0; i < ranked && rows_.sets.helps; ++i) keys_[i] = -keys_[i];
    move([keys = keys_.data()](Index i, Index j) { return keys[i] < keys[j]; });
  } else {
    const auto key = [&](Index i) -> const T& {
      return has_keys ? keys_[i] : (*ranking_.value)[moves_[i].target];
    };
    move([&](Index i, Index j) {
      return below(moves_[i].target, key(i), moves_[j].target, key(j), key_weight_);
    });
  }
  return with_mass(size);
}

template <class T>
Enclosed<T> Nature<T>::worst_payoff(Index row) {
  if (!rows_.sets.is_curved(row)) return {payoff(row, worst_row(row))};
  Enclosed<T> found = press_curved(row, T(0));
  found.value += rows_.reward[row];
  return found;
}

template <class T>
T Nature<T>::payoff(Index row, std::span<const Move> moves) const {
  T sum = rows_.reward[row];
  for (const Move& move : moves) {
    add_product(sum, move.mass, (*ranking_.value)[move.target]);
    if (const T* paid = bonus(move)) add_product(sum, move.mass, *paid);
  }
  return sum;
}

template <class T>
RowStep<T> Nature<T>::step_of_reply(Index row, Index state) {
  const T& here = (*ranking_.value)[state];
  const std::span<const Move> moves = worst_row(row, here);
  RowStep<T> sum;
  T furthest = 0;
  for (const Move& move : moves) {
    if (move.target == state) continue;
    const T difference = (*ranking_.value)[move.target] - here;
    add_move(sum, move.mass, difference);
    furthest = std::max<T>(furthest, abs(difference));
  }
  const T budget = budget_of_reply(row);
  add_product(sum.size, budget, furthest);
  add_reward(sum, row);
  for (const Move& move : moves) {
    const T* const paid = bonus(move);
    if (paid == nullptr || is_zero(*paid)) continue;
    add_product(sum.value, move.mass, *paid);
    add_product<T>(sum.size, never_tiny(move.mass) + budget, abs(*paid));
    sum.idle = false;
  }
  return sum;
}

// Let D be a successor's discounted difference from the state plus its transition reward, both in
// size. An error in a probability moves the worst row's value by its share of p·D + budget × max D,
// and one in the budget, or in a key, by its share of the second term. So the count of
// sweep_error() holds, with their sum for the size. That covers successors which nature has emptied
// here, but might not in the exact model.
template <class T>
RowStep<T> Nature<T>::step_of_set(Index row, Index state) {
  const std::vector<T>& value = *ranking_.value;
  RowStep<T> found;
  T paid = 0;
  for (const Move& move : worst_row(row, value[state])) {
    add_product<T>(found.value, move.mass, value[move.target] - value[state]);
    if (const T* own = bonus(move)) add_product(paid, move.mass, *own);
  }
  add_reward(found, row);
  found.value += paid;
  if constexpr (!kIsExact<T>) add_size_of_set(found, row, state);
  return found;
}

template <class T>
void Nature<T>::add_size_of_set(RowStep<T>& found, Index row, Index state) {
  const std::vector<T>& value = *ranking_.value;
  const auto distance_to = [&](Index next) {
    T apart = abs(value[next] - value[state]);
    if (discounts_ && !is_zero(apart))
      apart = nonzero<T>(std::move(apart) * never_tiny(ranking_.discount));
    return apart;
  };
  T furthest = rows_.sets.reaches_anywhere(row) ? distance_to(lowest()) : T(0);
  for (Index e = rows_.first_entry[row]; e < rows_.first_entry[row + 1]; ++e) {
    T distance = distance_to(rows_.target[e]);
    if (sees_bonus_) distance += abs(rows_.bonus[e]);
    add_product(found.size, rows_.probability[e], distance);
    if (distance > furthest) furthest = std::move(distance);
  }
  found.idle = found.idle && is_zero(furthest);
  add_product(found.size, never_tiny(rows_.sets.budget(row)), furthest);
}

template <class T>
bool Nature<T>::surely_levels(Index row, Index state) {
  const RowSets<T>& sets = rows_.sets;
  if (sets.is_point(row) || !is_zero(rows_.size_of_reward(row))) return false;
  const std::vector<T>& value = *ranking_.value;
  const auto is_lower = [&](Index next) {
    return below(next, value[next], state, value[state], T(0));
  };
  const bool box = sets.is_box(row);
  // What nature must move, and what it can.
  T needed = box ? sets.budget(row) : T(0);
  T available = box ? T(0) : sets.removable(row);
  bool has_place = sets.reaches_anywhere(row);
  for (Index e = rows_.first_entry[row]; e < rows_.first_entry[row + 1]; ++e) {
    const Index next = rows_.target[e];
    if (is_lower(next) || (sees_bonus_ && !is_zero(rows_.bonus[e]))) return false;
    if (value[next] == value[state]) {
      has_place = true;
      if (box) available += sets.room[e];
    } else if (!is_zero(rows_.probability[e])) {
      if (box) return false;
      needed += rows_.probability[e];
    }
  }
  return has_place && available > needed * T(1 + 1e-6) + underflow_error<T>() &&
         !(sets.reaches_anywhere(row) && is_lower(lowest()));
}

template class Nature<Rational>;
template class Nature<Real>;
template class Nature<double>;

}  // namespace rmdp
