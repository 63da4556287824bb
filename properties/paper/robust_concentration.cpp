// Lemma 15. Its first bound is explicit, so it could be refuted; its second is measured.
#include <cmath>

#include "properties/measure/plug_in_studies.hpp"
#include "properties/measure/run.hpp"
#include "properties/measure/tail.hpp"
#include "properties/measure/trend.hpp"

namespace rmdp::properties::measure::robust_concentration {
namespace {

Sides pointwise(const SampledRow& row, const Vector& v) {
  return {row.robust_error(v), row.robust_error_bound(v), std::sqrt(2) * row.standard_error(v)};
}

void averaged(const PlugIn& x, Tally& t) {
  bound_averages(
      x, t, "the resolvent bound",
      [&](const SampledRow& row) {
        const double worst = deviation(worst_row(row.truth, row.radius, x.u), x.u);
        return StepBound{row.robust_error(x.u), row.standard_error(x.u),
                         worst * std::sqrt(x.noise)};
      },
      span(x.u) * x.noise, span(x.u) * x.noise);
}

Report run(const Settings& settings) {
  return with_explicit_part(run_studies("lemma-15", "V is the robust optimal value.",
                                        {on_single_steps(averaged)}, settings),
                            run_tail("lemma-15", {pointwise, true}, settings));
}

const bool registered = register_claim(
    {.id = "lemma-15",
     .title = "One robust step concentrates",
     .statement =
         "For a fixed V, with probability 1 − O(δ), every π has |(P̂^{π,V} − P^{π,V})V| ≤ "
         "√(2 Var_{P0,π}(V) ι/N) + span(V) ι/N. For any stochastic L, G_L of the left side "
         "has norm at most C √(ι/N) ‖G_L √Var_{P0,π}(V)‖ + C span(V) ι/N.",
     .twin = "the first bound without span(V) ι/N, and the second with the variance under the "
             "worst kernel",
     .nontrivial = kNontrivialRun,
     .evidence = Evidence::measured,
     .run = run});

}  // namespace
}  // namespace rmdp::properties::measure::robust_concentration
