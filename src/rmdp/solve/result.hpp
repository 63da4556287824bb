// From the solvers' terms to the user's: the sign of costs, the least bias 0, and decimals.
#pragma once

#include "rmdp/certify/enclosure.hpp"
#include "rmdp/graph/settled.hpp"
#include "rmdp/solve.hpp"

namespace rmdp {

/// The lower triple solves the equation. `settled` is what the solve took from the graph.
Result exact_result(const PosedModel& posed, const Settled& settled, Enclosure<Rational> solution);

/// The enclosure's centres, rounded to at least `least_places`. The error bound covers that
/// rounding.
Result rounded_result(const PosedModel& posed, const Settled& settled,
                      Enclosure<Rational> enclosure, unsigned least_places);

/// The part of a time limit that a solve may use. A large result needs the rest, up to half.
double seconds_for_solve(Index states, std::size_t transitions, double limit);

DoubleResult double_result(const Problem& problem, Enclosure<double> enclosure);

}  // namespace rmdp
