// Lemma 14.
#include "properties/paper/learned_policy_error.hpp"
#include "properties/measure/run.hpp"

namespace rmdp::properties::measure::learned_policy_error {

void conclude_at(const PlugIn& x, Tally& t, double r) {
  t.at_most("‖Ŵ − W‖", distance(x.w_hat, x.w) - x.delta / 20,
            x.error(r, x.w_hat) + x.tolerance / x.leak,
            x.error(r, x.w_hat, Term::radius) + x.tolerance / x.leak);
}

namespace {

void conclude(const PlugIn& x, Tally& t) { conclude_at(x, t, local_radius(x)); }

const bool registered = register_measured(
    {.id = "lemma-14",
     .title = "The plug-in error of the learned policy",
     .statement = "If R ≥ H_anc bounds the spans and N ≥ C ι max(1/(1−γ), σ/(1−γ)²), then on E(R), "
                  "‖Ŵ − W‖ ≤ C [√(B(R, β_emp)ι/N) + Rι/N + ε_opt]/(1−γ) + Δ/20.",
     .twin = "B without σR²"},
    kOnTheEvent, {on_the_event(conclude)});

}  // namespace
}  // namespace rmdp::properties::measure::learned_policy_error
