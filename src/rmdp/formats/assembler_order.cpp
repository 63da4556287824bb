// Orders the assembler's runs by state, and within a state by action.
#include <algorithm>
#include <numeric>

#include "rmdp/formats/assembler.hpp"

namespace rmdp {
namespace {

/// Puts the stretch [start(i), start(i + 1)) for each i of `order` after the one before.
template <class T, class Start>
void reorder_stretches(std::vector<T>& array, const std::vector<Index>& order, Start start) {
  if (array.empty()) return;
  std::vector<T> result(array.size());
  std::size_t out = 0;
  for (const Index i : order) {
    for (Index at = start(i); at < start(i + 1); ++at) result[out++] = array[at];
  }
  array = std::move(result);
}

}  // namespace

void Assembler::order_runs() {
  std::vector<Index> order(run_state_.size());
  std::iota(order.begin(), order.end(), 0);
  if (!std::is_sorted(run_state_.begin(), run_state_.end())) {
    std::stable_sort(order.begin(), order.end(),
                     [&](Index a, Index b) { return run_state_[a] < run_state_[b]; });
  }
  std::vector<std::optional<std::int64_t>> integer(actions_.keys().size());
  std::ranges::transform(actions_.keys(), integer.begin(),
                         [&](LabelKey key) { return action_keys_.integer(key); });
  std::vector<std::int64_t> rank(integer.size());
  for (auto first = order.begin(), last = first; first != order.end(); first = last) {
    bool integers = true;
    for (; last != order.end() && run_state_[*last] == run_state_[*first]; ++last) {
      const std::optional<std::int64_t>& value = integer[data_.action[*last]];
      integers = integers && value;
      rank[data_.action[*last]] = value.value_or(0);
    }
    if (!integers) {
      for (auto run = last; run-- != first;) rank[data_.action[*run]] = *run;
    }
    const auto before = [&](Index a, Index b) {
      return std::pair(rank[data_.action[a]], a) < std::pair(rank[data_.action[b]], b);
    };
    if (!std::is_sorted(first, last, before)) std::sort(first, last, before);
  }
  if (std::is_sorted(order.begin(), order.end())) return;

  const auto entry_of = [&](Index run) { return data_.first_entry[run]; };
  reorder_stretches(data_.target, order, entry_of);
  for (auto* array : {&data_.weight, &data_.upper, &data_.transition_reward})
    reorder_stretches(*array, order, entry_of);
  const auto itself = [](Index run) { return run; };
  for (auto* array : {&run_state_, &run_line_, &data_.action})
    reorder_stretches(*array, order, itself);
  for (auto* array : {&data_.reward, &data_.radius}) reorder_stretches(*array, order, itself);
  std::vector<Index> first_entry(order.size() + 1);
  for (std::size_t i = 0; i < order.size(); ++i) {
    first_entry[i + 1] = first_entry[i] + entry_of(order[i] + 1) - entry_of(order[i]);
  }
  data_.first_entry = std::move(first_entry);
}

}  // namespace rmdp
