// Maximal end components: the largest sets within which a player can stay, and move freely, for
// ever.
#pragma once

#include <vector>

#include "rmdp/support/components.hpp"

namespace rmdp {

/// State s has rows first_row[s], …, and row i leads to target[first[i]], …. A state that lies in
/// no end component is a component of its own.
Components end_components(const std::vector<Index>& first_row, const std::vector<Index>& first,
                          const std::vector<Index>& target);

}  // namespace rmdp
