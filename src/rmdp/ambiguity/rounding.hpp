// How far rounding can move one sweep, for the generic worst row and for the tuned one. Every
// proved bound of an inexact solve rests on this.
#pragma once

#include "rmdp/model.hpp"
#include "rmdp/numbers/scalar.hpp"

namespace rmdp {

/// The true number is within `error` of `value`. The error is 0 only if every term is.
template <class T>
struct Enclosed {
  T value = 0;
  T error = 0;
};

/// What the rule for KL and χ² balls must know of its numbers.
template <class T>
struct CurvedLimits {
  T roundoff;
  T underflow;   ///< More than a sum can lose to it.
  T least_mass;  ///< With a smaller probability, underflow could matter.
  T greatest;    ///< Where the search for a parameter gives up.
  long most_rounds;
};
inline constexpr CurvedLimits<double> kCurvedInDoubles{0x1p-53, 1e-290, 1e-250, 1e300, 100};

/// The share of a radius that rounding can explain, in rows of this width. It is 0 when exact.
template <class T>
T dust_share(Index width) {
  return unit_roundoff<T>() * T(2 * width + 8);
}

/// A share that underflowed is off by more than its rounding. So in a size it counts as this.
template <class T>
decltype(auto) never_tiny(const T& share) {
  if constexpr (std::is_same_v<T, double>) {
    return double{std::max(share, 1e-270)};
  } else {
    return (share);
  }
}

/// More than a row's products can lose by underflow.
template <class T>
T underflow_error() {
  if constexpr (std::is_same_v<T, double>) return 1e-290;
  return 0;
}

/// No entry of a computed Tv − v is further than this from the exact one of the exact model, where
/// `size` is the Mdp's magnitude plus the largest |v|.
//
// With k the width, and in units of roundoff × size, to first order. The worst row's value moves by
// at most size × (the change of p in L1 + twice that of the radius), and by the change of v.
//
//   probabilities: read, summed, divided       k + 8
//   radius: read, and spent on k donors        2k + 8
//   dust moved or left (greedy_move.hpp)       4k + 16
//   the receiver's mass                        k
//   rewards, discount × v, ranking keys        14
//   expected transition reward                 2k + 13
//   the dot product                            2k + 3
//   the mixture, and subtracting v             k + 7
// That is 13k + 69. The tuned kernel's dual form has no receiver, and its test of the quantile errs
// by the dust and k roundings of a mass, so it stays within the same sum. The margin covers the
// higher orders. In a box the spare mass stands for the radius, and the lengths that it fills sum
// to no more than it does. The last term covers underflow. Contamination needs fewer roundings than
// a ball. For KL and χ² this covers all but the search, whose error is known only once it is done.
template <class T>
T sweep_error(Index width, const T& size) {
  return T(16 * std::size_t{width} + 96) * unit_roundoff<T>() * size + underflow_error<T>();
}

}  // namespace rmdp
