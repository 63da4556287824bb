// The rows that a pair's counts leave plausible. With probability 1 − δ, every pair's true row is
// among them. That holds at all sample sizes at once, so the number of samples may depend on what
// they showed, as it does along a trajectory. plausible.cpp has the proof.
#pragma once

#include <span>
#include <vector>

#include "rmdp/learn/empirical.hpp"

namespace rmdp {

struct PlausibleRows {
  struct Successor {
    Index next = 0;
    Bounds probability;
  };

  /// The successors that were seen, ascending. Their bounds hold the observed frequencies.
  std::vector<Successor> seen = {};
  /// The most probability that all other states have together.
  Rational unseen = 1;
};

/// For the observations of one pair of the model, and 0 < delta < 1.
PlausibleRows plausible_rows(const Model& model, std::span<const Observation> row, double delta);

}  // namespace rmdp
