// The two forms of what rmdp learn found.
#pragma once

#include <string>

#include "report/layout/length.hpp"
#include "rmdp/learn/learner_run.hpp"

namespace rmdp::report {

std::string learn_report(const Model& model, const LearnerRun& run, Length length);
std::string learn_json(const Model& model, const LearnerRun& run);

}  // namespace rmdp::report
