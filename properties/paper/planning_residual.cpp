// Lemma 22, with the constants √6, 4.2 and 4. The policy and both values are solved on the very
// samples whose error is bounded. Those come from the nominal row, so it is the nominal variance
// that counts.
//
// Ŵ depends on the samples, so the paper's proof passes to V̂*, and then to a grid of leave-one-out
// values. Take its free constants as C0 = 1 and C1 = C2 = 64, and write x for ι/N, so that
// x ≤ 1−γ ≤ 1/2.
//
// 1. From Ŵ to V̂* adds 4 ε_opt. Once centred they differ by at most 2ε_opt, and ‖p̂ − p‖₁ ≤ 2.
// 2. From V̂* to the nearest leave-one-out value adds 4Rx/C1. Once centred they differ by at most
//    2Rx/C1.
// 3. From any clipping level to a grid adds 4Rx/C2, since its spacing is at most 2Rx/C2.
// 4. Bernstein's inequality, with t = 3ι and the span 2R, adds √(6 Var x) + 4Rx.
// 5. From that value's variance back to that of V̂* adds √(6x) · 2Rx/C1.
//
// The terms in Rx come to at most 4 + 1/16 + 1/16 + √3/32, which is below 4.2. The two grids have
// at most 66N/((1−γ)²ι) and 66N/ι points. For each pair of points, each row fails with probability
// at most 2e^(−3ι). The sum is at most 2·66²δ³/54³, which is below δ³/18. The test asks only for δ,
// since so small a rate would take far more runs.
#include <algorithm>
#include <cmath>

#include "properties/measure/model_tail.hpp"
#include "properties/measure/plug_in_studies.hpp"
#include "properties/measure/series.hpp"

namespace rmdp::properties::measure::planning_residual {
namespace {

constexpr const char* kTightened = "1/5 for √6";
constexpr const char* kWorstVariance = "the worst kernel's variance";
constexpr const char* kNoRadius = "without Rι/N";
constexpr const char* kNoTolerance = "without ε_opt";

void conclude(const PlugIn& x, Tally& t) {
  const double r = local_radius(x);
  if (std::max(span(x.w_hat), span(x.v_hat)) > r) return;
  for (Index s = 0; s < x.truth.states(); ++s) {
    const SampledRow row = x.row(s, x.learned);
    const double error = row.robust_error(x.w_hat);
    const auto bound = [&](const char* part, const StepConstants& constants, double spread) {
      t.at_most(part, error, row.step_bound(constants, spread, r, x.tolerance));
    };
    const double nominal = deviation(row.truth, x.v_hat);
    const double worst = deviation(worst_row(row.truth, row.radius, x.v_hat), x.v_hat);
    const auto [root, width, tolerance] = kLearnedStep;
    bound("the residual", kLearnedStep, nominal);
    bound(kTightened, {0.2, width, tolerance}, nominal);
    bound(kWorstVariance, kLearnedStep, worst);
    bound(kNoRadius, {root, 0, tolerance}, nominal);
    bound(kNoTolerance, {root, width, 0}, nominal);
  }
}

Report run(const Settings& settings) {
  Study least = on_most_batches([](const PlugIn& x) { return 1 / x.leak; }, conclude);
  least.series_list = learned_step_series;
  // At the least N the term in R would hide the noise, which is where a factor √S would enter.
  const Study many = on_many_states([](const PlugIn& x) { return 16 / x.leak; }, conclude);
  return run_model_tail(
      "lemma-22",
      {.studies = {least, many},
       .twins = {kTightened, kWorstVariance, kNoRadius, kNoTolerance},
       .fixed =
           "R = 2R0. Unless N is varied it is the least allowed, or 16 times that in the series "
           "of S."},
      settings);
}

const bool registered = register_claim(
    {.id = "lemma-22",
     .title = "One robust step concentrates at the learned value",
     .statement =
         "If γ ≥ 1/2, R ≥ 1 and N ≥ ι/(1−γ), then with probability at least 1 − δ, whenever Ŵ and "
         "V̂* have span at most R, |(P̂^{π̂,Ŵ} − P^{π̂,Ŵ})Ŵ| ≤ √(6 Var_{P0,π̂}(V̂*) ι/N) + 4.2 Rι/N + "
         "4 ε_opt. The paper leaves the constants open; these are from its proof.",
     .twin = "1/5 in place of √6; the variance under the worst kernel; no term in R; no term in "
             "ε_opt",
     .nontrivial = kNearTheBound,
     .evidence = Evidence::statistical,
     .run = run});

}  // namespace
}  // namespace rmdp::properties::measure::planning_residual
