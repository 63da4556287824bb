// Tarjan's algorithm, with its own stack so that a million-state path does not overflow the real
// one.
#include "rmdp/support/components.hpp"

#include <algorithm>

#include "rmdp/support/tick.hpp"

namespace rmdp {

Components strong_components(const std::vector<Index>& first, const std::vector<Index>& target) {
  constexpr Index kUnset = ~Index{0};
  const std::size_t nodes = first.size() - 1;
  Components result;
  result.of.assign(nodes, kUnset);
  std::vector<Index> arrival(nodes, kUnset);
  std::vector<Index> low(nodes);
  std::vector<Index> next_edge(first.begin(), first.end() - 1);
  std::vector<Index> path;
  std::vector<Index> open;
  Index clock = 0;
  for (Index root = 0; root < nodes; ++root) {
    if (arrival[root] == kUnset) path.push_back(root);
    while (!path.empty()) {
      const Index node = path.back();
      tick();
      if (arrival[node] == kUnset) {
        arrival[node] = low[node] = clock++;
        open.push_back(node);
      }
      if (next_edge[node] < first[node + 1]) {
        const Index next = target[next_edge[node]];
        if (arrival[next] == kUnset) {
          path.push_back(next);
          continue;
        }
        if (result.of[next] == kUnset) low[node] = std::min(low[node], low[next]);
        ++next_edge[node];
        continue;
      }
      path.pop_back();
      if (low[node] != arrival[node]) continue;
      while (result.of[node] == kUnset) {
        result.of[open.back()] = result.count();
        result.members.push_back(open.back());
        open.pop_back();
      }
      result.first.push_back(static_cast<Index>(result.members.size()));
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
