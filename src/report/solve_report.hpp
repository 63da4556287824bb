// A result as a person reads it: the question, the answer at the initial states and its bound, and
// then a table of the states.
#pragma once

#include <string>

#include "report/layout/length.hpp"
#include "rmdp/solve.hpp"

namespace rmdp::report {

/// The sets of a question as the user wrote them. One without a name is shown by its size.
struct SetNames {
  std::string reach = {};
  std::string avoid = {};
  std::string until = {};
};

/// Exact numbers are shown to `places` decimal places, beside their fractions. A brief report
/// leaves out long fractions, and most of a long table.
std::string solve_report(const Model& model, const Result& result, unsigned places, Length length,
                         const SetNames& names = {});

}  // namespace rmdp::report
