// What lies behind a result, as a table with a line for each state and action.
#pragma once

#include <string>

#include "report/layout/length.hpp"
#include "rmdp/details.hpp"

namespace rmdp::report {

/// Exact numbers are shown to `places` decimal places. A brief report leaves out most states of a
/// large model, and most of a long row.
std::string details_report(const Model& model, const Result& result, const Details& details,
                           unsigned places, Length length);

}  // namespace rmdp::report
