// Confidence bounds on a user's counts, with what the user should know about them.
#pragma once

#include <functional>
#include <string>

#include "rmdp/learn/confidence.hpp"

namespace rmdp {

/// Hears what the user should know, as soon as it is known.
using NoticeSink = std::function<void(const std::string&)>;

/// What `confidence` was told, and found.
struct Confidence {
  double delta = 0;
  StateBounds bounds = {};
  /// The fewest samples of any pair that counts, and how many have none.
  std::uint64_t fewest_samples = 0;
  std::size_t unvisited = 0;
  /// Whether the bound on the policy is no better than it would be without any sample.
  bool vacuous = false;

  /// Over all states.
  [[nodiscard]] ValueBound least() const { return std::ranges::min(bounds.lower); }
  [[nodiscard]] ValueBound greatest() const { return std::ranges::max(bounds.upper); }
};

/// The model has one reading for this problem. Throws InputError.
Confidence run_confidence(const Model& model, const Problem& problem, const Counts& counts,
                          double delta, Arithmetic arithmetic, const NoticeSink& notify);

/// Throws InputError if some state is known only as a successor, and the problem does not stop
/// there.
void require_known_states(const Model& model, const Problem& problem);

}  // namespace rmdp
