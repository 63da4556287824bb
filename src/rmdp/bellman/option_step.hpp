// What an option adds to its state's value, once nature has replied: Tv − v, for that option.
#pragma once

#include "rmdp/ambiguity/nature.hpp"
#include "rmdp/bellman/mdp.hpp"

namespace rmdp {

/// 1 − discount and the discount, each rounded by itself, as either may be tiny.
template <class T>
struct Discounting {
  T leak = 0;
  T factor = 1;

  static Discounting of(const Rational& leak) {
    return {keeping_sign<T>(leak), keeping_sign<T>(1 - leak)};
  }
};

template <class T>
RowStep<T> mixed_step(const Mdp<T>& mdp, Nature<T>& nature, Index state) {
  RowStep<T> sum;
  for (Index row = mdp.first_row[state]; row < mdp.first_row[state + 1]; ++row) {
    const RowStep<T> own = nature.step(row, state);
    add_product(sum.value, mdp.share[row], own.value);
    add_product(sum.size, never_tiny(mdp.share[row]), own.size);
    add_product(sum.leaving, mdp.share[row], own.leaving);
    sum.idle = sum.idle && own.idle;
  }
  return sum;
}

/// `nature` ranks by the values, with this discount, and `here` is the state's own. `leaving`
/// becomes the rate at which the step falls when that value rises.
template <class T>
[[gnu::always_inline]] inline RowStep<T> option_step(const Mdp<T>& mdp, Nature<T>& nature,
                                                     const Discounting<T>& discounting, Index state,
                                                     Index option, const T& here) {
  RowStep<T> sum = mdp.share.empty() ? nature.step(mdp.first_row[state] + option, state)
                                     : mixed_step(mdp, nature, state);
  if (is_zero(discounting.leak)) return sum;
  sum.value -= discounting.leak * here;
  add_product<T>(sum.size, discounting.leak, abs(here));
  sum.leaving = discounting.factor * sum.leaving + discounting.leak;
  sum.idle = sum.idle && is_zero(here);
  return sum;
}

}  // namespace rmdp
