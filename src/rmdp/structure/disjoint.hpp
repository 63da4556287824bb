// Two disjoint closed sets, or a proof that there are none. The question is NP-hard, so the work is
// limited and the answer may be neither.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "rmdp/ambiguity/closure.hpp"

namespace rmdp {

struct DisjointSets {
  enum class Outcome { none, found, undecided };
  Outcome outcome = Outcome::undecided;
  std::array<std::vector<Index>, 2> sets;  ///< If found: one for each system of rules, ascending.
};

/// `first` must need some rule of each node; `second` may be the same object. The budget is in
/// units of Core::work. By default it is unlimited up to 20 nodes, and beyond that linear in the
/// size of the rules.
DisjointSets find_disjoint_sets(const ClosureRules& first, const ClosureRules& second,
                                std::optional<std::uint64_t> budget = std::nullopt);

}  // namespace rmdp
