// Lemma 20. The kernel is worst for Û, which breaks a seesaw's tie by chance, and not for U.
#include <cmath>

#include "properties/measure/plug_in_studies.hpp"
#include "properties/measure/run.hpp"

namespace rmdp::properties::measure::mismatched_variance {
namespace {

void conclude(const PlugIn& x, Tally& t) {
  const double r = local_radius(x);
  const Kernel p = PlugIn::worst_kernel(x.empirical, x.best, x.u_hat);
  t.at_most("T6", std::sqrt(2 * x.noise) * resolvent_deviation(p, x.leak, x.u) - x.delta / 50,
            x.error(r, x.u), x.error(r, x.u, Term::defect));
}

const bool registered = register_measured(
    {.id = "lemma-20",
     .title = "The mismatched variance term of the optimal policy",
     .statement =
         "Under Lemma 13's hypotheses, on E(R), with P = P̂^{π*,Û}: T6 = √(2ι/N) (I − γP)⁻¹ "
         "√Var_P(U) ≤ C [√(B(R, β*)ι/N) + Rι/N]/(1−γ) + Δ/50.",
     .twin = "B without Rβ*"},
    kOnTheEvent, {on_the_event(conclude)});

}  // namespace
}  // namespace rmdp::properties::measure::mismatched_variance
