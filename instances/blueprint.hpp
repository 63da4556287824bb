// A construction as plain rows over a scalar, which can be changed before they become a model.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "rmdp/model.hpp"

namespace rmdp::instances {

/// The integer k as a scalar of the same kind as `like`.
template <class T>
T constant(const T& like, int k) {
  return like * 0 + k;
}

/// One inequality of a construction's range.
template <class T>
struct Condition {
  std::string text;
  decltype(std::declval<T>() < std::declval<T>()) holds;
};

template <class T>
struct PlainRow {
  T reward;
  T radius;
  std::vector<std::pair<Index, T>> next;  ///< Distinct successors; a probability may be 0.
};

/// For each state, a row for each action.
template <class T>
using Blueprint = std::vector<std::vector<PlainRow<T>>>;

/// The row that goes from one state to another with this probability, and otherwise stays.
template <class T>
PlainRow<T> leave(Index from, Index to, const T& probability, const T& reward, const T& radius) {
  return {reward, radius, {{to, probability}, {from, 1 - probability}}};
}

Model to_model(const Blueprint<Rational>& blueprint);

/// Throws InputError with the first condition that fails.
void require(const std::string& family, const std::vector<Condition<Rational>>& conditions);

}  // namespace rmdp::instances
