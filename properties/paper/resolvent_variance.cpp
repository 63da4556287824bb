// Lemma 18. Nothing in it is random, so the batch only supplies a kernel.
#include <algorithm>
#include <cmath>

#include "properties/measure/plug_in_studies.hpp"
#include "properties/measure/run.hpp"

namespace rmdp::properties::measure::resolvent_variance {
namespace {

/// A policy's own value has ξ_V = 0, so there the twin is the claim itself.
void bound(const PlugIn& x, Tally& t, bool rough, const Actions& policy, const Kernel& p,
           const Vector& v) {
  Vector residual(v.size());
  Vector excess(v.size());
  for (Index s = 0; s < v.size(); ++s) {
    Vector here(v.size());
    here[s] = 1;
    const double reward = x.truth.reward[x.truth.first_row[s] + policy[s]];
    residual[s] = std::abs(x.leak * v[s] - reward - (1 - x.leak) * shift(p[s], here, v));
    const double moved = std::abs(shift(p[s], x.row(s, policy).truth, x.anchor_bias));
    excess[s] = std::max(0., moved - x.sigma * x.anchor_span);
  }
  const double r = std::max(x.anchor_span, span(v));
  const double twin = x.budget(r, v) + r * resolvent_norm(p, x.leak, excess);
  t.at_most(rough ? "a rough vector" : "a policy's value",
            x.leak * resolvent_deviation(p, x.leak, v),
            std::sqrt(twin + r * resolvent_norm(p, x.leak, residual)),
            rough ? std::optional(std::sqrt(twin)) : std::nullopt);
}

void conclude(const PlugIn& x, RandomStream& stream, Tally& t) {
  Actions policy(x.u.size());
  for (Index s = 0; s < policy.size(); ++s) {
    policy[s] = static_cast<Index>(stream.below(x.model.actions(s)));
  }
  const DenseMdp& around = stream.below(2) == 0 ? x.truth : x.empirical;
  const Vector value = x.value_in(x.truth, policy);
  bound(x, t, false, policy, PlugIn::worst_kernel(around, policy, value), value);

  // Far from solving the equation, and no higher than the value at its lowest.
  Vector rough(value.size());
  for (double& entry : rough) entry = std::sqrt(x.r0 / x.leak) * stream.uniform();
  const double level = least(value) - least(rough);
  for (double& entry : rough) entry += level;
  bound(x, t, true, policy, PlugIn::worst_kernel(around, policy, value), rough);
}

const bool registered = register_measured(
    {.id = "lemma-18",
     .title = "The anchored resolvent-variance bound",
     .statement = "Let V = r^π + γPV + b, with P in the true or the empirical uncertainty set, "
                  "(1−γ) min V ≤ 1 and R ≥ max(H_anc, span V). If |b| ≤ |ξ_V| and |(P − P^{0,π})h̄| "
                  "≤ C_res σH_anc + |ξ_h|, then ‖(I − γP)⁻¹ √Var_P(V)‖ ≤ "
                  "C √(B(R, β) + R‖G_P|ξ_V|‖ + R‖G_P|ξ_h|‖)/(1−γ).",
     .twin = "the bound without the term in ξ_V"},
    "C_res = 1; R, ξ_V and ξ_h are the least allowed.", {on_all_batches(conclude)});

}  // namespace
}  // namespace rmdp::properties::measure::resolvent_variance
