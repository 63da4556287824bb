// Lemma 25. The resolvent's kernel is worst for W, and the variance's for Ŵ.
#include <cmath>

#include "properties/measure/plug_in_studies.hpp"
#include "properties/measure/run.hpp"

namespace rmdp::properties::measure::learned_mismatched_variance {
namespace {

void conclude(const PlugIn& x, Tally& t) {
  const double r = local_radius(x);
  const Vector spread = deviations(PlugIn::worst_kernel(x.truth, x.learned, x.w_hat), x.w_hat);
  const Kernel p = PlugIn::worst_kernel(x.truth, x.learned, x.w);
  const double term =
      kLearnedStep.spread * std::sqrt(x.noise) * resolvent_norm(p, x.leak, spread) / x.leak;
  t.at_most("T6′", term - distance(x.w_hat, x.w) / 20, x.error(r, x.w_hat) + x.tolerance / x.leak,
            x.error(r, x.w_hat, Term::defect) + x.tolerance / x.leak);
}

const bool registered = register_measured(
    {.id = "lemma-25",
     .title = "The mismatched variance term of the learned policy",
     .statement = "Under Lemma 14's hypotheses, on E(R): T6′ = √(6ι/N) (I − γP^{π̂,W})⁻¹ "
                  "√Var_{P^{π̂,Ŵ}}(Ŵ) ≤ C [√(B(R, β_emp)ι/N) + Rι/N + ε_opt]/(1−γ) + ‖Ŵ − W‖/20. "
                  "The 6 is that of Lemma 22.",
     .twin = "B without Rβ_emp"},
    kOnTheEvent, {on_the_event(conclude)});

}  // namespace
}  // namespace rmdp::properties::measure::learned_mismatched_variance
