// Proposes both bounds on a sum, a strong component at a time, from the last to the first.
#pragma once

#include <optional>
#include <vector>

#include "rmdp/solve/totals/sums.hpp"

namespace rmdp::totals {

template <class T>
struct Bracket {
  std::vector<T> lower;
  std::vector<T> upper;
  std::vector<Index> options;  ///< They earn the lower bound.
  std::vector<T> estimate;
};

/// Empty if a component has no bound at this precision, and its side has no constant one.
template <class T>
std::optional<Bracket<T>> bracket(const Sums<T>& sums);

}  // namespace rmdp::totals
