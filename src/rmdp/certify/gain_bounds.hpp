// Bounds on a gain or a discounted value, from a potential that nearly solves the equation.
#pragma once

#include <optional>

#include "rmdp/certify/enclosure.hpp"
#include "rmdp/propose/iteration.hpp"

namespace rmdp {

/// From the range of Tv − v, with the options that are greedy for v. Any vector gives one. Empty if
/// the numbers overflow.
template <class T>
std::optional<Enclosure<T>> enclose_by_residual(const Mdp<T>& mdp, const Objective& objective,
                                                std::vector<T> v);

/// For an average whose gain differs between states, once `game` has solved every component. The
/// states are positions, as in `mdp`. Empty if no bound is proved.
template <class T>
std::optional<Enclosure<T>> enclose_each_gain(const Decomposition& order, const Mdp<T>& mdp,
                                              StrategyIteration<T>& game,
                                              const Rational& tolerance);

/// The same enclosure, with states in place of positions.
template <class T>
Enclosure<T> by_state(const Decomposition& order, Enclosure<T> found) {
  const auto reordered = [&](const std::vector<T>& v) { return order.by_state(v); };
  found.lower = found.lower.mapped(reordered);
  if (found.upper) found.upper = found.upper->mapped(reordered);
  if (!found.own_bias.empty()) found.own_bias = reordered(found.own_bias);
  found.options = order.options_by_state(found.options);
  return found;
}

}  // namespace rmdp
