// Nature's reply in a KL or χ² ball. Each part of the ranking presses the ball in turn, and the
// first on which nature cannot gather all the mass fixes the row.
#include "rmdp/ambiguity/nature.hpp"

namespace rmdp {
namespace nature_curved {
namespace {

/// A level counts before the values once its weight is so many times their span.
constexpr int kFarLevel = 1 << 10;

}  // namespace
}  // namespace nature_curved

template <class T>
Enclosed<T> Nature<T>::press_curved(Index row, const T& origin) {
  const Index first = rows_.first_entry[row];
  const Index count = rows_.first_entry[row + 1] - first;
  if (!ball_) ball_ = std::make_unique<CurvedBall<T>>();
  const auto open = [&] {
    ball_->open(rows_.sets.kind, std::span(rows_.probability).subspan(first, count),
                rows_.sets.radius[row]);
  };
  // The ball finds the least, so a nature that helps negates its keys.
  const auto turned = [&](T x) { return rows_.sets.helps ? T(-x) : x; };
  const auto gather = [&](const std::vector<T>& by_state) {
    masses_.resize(count);
    for (Index i = 0; i < count; ++i) masses_[i] = turned(by_state[rows_.target[first + i]]);
  };
  if (keys_.size() < count) keys_.resize(count);
  const std::span<T> keys(keys_.data(), count);
  for (Index i = 0; i < count; ++i) {
    T key = (*ranking_.value)[rows_.target[first + i]] - origin;
    if (discounts_) key *= ranking_.discount;
    if (sees_bonus_) add_product(key, ranking_.unit, rows_.bonus[first + i]);
    keys[i] = turned(std::move(key));
  }

  open();
  if (ranking_.level != nullptr) gather(*ranking_.level);
  if (ranking_.level != nullptr && !is_zero(span(masses_))) {
    const auto [lowest, highest] = std::ranges::minmax_element(keys);
    Enclosed<T> any{turned(*lowest), *highest - *lowest};
    if (is_zero(ranking_.level_weight)) {
      if (!ball_->press(masses_)) return any;
    } else {
      // However great its weight, a tiny leak to a worse level may pay. It would never come back.
      const T best = least(masses_);
      for (Index i = 0; i < count; ++i) {
        const T apart = ranking_.level_weight * ranking_.discount * (masses_[i] - best);
        keys[i] += apart;
        masses_[i] = !discounts_ && apart > T(nature_curved::kFarLevel) * any.error ? 1 : 0;
      }
      if (!ball_->press(masses_)) open();
    }
  }
  const bool gathers = ball_->press(keys);
  Enclosed<T> found{turned(ball_->value().value), ball_->value().error};
  if (gathers && ranking_.slope != nullptr) {
    gather(*ranking_.slope);
    ball_->press(masses_);
  }
  return found;
}

template <class T>
Enclosed<T> Nature<T>::enclose_curved(Index row, Index state, Index entries) {
  Enclosed<T> found = press_curved(row, (*ranking_.value)[state]);
  RowStep<T> step;
  add_reward(step, row);
  found.value += step.value;
  if constexpr (kIsExact<T>) return found;
  add_size_of_set(step, row, state);
  if (step.idle) return {};
  found.error += sweep_error(entries, step.size);
  return found;
}

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define RMDP_INSTANTIATE(T)                                      \
  template Enclosed<T> Nature<T>::press_curved(Index, const T&); \
  template Enclosed<T> Nature<T>::enclose_curved(Index, Index, Index);
RMDP_INSTANTIATE(Rational)
RMDP_INSTANTIATE(Real)
RMDP_INSTANTIATE(double)
#undef RMDP_INSTANTIATE
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace rmdp
