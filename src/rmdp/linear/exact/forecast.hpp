// Refuses a hopeless exact system from its likeness in doubles, before any fraction is made.
#pragma once

#include <vector>

#include "rmdp/linear/system.hpp"

namespace rmdp::exact_system {

/// `moves` is a chain, and `values` nearly solve its system. Throws LimitError if one of its blocks
/// would be put on trial, and could not even be factored within that.
void refuse_if_hopeless(const SparseRows<double>& moves, const std::vector<double>& values);

}  // namespace rmdp::exact_system
