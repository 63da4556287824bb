// The empirical model: rewards, radii and labels as they were, and counts in place of the kernel.
#pragma once

#include <cstdint>
#include <span>

#include "rmdp/model.hpp"

namespace rmdp {

struct Observation {
  Index row = 0;  ///< The pair's position, by state and then action.
  Index next = 0;
  std::uint64_t count = 0;
};

std::uint64_t total_of(std::span<const Observation> observations);

/// The observations ascend by row and then successor, without repeats, and every row has a positive
/// count. A transition that the model does not list has no transition reward.
Model empirical_model(const Model& model, std::span<const Observation> observations);

}  // namespace rmdp
