// PRISM's list of each state's variables, from a .sta file or that part of a .pexp file:
//
//     (x,done)
//     0:(0,false)
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "rmdp/model.hpp"

namespace rmdp {

class StateVariables {
 public:
  /// Throws InputError. A file that lists none gives a list in which nothing is found.
  StateVariables(const std::filesystem::path& path, Index states);

  /// The state with these values: "(0,false)", or in any order "(done=false,x=0)".
  [[nodiscard]] std::optional<Index> find(std::string_view text) const;

 private:
  std::vector<std::string> names_;
  std::unordered_map<std::string, Index> states_;  ///< By their values, joined by commas.
};

}  // namespace rmdp
