// Proves that g + h = Th has a solution with one gain g, and that every solution that is 0 at the
// anchor lies between two given lists. Two Bellman steps bound g, and one step tests each list.
//
// Read it beside "Bounds on the bias" in docs/certificate.md. "The bias" there has the proof.
#include "enclosure.hpp"

#include <algorithm>

#include "messages.hpp"
#include "step.hpp"

namespace verify {
namespace {

/// Tx − x, as rewards, for a list x in the user's sign.
Vector residuals(const PosedModel& model, const Policy* given, const Vector& x) {
  BellmanStep step(model, {.bias = x});
  Vector list(model.rows.size());
  for (std::size_t s = 0; s < list.size(); ++s) {
    list[s] = step.unscaled(step.backup(s, given).amount - step.worth(s).amount);
  }
  return list;
}

}  // namespace

void check_bias_bounds(const PosedModel& model, const Result& result) {
  if (!result.bias_bounds) return;
  const auto& [anchor, users_lower, users_upper] = *result.bias_bounds;
  if (users_lower[anchor] != 0 || users_upper[anchor] != 0) {
    throw rejection::anchor_not_zero(model, anchor);
  }
  for (std::size_t s = 0; s < users_lower.size(); ++s) {
    if (users_lower[s] > users_upper[s]) throw rejection::bias_bounds_cross(model, s);
  }

  const bool by_witness = result.witness && !result.exact;
  const Vector& users_lower_v = by_witness ? result.witness->lower.bias : result.bias;
  const Vector& users_upper_v = by_witness ? result.witness->upper.bias : result.bias;
  // An upper bound on a cost is a lower bound on its negative.
  const bool swap = result.problem.minimize;
  const Policy* given = result.problem.policy ? &*result.problem.policy : nullptr;

  const mpq_class least_gain =
      std::ranges::min(residuals(model, given, swap ? users_upper_v : users_lower_v));
  const mpq_class greatest_gain =
      std::ranges::max(residuals(model, given, swap ? users_lower_v : users_upper_v));
  const Vector at_lower = residuals(model, given, swap ? users_upper : users_lower);
  const Vector at_upper = residuals(model, given, swap ? users_lower : users_upper);
  for (std::size_t s = 0; s < at_lower.size(); ++s) {
    if (s == anchor) continue;
    if (at_lower[s] <= greatest_gain)
      throw rejection::bias_not_proved(model, s, swap ? "upper" : "lower");
    if (at_upper[s] >= least_gain)
      throw rejection::bias_not_proved(model, s, swap ? "lower" : "upper");
  }
}

}  // namespace verify
