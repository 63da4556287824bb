// The series that the measured claims share. Along each, the other quantities move so that the
// bound stays as tight as it was, and a constant that is universal stays level.
#pragma once

#include "properties/measure/study.hpp"

namespace rmdp::properties::measure {

/// A horizon, an anchor and a solver tolerance, at the least N that the hypotheses allow. The
/// horizons are powers of two.
SeriesList discounted_series();

/// Those, and a series in which each term of Lemma 22 stands alone: transitions too rare to be
/// seen, a wide radius at a large N, and a tolerance that spreads level values.
SeriesList learned_step_series();

/// A horizon and a discounted accuracy, which the worse actions just miss.
SeriesList accuracy_series();

/// A sample size, and a horizon at which the span shows. Some problems also give an accuracy.
SeriesList batch_series();
/// The same for the claims that ignore the radii.
SeriesList nominal_batch_series();
/// Those, with long horizons, many actions and transitions too rare to be seen.
SeriesList one_step_series();

/// An accuracy and a solver tolerance, on models without radii.
SeriesList calibration_series();

/// An accuracy, on Theorem 1's instances and on easy ones, with 7σH0 ≤ ε.
SeriesList high_tolerance_series();
/// Likewise in all four regimes.
SeriesList regime_series();
/// Those, within the reach of a learner that has no anchor.
SeriesList unanchored_series();
/// Hσ/H0 at ε = 7σH0, on models where the robust reduction needs σHσ²/ε² samples all the same.
SeriesList band_series();

/// The number of states, at a short horizon.
SeriesList state_series();

/// The number of actions, on crowds (crowd.hpp), for Algorithm 1 with 7σH0 ≤ ε.
SeriesList high_tolerance_action_series();
/// Likewise at both tolerances.
SeriesList action_series();
/// Likewise for a horizon and a discounted accuracy.
Series accuracy_action_series();

}  // namespace rmdp::properties::measure
