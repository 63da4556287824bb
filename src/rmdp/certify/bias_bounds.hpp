// Proved bounds on every solution h of g + h = Th, from an inexact result.
//
// One sweep of any vector v shows low ≤ Tv − v ≤ high, and so low ≤ g ≤ high. Let U be 0 at an
// anchor, and have TU − U < low in every other state. Where h − U is greatest, g = Th − h ≤ TU − U.
// So that is at the anchor, and h ≤ U if h is 0 there. The lower bound is the mirror image, and
// with both a solution exists. docs/reference/certificate.md has the proof.
#pragma once

#include <optional>

#include "rmdp/solve.hpp"

namespace rmdp {

/// For an inexact average reward, in the result's arithmetic and sign. The bounds are true of the
/// model whatever the result claims, and pass the checker beside its witness. They lie apart by a
/// few error bounds for each step to the anchor. Empty if none were proved, as is bound to happen
/// where solutions differ without limit.
std::optional<BiasBounds> enclose_bias(const Model& model, const Result& result);

}  // namespace rmdp
