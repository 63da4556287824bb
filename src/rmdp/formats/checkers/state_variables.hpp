// The variables of a model checker's states. UMB holds them, and PRISM lists them in a .sta file or
// that part of a .pexp file:
//
//     (x,done)
//     0:(0,false)
#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "rmdp/model.hpp"
#include "rmdp/model/reader_notes.hpp"

namespace rmdp {

/// Empty if the model has none. Each call reads them anew, and may throw an InputError.
std::vector<StateVariable> variables_of(const Model& model);

/// PRISM's list in this file, which is not opened yet. An empty path gives no source.
VariableSource listed_variables(const std::filesystem::path& path);

/// Finds states by the values of their variables.
class StateVariables {
 public:
  /// Throws InputError, also if two states have the same values.
  explicit StateVariables(const Model& model);

  /// The state with these values: "(0,false)", or in any order "(done=false,x=0)".
  [[nodiscard]] std::optional<Index> find(std::string_view text) const;

 private:
  std::vector<StateVariable> variables_;
  std::vector<Index> order_;  ///< The states, ascending by their values.
};

}  // namespace rmdp
