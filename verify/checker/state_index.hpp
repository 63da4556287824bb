// The names by which a model's file may refer to its states.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "json.hpp"

namespace verify {

/// Finds the number of a state, from each name by which a row may refer to it.
class StateIndex {
 public:
  /// Fills in one label for each state, from "states", which is a list of labels or a count.
  /// `labels` must have the right size already.
  StateIndex(const Json& states, std::vector<std::string>& labels);

  /// Fails at `place` if no state has this name.
  std::size_t find(const std::string& name, const Json& place);

  /// The first state that was found by its position and not by its label.
  std::optional<std::size_t> first_position() const { return first_position_; }

 private:
  /// The state whose position is written so, without a sign or a leading 0.
  std::optional<std::size_t> at_position(const std::string& name) const;
  std::optional<std::size_t> with_label(const std::string& name) const;

  const std::vector<std::string>& labels_;
  /// The states whose label is not their position. Most models have none.
  std::unordered_map<std::string_view, std::size_t> renamed_;
  bool positions_allowed_ = false;
  std::optional<std::size_t> first_position_;
};

}  // namespace verify
