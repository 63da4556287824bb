// Whether a solution h of g + h = Th is the only one, up to a constant.
//
// Let h + d be another. Where d is greatest, some action is greedy for h and has all its minimising
// rows inside that set: the agent can hold it. Where d is least, every greedy action has a
// minimising row inside that set: nature can hold it. So h is unique unless two such sets are
// disjoint. If they are, it is not.
//
// For a state s where d is greatest, take an action that is best for h + d, its reward r, and any
// row p that minimises for h. Then g + h(s) + d(s) ≤ r + p·(h + d) and g + h(s) ≥ r + p·h. So d(s)
// ≤ p·d, and both are equalities. Where d is least, take a greedy action and its worst row for h +
// d, and both inequalities reverse. A set that can be held can also be closed, so a unichain model
// has a unique h.
#pragma once

#include <vector>

#include "rmdp/bellman/mdp.hpp"
#include "rmdp/structure/disjoint.hpp"

namespace rmdp {

/// For each row, whether it attains Th in its state.
std::vector<bool> greedy_rows(const Mdp<Rational>& mdp, const std::vector<Rational>& h);

/// A set that the agent can hold and a disjoint one that nature can hold, in this order. The
/// budget is that of find_disjoint_sets().
DisjointSets find_held_sets(const Mdp<Rational>& mdp, const std::vector<Rational>& h,
                            std::optional<std::uint64_t> budget = std::nullopt);

}  // namespace rmdp
