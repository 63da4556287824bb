// Finds a model's states by the text of their labels, or by a model checker's variables.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "rmdp/formats/checkers/state_variables.hpp"
#include "rmdp/formats/json/json_tree.hpp"
#include "rmdp/formats/table/table_reader.hpp"
#include "rmdp/model.hpp"

namespace rmdp {

class StateFinder {
 public:
  explicit StateFinder(const Model& model);
  [[nodiscard]] std::optional<Index> find(std::string_view text) const;
  /// The complaint about a state that find() does not know.
  [[nodiscard]] std::string unknown(std::string_view text) const;
  /// The state that `place` calls `text`, which is marked in `seen`. Refuses an unknown or seen
  /// one.
  Index take(const Json& place, std::string_view text, std::vector<bool>& seen) const;
  /// The same for a label, or for an object with the values of the state's variables.
  Index take(const Json& state, std::vector<bool>& seen) const;
  /// The same for the `state` column of a table's line. Empty for an unknown state whose `action`
  /// is -1: CRAAM adds such a line for each id that the model skips.
  std::optional<Index> take(TableReader& table, std::size_t state, std::size_t action,
                            std::vector<bool>& seen) const;

 private:
  /// Never where -1 is one of the model's actions, since the line may then be meant.
  bool is_filler(TableReader& table, std::size_t action) const;
  [[nodiscard]] std::string repeated(Index state) const;

  const Model& model_;
  mutable std::optional<bool> minus_one_is_real_;    ///< Found at the first unknown state.
  mutable std::optional<StateVariables> variables_;  ///< Read when they are first needed.
  std::unordered_map<std::string, Index> named_;     ///< Empty if the states are 0, 1, 2, ….
};

}  // namespace rmdp
