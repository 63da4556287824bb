// Whether an answer is what value iteration from 0 has after some number of sweeps.
#pragma once

#include <string>
#include <vector>

#include "rmdp/solve.hpp"

namespace rmdp::auditing {

struct EarlyStop {
  std::string mistake;
  Rational left;  ///< The distance between the answer and that iterate.
};

/// Tries plain sweeps and sweeps in place, within a fixed amount of work. Late iterates lie close
/// together, so one is offered only if it is within rounding of the answer, or far nearer to it
/// than to the iterate before. `rounding` is how far printing may have moved the answer.
std::vector<EarlyStop> early_stops(const Model& model, const Result& truth,
                                   const std::vector<Rational>& answer, const Rational& rounding);

}  // namespace rmdp::auditing
