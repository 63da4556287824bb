#include "rmdp/graph/decomposition.hpp"

#include "rmdp/ambiguity/avoidance.hpp"
#include "rmdp/support/components.hpp"

namespace rmdp {

// A row from which nature can jump leads to one more node, and that leads to every state. So it is
// in the last component.
Decomposition::Decomposition(const PosedModel& posed, Settled settled)
    : posed_(posed), settled_(std::move(settled)), position_(posed.states()) {
  const ModelData& data = posed.data();
  const Avoidance sets(posed.model());
  const bool can_jump = nature_can_jump(posed.model());
  std::vector<Index> state_of;  // each node
  state_of.reserve(posed.states());
  for (Index s = 0; s < posed.states(); ++s) {
    position_[s] = settled_.is_open(s) ? static_cast<Index>(state_of.size()) : Settled::kOpen;
    if (settled_.is_open(s)) state_of.push_back(s);
  }
  const auto hub = static_cast<Index>(state_of.size());
  std::vector<Index> first = {0};
  std::vector<Index> edges;
  first.reserve(hub + 2);
  edges.reserve(data.target.size());
  for (const Index s : state_of) {
    posed.for_each_row(s, [&](Index row) {
      if (!posed.plays(s)) return;
      for (const Index next : data.of_row(data.target, row)) {
        if (position_[next] != Settled::kOpen) edges.push_back(position_[next]);
      }
      if (!can_jump || !sets.reaches_anywhere(row)) return;
      edges.push_back(hub);
      jumps_ = true;
    });
    first.push_back(static_cast<Index>(edges.size()));
  }
  if (jumps_) {
    for (Index node = 0; node < hub; ++node) edges.push_back(node);
    first.push_back(static_cast<Index>(edges.size()));
  }
  Components parts = strong_components(first, edges);
  one_is_closed_ = settled_.groups.empty() &&
                   std::ranges::count(closed_components(parts, first, edges), true) == 1;
  if (jumps_) {
    std::erase(parts.members, hub);
    --parts.first.back();
  }
  first_ = shifted(std::move(parts.first), static_cast<Index>(settled_.groups.size()));
  open_ = std::move(parts.members);
  if (!settled_.group.empty()) position_ = settled_.group;
  for (Index i = 0; i < open_.size(); ++i) {
    open_[i] = state_of[open_[i]];
    position_[open_[i]] = first_open() + i;
  }
}

Index Decomposition::largest_component() const {
  Index largest = 0;
  for (Index c = 0; c < components(); ++c) largest = std::max(largest, component(c).size());
  return largest;
}

std::vector<Index> Decomposition::options_by_state(const std::vector<Index>& options) const {
  std::vector<Index> result = settled_.option;
  result.resize(position_.size());
  for (Index i = 0; i < open_.size(); ++i) result[open_[i]] = options[first_open() + i];
  return result;
}

}  // namespace rmdp
