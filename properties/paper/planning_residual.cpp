// Lemma 22. The samples come from the nominal row, so it is the nominal variance that counts.
#include <algorithm>

#include "properties/measure/plug_in_studies.hpp"
#include "properties/measure/run.hpp"

namespace rmdp::properties::measure::planning_residual {
namespace {

double need(const PlugIn& x) { return kSampleFactor / x.leak; }

void conclude(const PlugIn& x, Tally& t) {
  const double r = local_radius(x);
  if (std::max(span(x.w_hat), span(x.v_hat)) > r) return;
  for (Index s = 0; s < x.truth.states(); ++s) {
    const SampledRow row = x.row(s, x.learned);
    t.at_most("the residual", row.robust_error(x.w_hat),
              x.planning_error(r, deviation(row.truth, x.v_hat)),
              x.planning_error(r, deviation(worst_row(row.truth, row.radius, x.v_hat), x.v_hat)));
  }
}

const bool registered = register_measured(
    {.id = "lemma-22",
     .title = "One robust step concentrates at the learned value",
     .statement = "If N ≥ C0 ι/(1−γ), then with probability 1 − O(δ), whenever Ŵ and V̂* have span "
                  "at most R, |(P̂^{π̂,Ŵ} − P^{π̂,Ŵ})Ŵ| ≤ C [√(Var_{P0,π̂}(V̂*) ι/N) + Rι/N + ε_opt].",
     .twin = "the variance under the worst kernel in place of the nominal one"},
    "C0 = 4 and R = 2R0.", {on_most_batches(need, conclude), on_many_states(need, conclude)});

}  // namespace
}  // namespace rmdp::properties::measure::planning_residual
