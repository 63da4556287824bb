#include "rmdp/propose/in_place.hpp"

#include "rmdp/support/deadline.hpp"

namespace rmdp {
namespace in_place {
namespace {

constexpr int kWindow = 3;  // passes over which the rate is judged
/// Strategy iteration and its bounds cost about as much as so many passes.
constexpr int kMostPasses = 120;
/// Where a state has more entries than this, a pass costs far more than to evaluate one choice.
constexpr std::size_t kManyEntries = 64;
constexpr int kMostDensePasses = 12;

}  // namespace
}  // namespace in_place

template <class T>
InPlaceIteration<T>::InPlaceIteration(const Mdp<T>& mdp, const Equation<T>& equation,
                                      std::vector<T>& values, std::vector<Index>& options)
    : mdp_(mdp),
      discount_(equation.discount),
      endless_(equation.endless),
      values_(values),
      options_(options),
      nature_(mdp, Ranking<T>{.value = &values, .discount = discount_.factor}) {}

// An option replaces the held one only if it is clearly better. So whoever gains by arriving never
// turns to waiting, whose value lags behind.
template <class T>
T InPlaceIteration<T>::back_up(Index state) {
  T& own = values_[state];
  const Index held = options_[state];
  T best = 0;
  T best_noise = 0;
  // The held option comes first, and the first takes its turn.
  for (Index i = 0, count = mdp_.options(state); i < count; ++i) {
    const Index option = i == 0 ? held : i == held ? 0 : i;
    const RowStep<T> step = option_step(mdp_, nature_, discount_, state, option, own);
    T move = step.value;
    T noise = step.size;
    if (is_zero(step.leaving)) {
      const bool loses = step.idle ? endless_ == Side::lower : step.value < 0;
      move = step.idle && endless_ == Side::neither ? -own : T(loses ? -HUGE_VAL : HUGE_VAL);
    } else if (step.leaving != 1) {
      move /= step.leaving;
      noise /= step.leaving;
    }
    noise = roundings_ * (abs(own) + noise);
    if (i > 0 && !(move > best + noise)) continue;
    best = std::move(move);
    best_noise = std::move(noise);
    options_[state] = option;
  }
  if (T next = own + best; is_finite(next)) {
    own = std::move(next);
    return abs(best) - best_noise;
  }
  return T(HUGE_VAL);
}

template <class T>
std::optional<T> InPlaceIteration<T>::solve(const Component& component, const T& share,
                                            const T& negligible, bool in_haste) {
  using namespace in_place;
  const std::size_t work = mdp_.first_entry[mdp_.first_row[component.end]] -
                           mdp_.first_entry[mdp_.first_row[component.begin]];
  const int passes = work > kManyEntries * component.size() ? kMostDensePasses : kMostPasses;
  T earlier = 0;
  for (int pass = 0; pass < passes; ++pass) {
    tick(work);
    if (component.jumps) nature_.resurvey();
    T moved = 0;
    T allowed = 0;
    T largest = 0;
    bool settled = true;
    for (Index s = component.begin; s < component.end; ++s) {
      const T own = back_up(s);
      if (!is_finite(own)) return std::nullopt;
      if (component.size() == 1 && mdp_.has_no_nature(s)) return T(0);
      const T room = share * abs(values_[s]) + negligible;
      largest = std::max(largest, own);
      settled = settled && own <= room;
      moved += std::max<T>(own, room);
      allowed += room + roundings_ * abs(values_[s]);
    }
    if (settled) return T(0);
    if (pass % kWindow != 0) continue;
    if (component.size() > 1 && Deadline::expired()) return std::nullopt;
    const double rate = std::log(to_double(std::exchange(earlier, moved) / moved)) / kWindow;
    const double to_go = std::log(to_double(moved / allowed));
    if (pass > 0 && to_go > 1 && !(to_go < rate * (passes - pass))) return std::nullopt;
    if (pass > 0 && in_haste && component.size() > 1 && Deadline::is_near()) return largest;
  }
  return std::nullopt;
}

template class InPlaceIteration<Real>;
template class InPlaceIteration<double>;

}  // namespace rmdp
