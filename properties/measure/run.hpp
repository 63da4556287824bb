// Runs a claim's studies and reports on their trends.
#pragma once

#include <string>
#include <vector>

#include "properties/measure/trend.hpp"

namespace rmdp::properties::measure {

/// The stream for one piece of a claim's work.
RandomStream stream_for(const std::string& id, std::size_t piece, const Settings& settings);

/// Measures every problem of the studies.
std::vector<Course> run_courses(const std::string& id, const std::vector<Study>& studies,
                                const Settings& settings);

/// `fixed` tells the reader the values of the constants that are not fitted.
Report run_studies(const std::string& id, const std::string& fixed,
                   const std::vector<Study>& studies, const Settings& settings);

/// Call it to initialise a static variable in the claim's own file.
bool register_measured(Claim claim, std::string fixed, std::vector<Study> studies);

}  // namespace rmdp::properties::measure
