// The names by which a model's file may refer to its states.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "json.hpp"

namespace verify {

/// Finds the number of a state, from each name by which a row may refer to it.
class StateIndex {
 public:
  /// Fills in one label for each state, from "states", which is a list of labels or a count.
  StateIndex(const Json& states, std::vector<std::string>& labels);

  /// Fails at `place` if no state has this name.
  std::size_t find(const std::string& name, const Json& place);

  /// The first state that was found by its position and not by its label.
  std::optional<std::size_t> first_position() const { return first_position_; }

 private:
  const std::vector<std::string>& labels_;
  std::unordered_map<std::string, std::size_t> numbers_;
  std::optional<std::size_t> first_position_;
};

}  // namespace verify
