// A result as a person reads it.
#pragma once

#include <string>

#include "rmdp/solve.hpp"

namespace rmdp::report {

/// Exact numbers are shown to `places` decimal places, beside their fractions where those are
/// short.
std::string solve_report(const Model& model, const Result& result, unsigned places);

}  // namespace rmdp::report
