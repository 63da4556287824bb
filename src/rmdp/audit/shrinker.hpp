// The models of a family that are one edit simpler than a given one, made one at a time.
#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "rmdp/audit/draft.hpp"
#include "rmdp/audit/origins.hpp"

namespace rmdp::auditing {

/// A draft that knows where its rows came from.
struct TracedDraft {
  Draft rows;
  Origins origins;
};

using Edit = std::function<void(TracedDraft&)>;

class Shrinks {
 public:
  /// Of a model of balls, as generate_case gives it.
  Shrinks(Model model, ModelFamily family);

  /// Another simpler model, as the start of its own shrinks. Those begin with edits like the one
  /// that made it, and come round to the edits that were tried before only at the end.
  std::optional<Shrinks> next();

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const ModelFamily& family() const { return family_; }
  /// Where the rows of model() stood in the first model.
  [[nodiscard]] const Origins& origins() const { return origins_; }

 private:
  Model model_;
  ModelFamily family_;
  Origins origins_;
  std::size_t first_round_ = 0;

  Draft draft_;  ///< Empty until the first call of next().
  std::size_t rounds_begun_ = 0;
  std::size_t round_ = 0;
  std::vector<Edit> edits_;  ///< What is left of the round, the next one last.
  std::set<std::pair<std::string, Origins>> seen_;
};

}  // namespace rmdp::auditing
