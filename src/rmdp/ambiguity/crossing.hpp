// Rows whose division by their sum carried a mass across the radius. Nature can then remove some
// successors from the row as it was written, and not from the row as it is held, or the reverse.
// The width of a widened model counts as its radius.
#pragma once

#include <optional>

#include "rmdp/model.hpp"

namespace rmdp {

struct Crossing {
  Index row = 0;  ///< The first, counted through the whole model.
  Rational sum;   ///< Its own.
  Rational largest_miss;
  /// With the radius of each such row divided by the sum too, so that nothing crosses.
  Model uncrossed;
};

/// Empty if there is no such row. Of a long row, only a few hundred sets of successors are tried.
std::optional<Crossing> find_crossing(const Model& model);
/// Whether there is one. This makes no second model.
bool has_crossing(const Model& model);

}  // namespace rmdp
