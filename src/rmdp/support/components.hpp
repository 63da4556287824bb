// Strongly connected components of a graph in compressed rows.
#pragma once

#include <span>
#include <vector>

#include "rmdp/model.hpp"

namespace rmdp {

/// Components are numbered so that no edge leads to a higher number. Within one, the members stand
/// as a depth-first search finishes them, so most edges lead to an earlier member.
struct Components {
  std::vector<Index> of;           ///< For each node.
  std::vector<Index> first = {0};  ///< For each component, and one past the end.
  std::vector<Index> members;

  [[nodiscard]] Index count() const { return static_cast<Index>(first.size() - 1); }
  [[nodiscard]] std::span<const Index> members_of(Index component) const {
    return std::span(members).subspan(first[component], first[component + 1] - first[component]);
  }
};

/// Node i has edges to target[first[i]], …, target[first[i + 1] − 1].
Components strong_components(const std::vector<Index>& first, const std::vector<Index>& target);

/// For each component of that graph, whether no edge leaves it.
std::vector<bool> closed_components(const Components& components, const std::vector<Index>& first,
                                    const std::vector<Index>& target);

}  // namespace rmdp
