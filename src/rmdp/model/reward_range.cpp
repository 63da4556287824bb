// Doubles find the ends roughly, so that only the few rewards near them are compared exactly.
#include "rmdp/model/reward_range.hpp"

#include <cmath>
#include <optional>

#include "rmdp/model/data.hpp"

namespace rmdp {
namespace reward_ends {
namespace {

template <class Visit>
void for_each_payment(const ModelData& data, Visit visit) {
  for (Index row = 0; row < data.reward.size(); ++row) {
    if (data.transition_reward.empty()) {
      visit(data.reward[row], Packed());
      continue;
    }
    for (const Packed paid : data.of_row(data.transition_reward, row))
      visit(data.reward[row], paid);
  }
}

/// The greatest of sign × payment, times the sign.
Rational furthest(const ModelData& data, int sign) {
  const auto bounds = [&](Packed own, Packed paid) {
    const double a = data.numbers.approximate(own);
    const double b = paid.is_zero() ? 0 : data.numbers.approximate(paid);
    const double doubt = 1e-14 * (std::abs(a) + std::abs(b)) + 1e-300;
    return std::pair(sign * (a + b) - doubt, sign * (a + b) + doubt);
  };
  double reached = -HUGE_VAL;
  for_each_payment(data, [&](Packed own, Packed paid) {
    if (const double low = bounds(own, paid).first; low > reached) reached = low;
  });
  std::optional<Rational> end;
  std::pair<Packed, Packed> last;
  for_each_payment(data, [&](Packed own, Packed paid) {
    if ((end && last == std::pair(own, paid)) || bounds(own, paid).second < reached) return;
    last = {own, paid};
    const Rational exact = sign * (data.numbers.exact(own) + data.numbers.exact(paid));
    if (!end || exact > *end) end = exact;
  });
  return sign * end.value();
}

}  // namespace
}  // namespace reward_ends

std::pair<Rational, Rational> reward_range(const Model& model) {
  const ModelData& data = ModelData::of(model);
  return {reward_ends::furthest(data, -1), reward_ends::furthest(data, 1)};
}

Rational largest_reward(const Model& model) {
  const auto [low, high] = reward_range(model);
  return std::max<Rational>(-low, high);
}

}  // namespace rmdp
