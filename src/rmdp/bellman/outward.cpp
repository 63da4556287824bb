#include "rmdp/bellman/outward.hpp"

namespace rmdp {

// The discount is rounded, and so are a product, this sum and the one that moves it outward. Each
// is off by at most one rounding of the terms' sizes.
template <class T>
Enclosed<T> OutwardStep<T>::worth(Index state, Index action) {
  const Index row = mdp_.first_row[state] + action;
  Index base = mdp_.target[mdp_.first_entry[row]];
  if constexpr (!kIsExact<T>) {
    const auto consider = [&](Index next) { base = abs(v_[next]) < abs(v_[base]) ? next : base; };
    for (Index e = mdp_.first_entry[row] + 1; e < mdp_.first_entry[row + 1]; ++e)
      consider(mdp_.target[e]);
    if (mdp_.sets.reaches_anywhere(row)) consider(nature_.lowest());
  }
  const bool is_level = !kIsExact<T> && nature_.surely_levels(row, base);
  Enclosed<T> found =
      is_level ? Enclosed<T>() : nature_.enclose(row, base, mdp_.entries(state, action));
  const T& from = v_[base];
  const bool leaks = !is_zero(discount_.leak) && !is_zero(from);
  if (!kIsExact<T> && (leaks || !is_zero(found.error))) {
    const T size = never_tiny(discount_.factor) * abs(from) + abs(found.value) + found.error;
    found.error += T(leaks ? 5 : 3) * unit_roundoff<T>() * size + underflow_error<T>();
  }
  found.value += leaks ? T(discount_.factor * from) : from;
  return found;
}

template <class T>
T OutwardStep<T>::of(Index state, std::span<const Policy::Choice> mix) {
  Enclosed<T> sum;
  T size = 0;
  std::optional<T> shared;
  bool is_level = true;
  for (const auto& [action, probability] : mix) {
    const Enclosed<T> own = worth(state, action);
    if (!shared) shared = own.value;
    is_level = is_level && is_zero(own.error) && own.value == *shared;
    const T share = keeping_sign<T>(probability);
    add_product(sum.value, share, own.value);
    add_product<T>(size, never_tiny(share), abs(own.value) + own.error);
    add_product<T>(sum.error, never_tiny(share), own.error);
  }
  if (is_level) return shared.value();
  sum.error += sweep_error(static_cast<Index>(mix.size()), size);
  return outward(sum);
}

template <class T>
T OutwardStep<T>::best(Index state, Index& action) {
  T held = 0;
  T furthest = 0;
  T doubt = 0;
  Index first = 0;
  for (Index a = 0; a < mdp_.options(state); ++a) {
    Enclosed<T> own = worth(state, a);
    T end = outward(own);
    if (!is_finite(end)) return end;
    if (!kIsExact<T> && a == action) held = end;
    if (a > 0 && !(end > furthest)) continue;
    furthest = std::move(end);
    doubt = std::move(own.error);
    first = a;
  }
  if (!kIsExact<T> && side_ == Side::lower && held >= furthest - T(2) * doubt) return held;
  action = first;
  return furthest;
}

template class OutwardStep<Rational>;
template class OutwardStep<Real>;
template class OutwardStep<double>;

}  // namespace rmdp
