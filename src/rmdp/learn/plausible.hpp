// The rows that a pair's counts leave plausible. With probability 1 − δ, every pair's true row is
// among them. That holds at all sample sizes at once, so the number of samples may depend on what
// they showed, as it does along a trajectory. plausible.cpp has the proof.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "rmdp/learn/counts.hpp"
#include "rmdp/numbers/decimal.hpp"

namespace rmdp {

/// A probability in units of 10^-17. Each is a short decimal, so that no row needs a fraction.
using Mass = std::int64_t;
inline constexpr unsigned kMassPlaces = 17;
inline constexpr Mass kWholeMass = 100'000'000'000'000'000;

/// For 0 ≤ x ≤ 1.
Mass to_mass(const Rational& x, Rounding rounding);
inline Rational from_mass(Mass mass) { return {mass, kWholeMass}; }
/// mass × part / whole, rounded down or up.
Mass share_of(Mass mass, std::uint64_t part, std::uint64_t whole, Rounding rounding);

struct PlausibleRows {
  struct Successor {
    Index next = 0;
    Mass lower = 0;
    Mass upper = 0;
  };

  /// The successors that were seen, ascending. Their bounds hold the observed frequencies.
  std::vector<Successor> seen = {};
  /// The most probability that all other states have together.
  Mass unseen = kWholeMass;
  /// Where rewards are random, what the step to each of `seen` pays on average. Else empty.
  std::vector<Bounds> rewards = {};
  /// What a step to any other state pays. Empty if the model knows.
  std::optional<Bounds> other_rewards = std::nullopt;
};

/// For each pair of a model, by its position.
using Plausible = std::function<PlausibleRows(Index row)>;

/// For 0 < delta < 1. Each sample counts `weight` times, and an infinite weight takes the
/// frequencies for the truth. A state in which runs end is known to stay where it is. The counts
/// must outlive the result.
Plausible plausible_rows(const Model& model, const Counts& counts, double delta, double weight = 1);

}  // namespace rmdp
