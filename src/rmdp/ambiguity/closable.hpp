// A row can be kept inside a set if nature can remove its nominal mass outside and, under
// nominal support, it has a successor inside. Below radius 1 the first implies the second. A row of
// intervals can be if its lower ends outside are 0 and its upper ends inside sum to at least 1.
#pragma once

#include <vector>

#include "rmdp/ambiguity/closure.hpp"

namespace rmdp {

/// A node for each state and a rule for each row, or for each of `rows` if that is given.
ClosureRules closable_sets(const Model& model, ClosureRules::Need need,
                           const std::vector<bool>* rows = nullptr);

/// Whether all rows have a part in common of mass above 2σ. A closed set leaves out at most σ of
/// it, and every state is left out by one of two disjoint sets, so there are then no two. Of
/// intervals, the lower ends count.
bool rows_overlap(const Model& model);

}  // namespace rmdp
