// The floating-point solver for sums: see sums.hpp.
#pragma once

#include "rmdp/solve/floating.hpp"

namespace rmdp {

/// Whether the problem is solved as a sum. The others are solved through a gain and a bias, which
/// keep the differences between states when the values dwarf them.
bool is_sum(const Problem& problem);

/// Whether the gain is a sum too: only absorbing states pay, and not all of them alike. It is then
/// the expected reward of the state in which a run ends.
bool gain_is_a_sum(const Model& model, const Problem& problem);

template <class T>
struct SumBounds {
  /// Proved, but it need not meet the tolerance.
  std::optional<Enclosure> enclosure;
  /// Near-optimal values. Empty if none were found, or some are infinite.
  std::vector<T> estimate = {};
};

template <class T>
SumBounds<T> enclose_sum(const Model& model, const Problem& problem, const Rational& tolerance,
                         const SumStart& start);

/// Near-optimal values, as the bias, and options. They come from doubles, with no bound proved.
std::optional<Start> estimate_sum(const Model& model, const Problem& problem);

}  // namespace rmdp
