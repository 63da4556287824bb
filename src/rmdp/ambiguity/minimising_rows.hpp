// All the rows of a set that minimise a vector, where Nature gives just one. Rank successors by the
// vector plus their transition reward, and let the cut be the highest rank at which the worst row
// leaves any mass. A minimising row empties what is above the cut, spends the rest of the radius
// anywhere at the cut, keeps what is below, and gives what it took to any states of lowest rank.
// Contamination below 1 keeps every successor. KL and χ² balls are not covered.
#pragma once

#include <vector>

#include "rmdp/ambiguity/nature.hpp"

namespace rmdp {

struct MinimisingRows {
  std::vector<Index> kept;  ///< Successors below the cut.
  std::vector<Index> at_cut;
  std::vector<Rational> mass_at_cut;
  Rational allowance;  ///< What may be taken at the cut.
  /// Where it may go; empty if the set is a point. One past the last state stands for all the
  /// model's states of least value.
  std::vector<Index> sinks;
};

/// `nature` ranks by `value` alone.
MinimisingRows minimising_rows(const UncertainRows<Rational>& all,
                               const std::vector<Rational>& value, Nature<Rational>& nature,
                               Index row);

}  // namespace rmdp
