// The two forms of what rmdp learn found.
#pragma once

#include <string>

#include "report/layout/length.hpp"
#include "rmdp/learn/learner_run.hpp"

namespace rmdp::report {

/// Adds what the policy earns and loses in the model itself, where that is known.
void add_regret(const LearnerRun& run, std::vector<std::vector<std::string>>& rows);

/// Such as "1000 samples a pair, seed 1, double arithmetic".
std::string samples_text(const LearnerRun& run);

/// Of the paper's algorithms.
std::string learn_report(const Model& model, const LearnerRun& run, Length length);
std::string learn_json(const Model& model, const LearnerRun& run);

}  // namespace rmdp::report
