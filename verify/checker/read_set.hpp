// Reads states and sets of states, as a problem names them. Each function throws Failure on a
// fault.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "flat_model.hpp"
#include "json.hpp"

namespace verify {

/// Finds a state by its name in the result's `states`, and never by its position.
class StatesByName {
 public:
  explicit StatesByName(const FlatModel& model) : model_(model) {}

  std::optional<std::size_t> find(std::string_view name) const;
  /// A name that the model lacks is rejected.
  std::size_t at(const Json& name) const;

 private:
  const FlatModel& model_;
  /// It is filled only once a name is met that is not its state's position.
  mutable std::unordered_map<std::string_view, std::size_t> by_name_;
};

/// A result lists its states, so that it means the same whatever the model's labels are. A
/// requirement may use those labels.
enum class SetsBy { states, states_or_labels };

/// The states come back in order, and each once.
std::vector<std::size_t> read_set(const Json& node, const FlatModel& model, SetsBy by);

}  // namespace verify
