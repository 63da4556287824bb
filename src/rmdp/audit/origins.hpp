// Where the rows of a shrunk model stood in the model that it was shrunk from.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "rmdp/model.hpp"

namespace rmdp {

struct Origin {
  Index state = 0;
  Index action = 0;

  bool operator<(const Origin& other) const {
    return std::pair(state, action) < std::pair(other.state, other.action);
  }
};
/// For each state, those of its rows.
using Origins = std::vector<std::vector<Origin>>;

/// It goes with a model from rapidcheck.hpp. testing/questions.cpp says what for.
struct ShrinkTrace {
  Origins origins;

  static Model attached(Model model, Origins origins) {
    model.trace_ = std::make_shared<const ShrinkTrace>(ShrinkTrace{std::move(origins)});
    return model;
  }
  static Origin origin_of(const Model& model, Index state, Index action) {
    return model.trace_ ? model.trace_->origins[state][action] : Origin{state, action};
  }
};

}  // namespace rmdp
