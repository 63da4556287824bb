// A model from arrays, as pymdptoolbox, QuantEcon and the toolboxes of R and MATLAB hold them.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "rmdp/formats/arrays/npy.hpp"
#include "rmdp/io.hpp"

namespace rmdp {

struct ModelArrays {
  std::string name;  ///< Of the file.
  NpyReader& transitions;
  NpyReader& rewards;
  std::size_t packed_bytes = 0;  ///< The size of the file.
  /// The layout that the transitions' name implies, if any.
  std::optional<Layout> usual_layout = std::nullopt;
  /// These may be null. With the first two, each row of the transitions is a state-action pair.
  NpyReader* pair_states = nullptr;
  NpyReader* pair_actions = nullptr;
  NpyReader* endings = nullptr;
  NpyReader* radii = nullptr;
};

Model read_array_model(ModelArrays arrays, const ReadOptions& options,
                       std::vector<std::string>& notices);

}  // namespace rmdp
