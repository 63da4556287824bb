// What the properties of our solvers share. A case holds a problem as its policy, the numbers
// "discount", "minimize", "helps" and "relative", and the vectors "reach", "avoid" and "until",
// which have 1 for each state of the set. Each may be absent.
#pragma once

#include "properties/frame/draw.hpp"
#include "properties/frame/trial.hpp"
#include "rmdp/solve.hpp"

namespace rmdp::properties {

/// Any model with any problem, nasty half of the time.
Case draw_problem(Draw& draw, Index most_states = 6, Index most_actions = 3);

Problem problem_of(const Trial& t);

/// Asks solve() for the arithmetic in the number "arithmetic": 0 exact, 1 MPFR, 2 double.
Result solve_as_asked(const Trial& t);

/// The largest distance of the result's values from the exact answer, in the units of its bound.
Interval true_error(Analysis& analysis, const Result& result);

/// The most that `policy` loses to an optimal one, in any state.
Interval true_loss(Analysis& analysis, const Problem& problem, const Policy& policy);

/// What the tolerance is multiplied by: see SolveOptions.
Rational scale_of(const Result& result);

/// Concludes that the result keeps the promises of an inexact solve, and that its error is at most
/// `share` of its bound.
void conclude_enclosure(Trial& t, const SolveOptions& options, const Rational& tolerance,
                        const Rational& share);

}  // namespace rmdp::properties
