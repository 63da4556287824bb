// Reads another solver's answer, or a policy, in any of their forms. A file that cannot be
// understood is an InputError. In an answer, an entry that is missing or not finite is the solver's
// fault, not the file's, and becomes a defect of the submission. Both append to `notices` what the
// user should be told.
#pragma once

#include <string>
#include <vector>

#include "rmdp/audit/submission.hpp"
#include "rmdp/formats/text/input_file.hpp"

namespace rmdp {

auditing::Submission read_answer(InputFile file, const Model& model, const Problem& problem,
                                 std::vector<std::string>& notices);

/// `strict` refuses a mix whose sum only nears 1. With a horizon, it may depend on the step.
Policy read_policy(InputFile file, const Model& model, bool strict,
                   std::vector<std::string>& notices, std::optional<Index> horizon = std::nullopt);

}  // namespace rmdp
