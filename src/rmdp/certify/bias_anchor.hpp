// The state from which a bias is best measured. Bounds on a bias widen with the time that a run
// takes to reach it, and for a state that is seldom visited that can be astronomical.
#pragma once

#include <vector>

#include "rmdp/linear/system.hpp"

namespace rmdp {

/// The states of the chain's recurrent class, ascending. Empty if it has several.
std::vector<Index> only_recurrent_class(const std::vector<Index>& first,
                                        const std::vector<Index>& target);

/// Those states, from the one that a run from `start` comes to wait for least. It is an estimate,
/// but always the same one.
std::vector<Index> by_waiting_time(const SparseRows<double>& chain, Index start);

}  // namespace rmdp
