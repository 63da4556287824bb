// A result as a theorem about its model, for Coq to decide.
#pragma once

#include <string>

#include "rmdp/solve.hpp"

namespace rmdp::report {

/// A Coq file in the notation of verify/coq/checker/Notation.v. It is written whether or not the
/// result is true.
std::string coq_theorem(const Model& model, const Result& result);

}  // namespace rmdp::report
