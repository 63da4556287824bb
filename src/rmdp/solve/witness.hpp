// From an enclosure to what the checker needs, in the user's sign.
#pragma once

#include "rmdp/certify/enclosure.hpp"
#include "rmdp/graph/settled.hpp"
#include "rmdp/solve.hpp"

namespace rmdp {

/// `settled` is what the solve took from the graph. If `exact`, the lower triple solves the
/// equation.
Witness witness_of(const PosedModel& posed, const Settled& settled, Enclosure<Rational> found,
                   bool exact);

}  // namespace rmdp
