#include "rmdp/propose/in_place.hpp"

#include "rmdp/support/deadline.hpp"

namespace rmdp {
namespace in_place {
namespace {

constexpr int kWindow = 3;  // passes over which the rate is judged
/// Strategy iteration and its bounds cost about as much as so many passes.
constexpr int kMostPasses = 120;

}  // namespace
}  // namespace in_place

template <class T>
InPlaceIteration<T>::InPlaceIteration(const Mdp<T>& mdp, const Discounting<T>& discount,
                                      std::vector<T>& values, std::vector<Index>& options)
    : mdp_(mdp),
      discount_(discount),
      values_(values),
      options_(options),
      nature_(mdp, Ranking<T>{.value = &values, .discount = discount.factor}) {}

// An option replaces the held one only if it is clearly better. So whoever gains by arriving never
// turns to waiting, whose value lags behind.
template <class T>
T InPlaceIteration<T>::back_up(Index state) {
  T& own = values_[state];
  T noise = 0;
  const auto move_of = [&](Index option) -> T {
    const RowStep<T> step = option_step(mdp_, nature_, discount_, state, option, own);
    if (is_zero(step.leaving)) {
      noise = 0;
      return step.idle ? -own : step.value < 0 ? T(-HUGE_VAL) : T(HUGE_VAL);
    }
    const T weight = T(1) / step.leaving;
    noise = roundings_ * (abs(own) + weight * step.size);
    return weight * step.value;
  };
  const Index held = options_[state];
  T best = move_of(held);
  T best_noise = noise;
  for (Index option = 0, count = mdp_.options(state); option < count; ++option) {
    if (option == held) continue;
    if (T move = move_of(option); move > best + noise) {
      best = std::move(move);
      best_noise = noise;
      options_[state] = option;
    }
  }
  if (T next = own + best; is_finite(next)) {
    own = std::move(next);
    return abs(best) - best_noise;
  }
  return T(HUGE_VAL);
}

template <class T>
bool InPlaceIteration<T>::solve(const Component& component, const T& share, const T& negligible) {
  using namespace in_place;
  const std::size_t work = mdp_.first_entry[mdp_.first_row[component.end]] -
                           mdp_.first_entry[mdp_.first_row[component.begin]];
  T earlier = 0;
  for (int pass = 0; pass < kMostPasses; ++pass) {
    tick(work);
    if (component.jumps) nature_.resurvey();
    T moved = 0;
    T allowed = 0;
    bool settled = true;
    for (Index s = component.begin; s < component.end; ++s) {
      const T own = back_up(s);
      if (!is_finite(own)) return false;
      if (component.size() == 1 && mdp_.has_no_nature(s)) return true;
      const T room = share * abs(values_[s]) + negligible;
      settled = settled && own <= room;
      moved += std::max<T>(own, room);
      allowed += room + roundings_ * abs(values_[s]);
    }
    if (settled) return true;
    if (pass % kWindow != 0) continue;
    if (component.size() > 1 && Deadline::expired()) return false;
    const double rate = std::log(to_double(std::exchange(earlier, moved) / moved)) / kWindow;
    const double to_go = std::log(to_double(moved / allowed));
    if (pass > 0 && to_go > 1 && !(to_go < rate * (kMostPasses - pass))) return false;
  }
  return false;
}

template class InPlaceIteration<Real>;
template class InPlaceIteration<double>;

}  // namespace rmdp
