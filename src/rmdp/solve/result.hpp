// From the solvers' terms to the user's: the sign of costs, the least bias 0, and decimals.
#pragma once

#include "rmdp/solve.hpp"
#include "rmdp/solve/chain.hpp"
#include "rmdp/solve/enclosure.hpp"

namespace rmdp {

Result exact_result(const Model& model, const Problem& problem,
                    const Potential<Rational>& potential, std::vector<Index> options);

/// The enclosure's centres, rounded to at least `least_places`. The error bound covers that
/// rounding.
Result rounded_result(const Model& model, const Problem& problem, Enclosure enclosure,
                      unsigned least_places);

DoubleResult double_result(const Problem& problem, Enclosure enclosure);

}  // namespace rmdp
