// Proves that g + h = Th has a solution with one gain g, and that every solution that is 0 at the
// anchor lies between two given lists. Two Bellman steps bound g, and one step tests each list.
//
// Read it beside "Bounds on the bias" in docs/reference/certificate.md. "The bias" there has the
// proof.
#include "enclosure.hpp"

#include <utility>

#include "messages.hpp"
#include "rule.hpp"
#include "step.hpp"

namespace verify {
namespace {

/// Requires that a step move one list strictly inward, in every state but the anchor: T upper − g⁻
/// must be below upper, and T lower − g⁺ above lower. The list is in the user's sign.
void require_inward(const PosedModel& model, const Result& result, Side side, List list,
                    const mpq_class& gain) {
  BellmanStep step(model, side, {.bias = list});
  const mpq_class limit = step.scaled(gain);
  for (std::size_t s = 0; s < list.size(); ++s) {
    if (s == result.bias_bounds->anchor) continue;
    const mpq_class& residual = step.residual(s, step.backup(s, given_policy(result)));
    if (side == Side::upper ? residual < limit : residual > limit) continue;
    const bool users_upper = (side == Side::upper) != result.problem.minimize;
    throw rejection::bias_not_proved(model, s, users_upper ? "upper" : "lower");
  }
}

}  // namespace

void check_bias_bounds(const PosedModel& model, const Result& result) {
  if (!result.bias_bounds) return;
  auto [anchor, lower, upper] = *result.bias_bounds;
  if (*lower[anchor] != 0 || *upper[anchor] != 0) throw rejection::anchor_not_zero(model, anchor);
  for (std::size_t s = 0; s < lower.size(); ++s) {
    if (*lower[s] > *upper[s]) throw rejection::bias_bounds_cross(model, s);
  }

  const bool by_witness = result.witness && !result.exact;
  List lower_v = by_witness ? result.witness->lower.bias : result.bias;
  List upper_v = by_witness ? result.witness->upper.bias : result.bias;
  if (result.problem.minimize) {  // An upper bound on a cost is a lower bound on its negative.
    std::swap(lower, upper);
    std::swap(lower_v, upper_v);
  }

  // With all levels 0, the extremes are over all states.
  const FlatPolicy* given = given_policy(result);
  const mpq_class least_gain = extreme_residual(model, Side::lower, given, {.bias = lower_v});
  const mpq_class greatest_gain = extreme_residual(model, Side::upper, given, {.bias = upper_v});
  require_inward(model, result, Side::lower, lower, greatest_gain);
  require_inward(model, result, Side::upper, upper, least_gain);
}

}  // namespace verify
