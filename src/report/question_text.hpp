// A question in words, with its sets as the user wrote them.
#pragma once

#include <string>

#include "rmdp/property/data.hpp"
#include "rmdp/solve.hpp"

namespace rmdp::report {

/// Such as "Least chance of reaching goal (2 states) within 10 steps, against nature". A set
/// without a name is shown by its size.
std::string question_text(const Model& model, const Problem& problem, const SetNames& names);

/// Its size and its sets, such as "3 states, 6 state-action pairs, radius 0.1, full support".
std::string model_text(const Model& model);

/// Such as "at least 0.5".
std::string threshold_text(const Threshold& threshold);

}  // namespace rmdp::report
