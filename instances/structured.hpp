// Models of any size with the structure that users' models have: few successors, slow mixing,
// absorbing states and periods. They have radius 0 and nominal support, and depend on their size
// alone. Each throws InputError for a size below 2, or past the limit on states.
#pragma once

#include <string_view>
#include <vector>

#include "rmdp/model.hpp"

namespace rmdp::instances {

/// A slippery walk on a square to the far corner, which pays 1 and returns to the start.
Model grid(Index side);

/// A more slippery walk, on which the far corner and about one cell in 20 absorb. Only the corner
/// pays, so the gain is the chance of reaching it.
Model lake(Index side);

/// A queue at full load. Faster service costs more, and so does each waiting customer.
Model queue(Index states);

/// Three queues in a row, each with this many lengths, and a helper who speeds up any one of them.
Model tandem(Index lengths);

/// Wait for a stand of trees to age, at the risk of fire, or cut it.
Model forest(Index ages);

/// Stock carried through the 52 weeks of a year, at changing prices. Every policy is periodic.
Model seasons(Index stocks);

/// A gambler with three stakes, between two absorbing ends of which the upper pays 1.
Model ruin(Index states);

/// RiverSwim: a small reward downstream, and a large one at the far end.
Model river(Index states);

/// Stay and earn a little, or go on. Only the last state pays well.
Model corridor(Index states);

/// A cycle that pays 1 and −1 in turn. If its length is even, they cancel.
Model ring(Index states);

struct StructuredFamily {
  std::string_view name;
  Model (*build)(Index size);
};

/// All of the above.
std::vector<StructuredFamily> structured_families();

}  // namespace rmdp::instances
