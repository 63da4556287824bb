// The Markov chain that a policy and nature's replies leave, and its evaluation.
//
// Discounted and average reward share one form. With leak = 1 − discount, or 0 for the average,
//
//     gain = P gain,    gain + bias = reward + (1 − leak) P bias.
//
// With a leak, the gain is one number and the value is bias + gain / leak. Holding it so keeps
// the differences between states when the value itself dwarfs them.
#pragma once

#include <optional>
#include <vector>

#include "rmdp/linear/system.hpp"

namespace rmdp {

template <class T>
struct Chain {
  SparseRows<T> rows;  ///< Positive probabilities.
  std::vector<T> reward;
};

/// The systems of recurrent and of transient states may differ in kind.
struct ChainHints {
  LinearHint recurrent;
  LinearHint transient;
};

template <class T>
struct Potential {
  std::vector<T> gain;
  std::vector<T> bias;
  /// Differences in gain, and in bias, that rounding could explain. Both are 0 when exact.
  T gain_noise = 0;
  T bias_noise = 0;
  /// Exact solvers compare gains first and biases second, and this is 0. With rounding, that order
  /// cycles where gains differ by about the noise, so floating point compares
  /// gain_weight × gain + bias, as a very long horizon would.
  T gain_weight = 0;
  /// For an exact total, the third level: bias + slope = P slope. Else empty.
  std::vector<T> slope = {};

  static Potential zero(Index states) {
    return {std::vector<T>(states, T(0)), std::vector<T>(states, T(0))};
  }
  template <class From>
  static Potential from(const Potential<From>& other) {
    return {convert_all<T>(other.gain), convert_all<T>(other.bias), 0, 0,
            convert<T>(other.gain_weight)};
  }
};

/// With several recurrent classes an exact bias averages to 0 on each, as in the limit of
/// discounting. Gains that rounding cannot tell apart come out equal. `near` is a starting guess.
/// Empty if floating point breaks down.
template <class T>
std::optional<Potential<T>> evaluate(const Chain<T>& chain, const T& leak, const Potential<T>& near,
                                     ChainHints& hints);

/// Without a leak, the first three terms of the value's expansion near a discount of 1.
Potential<Rational> evaluate_with_slope(const Chain<Rational>& chain);

/// I − (1 − leak) P on these states, in their order, as if the others ended the run. Where
/// `anchor` is not empty, row i gains a 1 in column anchor[i].
template <class T>
SparseRows<T> system_matrix(const SparseRows<T>& rows, const T& leak,
                            const std::vector<Index>& states, const std::vector<Index>& anchor);

/// For each node, the least and the greatest of `level` over the `marked` nodes that it can reach.
/// Every node must reach one.
template <class T>
std::vector<std::pair<T, T>> reachable_range(const std::vector<Index>& first,
                                             const std::vector<Index>& target,
                                             const std::vector<T>& level,
                                             const std::vector<bool>& marked);

}  // namespace rmdp
