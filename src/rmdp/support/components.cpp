// Tarjan's algorithm, with its own stack so that a million-state path does not overflow the real
// one.
#include "rmdp/support/components.hpp"

#include <algorithm>

#include "rmdp/support/tick.hpp"

namespace rmdp {

Components strong_components(const std::vector<Index>& first, const std::vector<Index>& target) {
  constexpr Index kDone = ~Index{0};
  struct Visit {
    Index node;
    Index edge;
    Index arrival;
    Index finished_before;
  };
  const auto nodes = static_cast<Index>(first.size() - 1);
  Components result;
  result.of.resize(nodes);
  result.members.reserve(nodes);
  result.first.reserve(nodes + 1);
  std::vector<Index> low(nodes);  // 0 until the node is visited
  std::vector<Visit> path;
  std::vector<Index> finished;
  Index clock = 0;
  const auto enter = [&](Index node) {
    tick(1 + first[node + 1] - first[node]);
    low[node] = ++clock;
    path.push_back({node, first[node], clock, static_cast<Index>(finished.size())});
  };
  for (Index root = 0; root < nodes; ++root) {
    if (low[root] == 0) enter(root);
    while (!path.empty()) {
      auto& [node, edge, arrival, finished_before] = path.back();
      const Index end = first[node + 1];
      for (; edge < end && low[target[edge]] != 0; ++edge)
        low[node] = std::min(low[node], low[target[edge]]);
      if (edge < end) {
        enter(target[edge]);
        continue;
      }
      finished.push_back(node);
      if (low[node] == arrival) {
        for (std::size_t i = finished_before; i < finished.size(); ++i) {
          low[finished[i]] = kDone;
          result.of[finished[i]] = result.count();
          result.members.push_back(finished[i]);
        }
        finished.resize(finished_before);
        result.first.push_back(static_cast<Index>(result.members.size()));
      }
      path.pop_back();
    }
  }
  return result;
}

std::vector<bool> closed_components(const Components& components, const std::vector<Index>& first,
                                    const std::vector<Index>& target) {
  std::vector<bool> closed(components.count(), true);
  for (Index s = 0; s + 1 < first.size(); ++s) {
    for (Index e = first[s]; e < first[s + 1]; ++e) {
      if (components.of[target[e]] != components.of[s]) closed[components.of[s]] = false;
    }
  }
  return closed;
}

}  // namespace rmdp
