// A set of states is an ascending list without repeats.
#pragma once

#include <algorithm>
#include <vector>

#include "rmdp/model.hpp"

namespace rmdp {

inline std::vector<Index> as_set(std::vector<Index> states) {
  std::sort(states.begin(), states.end());
  states.erase(std::unique(states.begin(), states.end()), states.end());
  return states;
}

/// For each of so many states, whether it is in the set.
inline std::vector<bool> marked(Index states, const std::vector<Index>& set) {
  std::vector<bool> inside(states);
  for (const Index s : set) inside[s] = true;
  return inside;
}

/// Those labelled "init", if any.
inline std::vector<Index> initial_states(const Model& model) {
  const auto found = model.labels().find("init");
  return found == model.labels().end() ? std::vector<Index>() : found->second;
}

}  // namespace rmdp
