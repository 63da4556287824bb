// Lemma 24.
#include <cmath>

#include "properties/measure/plug_in_studies.hpp"
#include "properties/measure/run.hpp"

namespace rmdp::properties::measure::learned_matched_variance {
namespace {

void conclude(const PlugIn& x, Tally& t) {
  const double r = local_radius(x);
  const Kernel p = PlugIn::worst_kernel(x.truth, x.learned, x.w_hat);
  t.at_most("T2′",
            kLearnedStep.spread * std::sqrt(x.noise) * resolvent_deviation(p, x.leak, x.w_hat),
            x.error(r, x.w_hat) + x.tolerance / x.leak,
            x.error(r, x.w_hat, Term::defect) + x.tolerance / x.leak);
}

const bool registered = register_measured(
    {.id = "lemma-24",
     .title = "The matched variance term of the learned policy",
     .statement =
         "Under Lemma 14's hypotheses, on E(R), with P = P^{π̂,Ŵ}: T2′ = √(6ι/N) (I − γP)⁻¹ "
         "√Var_P(Ŵ) ≤ C [√(B(R, β_emp)ι/N) + Rι/N + ε_opt]/(1−γ). The 6 is that of "
         "Lemma 22.",
     .twin = "B without Rβ_emp"},
    kOnTheEvent, {on_the_event(conclude)});

}  // namespace
}  // namespace rmdp::properties::measure::learned_matched_variance
