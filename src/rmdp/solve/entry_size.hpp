// The default accuracy is a share of each entry's own size, so that one huge value hides no error
// in the others. An entry's size is its absolute value, but at least a floor.
#pragma once

#include <optional>
#include <utility>

#include "rmdp/solve.hpp"

namespace rmdp {

/// 10^-6.
Rational default_share();

/// 1, or the largest reward in absolute value if that is less and the question counts rewards.
Rational size_floor(const Model& model, const Problem& problem);

/// What a solver's tolerance is a share of: the largest value if that exceeds 1, unless the
/// question is relative.
Rational tolerance_unit(const Result& result);

/// The two sides of an inexact result's witness, where they bound each state's finite value by
/// themselves. They are often far closer to it than the error bound. Null for other results.
std::pair<const std::vector<Rational>*, const std::vector<Rational>*> witnessed_ends(
    const Result& result);

/// The most that this entry is off. Unless a policy was given, the result's own policy is worth as
/// much to within the same error.
Rational error_at(const Result& result, Index state);

/// The least and the greatest that this finite entry can truly be.
std::pair<Rational, Rational> bounds_at(const Result& result, Index state);

/// Bounds on the greatest distance between the true entries of two results. Empty if it is
/// infinite.
std::optional<Bounds> greatest_gap(const Result& one, const Result& other);

}  // namespace rmdp
