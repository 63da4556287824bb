// Lemma 13. Under the trivial anchor the term Rβ carries the whole error.
#include <algorithm>

#include "properties/measure/plug_in_studies.hpp"
#include "properties/measure/run.hpp"

namespace rmdp::properties::measure::fixed_policy_error {
namespace {

void for_the_optimum(const PlugIn& x, Tally& t) {
  const double r = local_radius(x);
  t.at_most("‖Û − U‖ on E(R)", distance(x.u_hat, x.u) - x.delta / 50, x.error(r, x.u),
            x.error(r, x.u, Term::defect));
}

/// The policy takes the first action, which on a seesaw is the worst.
void for_any_policy(const PlugIn& x, Tally& t) {
  const Actions policy(x.u.size());
  const Vector v = x.value_in(x.truth, policy);
  const Vector v_hat = x.value_in(x.empirical, policy);
  const double r = std::max(x.anchor_span, 2 * span(v));
  if (span(v_hat) > r) return;
  t.at_most("‖V̂^π − V^π‖", distance(v_hat, v) * (1 - 1. / 50), x.error(r, v),
            x.error(r, v, Term::defect));
}

const bool registered = register_measured(
    {.id = "lemma-13",
     .title = "The plug-in error of a fixed policy",
     .statement = "If R ≥ H_anc bounds the spans and N ≥ C ι max(1/(1−γ), σ/(1−γ)²), then on E(R), "
                  "‖Û − U‖ ≤ C [√(B(R, β*)ι/N) + Rι/N]/(1−γ) + Δ/50. For any fixed deterministic "
                  "π, with probability 1 − O(δ), the same bounds ‖V̂^π − V^π‖, with the defect of "
                  "V^π for β* and that error for Δ.",
     .twin = "B without Rβ"},
    kOnTheEvent, {on_the_event(for_the_optimum), on_most_batches(recursion_need, for_any_policy)});

}  // namespace
}  // namespace rmdp::properties::measure::fixed_policy_error
