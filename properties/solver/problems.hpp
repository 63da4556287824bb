// What the properties of our solvers share. A case holds a problem as its policy, the numbers
// "discount", "horizon", "switch", "minimize", "helps" and "relative", and a vector for each of the
// problem's sets, such as "reach", with 1 for each state in it. Each may be absent. From the step
// "switch" on, the policy takes each state's next action.
#pragma once

#include "properties/frame/draw.hpp"
#include "properties/frame/trial.hpp"
#include "rmdp/solve.hpp"

namespace rmdp::properties {

/// Any model with any problem, nasty half of the time.
Case draw_problem(Draw& draw, Index most_states = 6, Index most_actions = 3);

/// Any problem on this model, which may gain intervals or lose rewards.
Case draw_problem_on(Draw& draw, const Model& model, bool nasty);

/// The same without intervals, and sometimes with KL or χ² balls.
Case draw_problem_with_balls(Draw& draw, const Model& model, bool nasty);

Problem problem_of(const Trial& t);

/// The number "arithmetic": 0 exact, 1 MPFR, 2 double.
Arithmetic arithmetic_of(const Trial& t);

/// Asks solve() for that arithmetic.
Result solve_as_asked(const Trial& t);

/// The largest distance of the result's values from the exact answer, in the units of its bound.
Interval true_error(Analysis& analysis, const Result& result);

/// The most that `policy` loses to an optimal one, in any state.
Interval true_loss(Analysis& analysis, const Problem& problem, const Policy& policy);

/// What the tolerance is multiplied by: see SolveOptions.
Rational scale_of(const Result& result);

/// Whether a solve stayed in the arithmetic asked for, and its error is over 1% of its bound.
bool strains_bound(Analysis& analysis, const Result& result, std::optional<Arithmetic> asked);

inline constexpr const char* kStrainsBound =
    "the solve keeps to the inexact arithmetic asked for, and its error is more than 1% of its "
    "bound";

/// Concludes that the result keeps the promises of an inexact solve, and that its error is at most
/// `share` of its bound.
void conclude_enclosure(Trial& t, const SolveOptions& options, const Rational& tolerance,
                        const Rational& share);

}  // namespace rmdp::properties
