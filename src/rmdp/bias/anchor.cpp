// A run starts in every recurrent state and lasts very long. Its expected visits solve the
// transposed system of a discounted chain, which unlike the stationary equation is regular.
#include "rmdp/bias/anchor.hpp"

#include <numeric>

#include "rmdp/solve/chain.hpp"
#include "rmdp/support/components.hpp"

namespace rmdp {
namespace anchoring {
namespace {

constexpr double kLeak = 0x1p-26;

SparseRows<double> transposed(const SparseRows<double>& matrix) {
  SparseRows<double> result = matrix;
  std::ranges::fill(result.first, 0);
  for (const Index column : matrix.column) ++result.first[column + 1];
  std::partial_sum(result.first.begin(), result.first.end(), result.first.begin());
  std::vector<Index> free = result.first;
  for (Index row = 0; row < matrix.size(); ++row) {
    for (Index e = matrix.first[row]; e < matrix.first[row + 1]; ++e) {
      const Index place = free[matrix.column[e]]++;
      result.column[place] = row;
      result.value[place] = matrix.value[e];
    }
  }
  return result;
}

}  // namespace
}  // namespace anchoring

std::vector<Index> only_recurrent_class(const std::vector<Index>& first,
                                        const std::vector<Index>& target) {
  const Components parts = strong_components(first, target);
  if (std::ranges::count(closed_components(parts, first, target), true) != 1) return {};
  const std::span<const Index> members = parts.members_of(0);  // the first is always closed
  std::vector<Index> states(members.begin(), members.end());
  std::ranges::sort(states);
  return states;
}

std::vector<Index> by_visits(const SparseRows<double>& chain) {
  using namespace anchoring;
  const std::vector<Index> states = only_recurrent_class(chain.first, chain.column);
  if (states.empty()) return {};
  LinearHint hint;
  const auto visits =
      LinearSystem<double>(transposed(system_matrix(chain, kLeak, states, {})), {}, hint)
          .solve(std::vector<double>(states.size(), 1));
  std::vector<Index> order(states.size());
  std::iota(order.begin(), order.end(), Index{0});
  if (visits && all_finite(*visits)) {
    std::ranges::stable_sort(order, std::greater<>(), [&](Index i) { return (*visits)[i]; });
  }
  for (Index& i : order) i = states[i];
  return order;
}

}  // namespace rmdp
