// Theorem 4. On a seesaw with a wide radius the term σR0² carries the whole error.
#include "properties/measure/plug_in_studies.hpp"
#include "properties/measure/run.hpp"

namespace rmdp::properties::measure::plug_in_theorem {
namespace {

double need(const PlugIn& x) {
  const double anchored = (x.anchor_span + x.r0 * x.defect(x.u)) / (x.r0 * x.r0);
  return kSampleFactor * (1 + (x.sigma + anchored) / x.leak) / x.leak;
}

void conclude(const PlugIn& x, Tally& t) {
  if (x.tolerance > x.leak * x.r0 / 4) return;
  const double bound = x.error(x.r0, x.u) + x.tolerance / x.leak;
  const double twin = x.error(x.r0, x.u, Term::radius) + x.tolerance / x.leak;
  t.at_most("‖V* − V^π̂‖", distance(x.u, x.w), bound, twin);
  t.at_most("‖V̂^π̂ − V^π̂‖", distance(x.w_hat, x.w), bound, twin);
}

const bool registered = register_measured(
    {.id = "theorem-4",
     .title = "The anchored discounted plug-in bound",
     .statement = "Let B = H_anc + R0β* + σR0² + (1−γ)R0². If N ≥ C_sam ι [1/(1−γ) + σ/(1−γ)² + "
                  "(H_anc + R0β*)/((1−γ)²R0²)] and ε_opt ≤ c(1−γ)R0, then with probability "
                  "1 − O(δ) both ‖V* − V^π̂‖ and ‖V̂^π̂ − V^π̂‖ are at most "
                  "C [√(Bι/N) + R0ι/N + ε_opt]/(1−γ).",
     .twin = "B without σR0²"},
    "C_sam = 4 and c = 1/4; R0 is the least allowed.",
    {on_most_batches(need, conclude), on_many_states(need, conclude)});

}  // namespace
}  // namespace rmdp::properties::measure::plug_in_theorem
