// The Bellman operators written a second time, so that claims about them do not rest on the code
// that the solvers iterate. No mass is moved here: a row is read from the model, and its worst
// expectation is the largest over α of p0·min(v, α) − σ(α − min v). Intervals have a dual of the
// same kind.
#pragma once

#include <optional>
#include <vector>

#include "rmdp/solve.hpp"

namespace rmdp::properties {

/// The row's reward plus its worst expectation of v. `floor` is min v, the worth that nature can
/// send mass to; without it, nature keeps to the row's successors.
Rational dual_value(const Row& row, const std::vector<Rational>& v, Support support,
                    const std::optional<Rational>& floor);

/// Tv, for the problem's policy and discount where it has them. Rewards are maximised.
std::vector<Rational> dual_operator(const Model& model, const std::vector<Rational>& v,
                                    const Problem& problem = {});

/// The least ρ̄ that makes (ρ̄, h̄) a nominal anchor.
Rational least_anchor_level(const Model& model, const std::vector<Rational>& anchor);

}  // namespace rmdp::properties
