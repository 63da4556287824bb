// Lemma 19.
#include <cmath>

#include "properties/measure/plug_in_studies.hpp"
#include "properties/measure/run.hpp"

namespace rmdp::properties::measure::matched_variance {
namespace {

void conclude(const PlugIn& x, Tally& t) {
  const double r = local_radius(x);
  const Kernel p = PlugIn::worst_kernel(x.empirical, x.best, x.u);
  t.at_most("T2", std::sqrt(2 * x.noise) * resolvent_deviation(p, x.leak, x.u), x.error(r, x.u),
            x.error(r, x.u, Term::anchor));
}

const bool registered = register_measured(
    {.id = "lemma-19",
     .title = "The matched variance term of the optimal policy",
     .statement =
         "Under Lemma 13's hypotheses, on E(R), with P = P̂^{π*,U}: T2 = √(2ι/N) (I − γP)⁻¹ "
         "√Var_P(U) ≤ C [√(B(R, β*)ι/N) + Rι/N]/(1−γ).",
     .twin = "B without H_anc"},
    kOnTheEvent, {on_the_event(conclude)});

}  // namespace
}  // namespace rmdp::properties::measure::matched_variance
