// The sweeps that the measured claims share. Along each, the other quantities move so that the
// bound stays as tight as it was, and a constant that is universal stays level.
#pragma once

#include "properties/measure/study.hpp"

namespace rmdp::properties::measure {

/// A horizon, an anchor and a solver tolerance, at the least N that the hypotheses allow. The
/// horizons are powers of two.
Sweeps discounted_sweeps();

/// Those, and a sweep in which each term of Lemma 22 stands alone: transitions too rare to be seen,
/// a wide radius at a large N, and a tolerance that spreads level values.
Sweeps learned_step_sweeps();

/// A horizon and a discounted accuracy, which the worse actions just miss.
Sweeps accuracy_sweeps();

/// A sample size, and a horizon at which the span shows. Some scenes also give an accuracy.
Sweeps batch_sweeps();
/// The same for the claims that ignore the radii.
Sweeps nominal_batch_sweeps();
/// Those, with long horizons, many actions and transitions too rare to be seen.
Sweeps one_step_sweeps();

/// An accuracy and a solver tolerance, on models without radii.
Sweeps calibration_sweeps();

/// An accuracy, on Theorem 1's instances and on easy ones, with 7σH0 ≤ ε.
Sweeps high_tolerance_sweeps();
/// Likewise in all four regimes.
Sweeps regime_sweeps();
/// Those, within the reach of a learner that has no anchor.
Sweeps unanchored_sweeps();
/// Hσ/H0 at ε = 7σH0, on models where the robust reduction needs σHσ²/ε² samples all the same.
Sweeps band_sweeps();

/// The number of states, at a short horizon.
Sweeps state_sweeps();

/// The number of actions, on crowds (crowd.hpp), for Algorithm 1 with 7σH0 ≤ ε.
Sweeps high_tolerance_action_sweeps();
/// Likewise at both tolerances.
Sweeps action_sweeps();
/// Likewise for a horizon and a discounted accuracy.
Sweep accuracy_action_sweep();

}  // namespace rmdp::properties::measure
