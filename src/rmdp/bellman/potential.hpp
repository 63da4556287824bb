// The unknowns of the Bellman equation. With leak = 1 − discount, a chain P satisfies
//
//     gain = P gain,    gain + bias = reward + (1 − leak) P bias,    bias + slope = P slope.
//
// With a leak, the value is bias + gain / leak. Holding it so keeps the differences between states
// when the value itself dwarfs them. A *sum* has no gain: its bias is the value, and small values
// keep their digits beside large ones. Only an exact total has a slope.
#pragma once

#include <vector>

#include "rmdp/numbers/scalar.hpp"

namespace rmdp {

/// An empty vector stands for zeros.
template <class T>
struct Potential {
  std::vector<T> gain = {};
  std::vector<T> bias = {};
  std::vector<T> slope = {};

  [[nodiscard]] bool is_sum() const { return gain.empty(); }

  /// With `change` applied to each vector that is not empty.
  template <class Change>
  [[nodiscard]] auto mapped(Change change) const {
    using Vector = decltype(change(gain));
    const auto each = [&](const std::vector<T>& v) { return v.empty() ? Vector() : change(v); };
    return Potential<typename Vector::value_type>{each(gain), each(bias), each(slope)};
  }

  template <class To>
  [[nodiscard]] Potential<To> converted() const {
    return mapped([](const std::vector<T>& v) { return convert_all<To>(v); });
  }
};

/// Which bound is meant, in the sign of an Mdp.
enum class Side { lower = -1, neither = 0, upper = 1 };

/// x, measured outward from the truth.
template <class T>
T toward(Side side, const T& x) {
  return side == Side::lower ? -x : x;
}

}  // namespace rmdp
