#include "rmdp/bellman/outward.hpp"

namespace rmdp {

template <class T>
T OutwardStep<T>::of(Index state, std::span<const Policy::Choice> mix) {
  Enclosed<T> sum;
  T size = 0;
  for (const auto& [action, probability] : mix) {
    const Enclosed<T> own = step(state, action);
    if (!kIsExact<T> && is_zero(own.error)) continue;
    const T share = keeping_sign<T>(probability);
    add_product(sum.value, share, own.value);
    add_product<T>(size, never_tiny(share), abs(own.value));
    sum.error += never_tiny(share) * own.error + underflow_error<T>();
  }
  if (!is_zero(sum.error)) sum.error += sweep_error(static_cast<Index>(mix.size()), size);
  return outward(state, sum);
}

template <class T>
T OutwardStep<T>::best(Index state, Index& action) {
  Enclosed<T> held;
  Enclosed<T> top;
  T furthest = 0;
  Index first = 0;
  for (Index a = 0; a < mdp_.options(state); ++a) {
    Enclosed<T> own = step(state, a);
    T end = kIsExact<T> ? own.value : T(own.value + toward(side_, own.error));
    if (!is_finite(end)) return end;
    if (!kIsExact<T> && a == action) held = own;
    if (a > 0 && !(end > furthest)) continue;
    top = std::move(own);
    furthest = std::move(end);
    first = a;
  }
  if (!kIsExact<T> && side_ == Side::lower) {
    const T doubt = top.error + T(4) * unit_roundoff<T>() * abs(v_[state]);
    if (held.value - held.error >= furthest - doubt) return outward(state, held);
  }
  action = first;
  return outward(state, top);
}

// The discount is rounded, and so are a product and two sums. Each is off by at most one rounding
// of the terms' sizes. A step's own error has room for the comparisons that chose it.
template <class T>
T OutwardStep<T>::outward(Index state, const Enclosed<T>& step) const {
  const T& own = v_[state];
  const bool leaks = !is_zero(discount_.leak) && !is_zero(own);
  const T kept = leaks ? T(discount_.factor * own) : own;
  if (kIsExact<T> || (!leaks && is_zero(step.error))) return kept + step.value;
  const T size = (leaks ? T(never_tiny(discount_.factor) * abs(own)) : abs(own)) + abs(step.value);
  const T error = step.error + T(leaks ? 6 : 3) * unit_roundoff<T>() * size + underflow_error<T>();
  return kept + (step.value + toward(side_, error));
}

template class OutwardStep<Rational>;
template class OutwardStep<Real>;
template class OutwardStep<double>;

}  // namespace rmdp
