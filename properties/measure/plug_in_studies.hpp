// The ways in which the discounted claims speak of a batch: of most batches, of all batches in an
// event, or of the sample size that an accuracy needs.
#pragma once

#include "properties/measure/plug_in.hpp"

namespace rmdp::properties::measure {

/// The constant in every hypothesis on the sample size.
inline constexpr double kSampleFactor = 4;

/// The least N/ι that the hypotheses allow.
using Need = std::function<double(const PlugIn&)>;
/// States the conclusion on one batch, or nothing if that fails the hypotheses.
using Conclusion = std::function<void(const PlugIn&, Tally&)>;

/// N ≥ Cι/(1 − γ) and N ≥ Cσι/(1 − γ)².
double recursion_need(const PlugIn& x);

/// The radius R of the localised lemmas, 2R0.
inline double local_radius(const PlugIn& x) { return 2 * x.r0; }

/// For a bound that holds with probability 1 − δ.
Study on_most_batches(const Need& need, const Conclusion& conclusion);
/// The same on state_series().
Study on_many_states(const Need& need, const Conclusion& conclusion);

/// The same on one_step_series(), which ask nothing of N. Nothing is solved on the batch.
Study on_single_steps(const Conclusion& conclusion);

/// For a bound that holds on all of the event E(R), with all spans at most R. Chance alone stays
/// far inside that event, so each draw is repeated until the batches reach its edge.
Study on_the_event(const Conclusion& conclusion);
inline constexpr const char* kOnTheEvent =
    "N ≥ 4ι/(1−γ) and N ≥ 4σι/(1−γ)²; R = 2R0. The event E(R) has the explicit constants of Lemmas "
    "15, 16, 21 and 22, and the batches are drawn so as to reach its edge.";

/// For a bound that fails with probability δ/N³, which no sampling can see. It is fitted on all
/// of an event that, by Bernstein's inequality, has the rest of the probability. The batch is half
/// of N, the horizon is the last of Γ_N, and ι is ι_N.
Study on_almost_all_batches(const Conclusion& conclusion);

/// For the N from which on ‖V* − V^π̂‖ ≤ ε_γ. It is C ι times `rate`, which gets ε_γ.
Study on_accuracy(bool trivial_anchor,
                  const std::function<double(const PlugIn&, double, Term)>& rate, Term twin_drops);

}  // namespace rmdp::properties::measure
