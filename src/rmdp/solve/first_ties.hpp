// Makes an exact policy the first that attains the value: in state 0 the first action with which
// some policy does, then likewise in state 1, and so on.
#pragma once

#include <functional>

#include "rmdp/solve.hpp"

namespace rmdp {

/// `solve` solves exactly with no regard to ties, and `work` is what the result has cost it. The
/// witness then proves the new policy. Where the work allowed or the time runs out, the states that
/// are left keep optimal actions, which may not be the first.
void take_first_ties(const Model& model, Result& result, double work,
                     const std::function<Result(const Model&, const Problem&)>& solve);

}  // namespace rmdp
