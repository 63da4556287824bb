// The floating-point solver for sums: see sums.hpp.
#pragma once

#include "rmdp/solve/floating.hpp"

namespace rmdp {

/// Whether the problem is solved as a sum. The others are solved through a gain and a bias, which
/// keep the differences between states when the values dwarf them.
bool is_sum(const Problem& problem);

/// Proved bounds at this precision, which need not meet the tolerance. `start` is used and updated
/// as in Attempt.
template <class T>
std::optional<Enclosure> enclose_sum(const Model& model, const Problem& problem,
                                     const Rational& tolerance,
                                     std::optional<Potential<Rational>>& start);

/// Near-optimal values from doubles, with no bound proved.
std::optional<std::vector<double>> estimate_sum(const Model& model, const Problem& problem);

}  // namespace rmdp
