// What the tables with a line for each state share: which states they show, and how they name
// states and actions.
#pragma once

#include <string>
#include <vector>

#include "report/layout/length.hpp"
#include "rmdp/model.hpp"

namespace rmdp::report {

struct StateLine {
  Index state = 0;
  std::string name;  ///< With "(init)" after an initial state's.
};

/// The initial states, and then the others in order, as far as the table goes.
std::vector<StateLine> state_lines(const Model& model, Length length);

/// The line under a shortened table, which says how to get the rest. Else empty.
std::string left_out(std::size_t rows, std::string_view nouns, Length length);
std::string states_left_out(const Model& model, Length length);

/// "(none)" in a state without actions, where files and JSON have -1.
std::string action_name(const Model& model, Index state, Index action);

/// The action's name, or each action with its probability.
std::string choice_name(const Model& model, const Policy& policy, Index state);

/// A header, and a line for each change of a policy that depends on the step.
std::vector<std::vector<std::string>> changes_table(const Model& model, const Policy& policy);

/// What follows a table of step 0's actions. Empty for a policy that does not change.
std::string changes_text(const Model& model, const Policy& policy, Length length);

}  // namespace rmdp::report
