// What `rmdp learn --algorithm confidence` found, as a person reads it.
#pragma once

#include "report/layout/handout.hpp"
#include "report/layout/length.hpp"
#include "rmdp/learn/learner_run.hpp"
#include "rmdp/property/data.hpp"

namespace rmdp::report {

Handout confidence_report(const Model& model, const LearnerRun& run, const SetNames& names,
                          Length length);

}  // namespace rmdp::report
