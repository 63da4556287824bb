// What users of other tools should hear about a question, where the model makes it matter.
#pragma once

#include <string>
#include <vector>

#include "rmdp/solve.hpp"

namespace rmdp {

std::vector<std::string> question_notices(const Model& model, const Problem& problem);

}  // namespace rmdp
