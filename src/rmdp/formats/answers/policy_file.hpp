// Reads a policy from a file of its own.
#pragma once

#include <string>
#include <vector>

#include "rmdp/formats/text/text_input.hpp"
#include "rmdp/model.hpp"

namespace rmdp {

/// Takes the JSON list, an object with it under "policy" and perhaps its order under "states", as a
/// result has, or a table of states and actions. `strict` refuses a mix whose sum only nears 1.
Policy read_policy(TextInput& input, const Model& model, bool strict,
                   std::vector<std::string>& notices);

}  // namespace rmdp
