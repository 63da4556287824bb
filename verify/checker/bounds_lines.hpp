// The lines of a verdict that give the proved bounds and a threshold's truth. See bounds_lines.cpp.
#pragma once

#include <string>

#include "threshold.hpp"

namespace verify {

/// The lines that start with "Bounds:".
std::string bounds_lines(const FlatModel& model, const Problem& problem, const Bounds& bounds);

/// The line that starts with "Threshold:". The problem must have one.
std::string threshold_line(const FlatModel& model, const Problem& problem, const Finding& finding);

}  // namespace verify
