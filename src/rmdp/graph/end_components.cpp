// Drops the rows that leave their strong component, until none does. A state left with no way out
// of itself takes the rows into it along at once, so that a long path costs one round, not many.
#include "rmdp/graph/end_components.hpp"

#include <algorithm>

namespace rmdp {

Components end_components(const std::vector<Index>& first_row, const std::vector<Index>& first,
                          const std::vector<Index>& target) {
  const std::size_t states = first_row.size() - 1;
  std::vector<bool> kept(first.size() - 1);
  std::vector<Index> kept_count(states);
  std::vector<std::vector<std::pair<Index, Index>>> rows_into(states);
  for (Index s = 0; s < states; ++s) {
    for (Index row = first_row[s]; row < first_row[s + 1]; ++row) {
      for (Index e = first[row]; e < first[row + 1]; ++e) {
        if (target[e] == s) continue;
        rows_into[target[e]].emplace_back(s, row);
        kept[row] = true;
      }
      if (kept[row]) ++kept_count[s];
    }
  }
  while (true) {
    std::vector<Index> first_edge = {0};
    std::vector<Index> edges;
    for (Index s = 0; s < states; ++s) {
      for (Index row = first_row[s]; row < first_row[s + 1]; ++row) {
        if (kept[row])
          edges.insert(edges.end(), &target[first[row]], &target[first[row + 1] - 1] + 1);
      }
      first_edge.push_back(static_cast<Index>(edges.size()));
    }
    Components components = strong_components(first_edge, edges);
    std::vector<std::pair<Index, Index>> doomed;
    for (Index s = 0; s < states; ++s) {
      for (const auto& [owner, row] : rows_into[s]) {
        if (kept[row] && components.of[owner] != components.of[s]) doomed.emplace_back(owner, row);
      }
    }
    if (doomed.empty()) return components;
    while (!doomed.empty()) {
      const auto [owner, row] = doomed.back();
      doomed.pop_back();
      if (!kept[row]) continue;
      kept[row] = false;
      if (--kept_count[owner] == 0) {
        doomed.insert(doomed.end(), rows_into[owner].begin(), rows_into[owner].end());
      }
    }
  }
}

}  // namespace rmdp
