// A model from arrays, as pymdptoolbox, QuantEcon and the toolboxes of R and MATLAB hold them.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "rmdp/formats/arrays/array_reader.hpp"
#include "rmdp/io.hpp"

namespace rmdp {

struct ModelArrays {
  std::string name;  ///< Of the file, or else of the transitions.
  ArrayReader& transitions;
  ArrayReader& rewards;
  /// The size of the file, which limits the entries. Empty for arrays that are in memory already.
  std::optional<std::size_t> packed_bytes = 0;
  /// The layout that the transitions' name implies, if any.
  std::optional<Layout> usual_layout = std::nullopt;
  /// These may be null. With the first two, each row of the transitions is a state-action pair.
  ArrayReader* pair_states = nullptr;
  ArrayReader* pair_actions = nullptr;
  ArrayReader* endings = nullptr;
  ArrayReader* radii = nullptr;
  /// With this, the transitions are the upper ends of intervals.
  ArrayReader* lower_ends = nullptr;
  /// Probabilities that must lie within those intervals.
  ArrayReader* within = nullptr;
  /// These two are as in Arrays.
  StateLabels labels = {};
  bool lists_outcomes = false;
};

Model read_array_model(ModelArrays arrays, const ReadOptions& options,
                       std::vector<std::string>& notices);

}  // namespace rmdp
