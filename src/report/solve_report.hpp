// A result as a person reads it: any verdict, the question, the answer at the initial states and
// its bound, and then a table of the states.
#pragma once

#include <string>

#include "report/layout/length.hpp"
#include "rmdp/property/data.hpp"
#include "rmdp/solve.hpp"

namespace rmdp::report {

/// Exact numbers are shown to `places` decimal places, beside their fractions. A brief report
/// leaves out long fractions, and most of a long table.
std::string solve_report(const Model& model, const Result& result, unsigned places, Length length,
                         const SetNames& names = {});

/// The verdict, if there is one, and the answer at the initial states, without a line end.
std::string solve_line(const Model& model, const Result& result, unsigned places, Length length);

}  // namespace rmdp::report
