// The state from which a bias is best measured. Bounds on a bias widen with the time that a run
// takes to reach it, and for a state that is seldom visited that can be astronomical.
#pragma once

#include <optional>

#include "rmdp/linear/system.hpp"

namespace rmdp {

/// The states of the chain's recurrent class, ascending. Empty if it has several.
std::vector<Index> only_recurrent_class(const std::vector<Index>& first,
                                        const std::vector<Index>& target);

/// A recurrent state in which the chain is about most often. Empty if it has several classes.
std::optional<Index> most_visited(const SparseRows<double>& chain);

}  // namespace rmdp
