// The line of a verdict that says which question it is about. See problem_line.cpp.
#pragma once

#include <string>

#include "flat_model.hpp"

namespace verify {

/// The line that starts with "Problem:". `model` is as its file has it, without any override.
std::string problem_line(const FlatModel& model, const Problem& problem);

}  // namespace verify
