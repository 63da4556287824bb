// Figure 2a to 2c: what Algorithm 2 selects as σH0/ε grows. The first reading follows the text.
// Each of the others changes a choice or two, to show which of them the figure depends on.
//
// Why the text does not give the figures: let N be k times the stated one, and the horizon x·H0/ε.
// Discounting lowers the estimate of the first action by about 0.42 ε/x, and the last term of the
// penalty is about 5.6 εx/k. Their sum is least at x = 0.27 √k, so that horizon is selected. There
// the third action, which is robustly optimal, takes over at σH0/ε ≈ 0.33 + 2.5/√k. At k = 1 that
// lies beyond the figure: both candidates choose the first action, and only noise and ε_opt decide
// between them. The figures need k near 12, and a small positive ε_opt.
#pragma once

#include <optional>
#include <string>

#include "properties/experiments/setting.hpp"

namespace rmdp::experiments {

struct Reading {
  std::string name;
  AgnosticConstants constants = {};
  /// N is this times (min(H0, Hσ) + σHσ²)/ε².
  int budget = 10;
  /// Whether the last of the candidates with the greatest bound is taken, rather than the first.
  bool ties_to_robust = false;

  /// Whether it changes something that the text does state.
  [[nodiscard]] bool departs() const {
    return budget != Reading().budget || constants.c_penalty != AgnosticConstants().c_penalty;
  }
};

/// The trials of one reading on one setting.
struct Selections {
  std::uint64_t samples = 0;  ///< For each pair, in both batches.
  std::uint64_t trials = 0;
  std::uint64_t robust = 0;   ///< Trials that selected a robust candidate,
  std::uint64_t optimal = 0;  ///< whose policy was ε-optimal,
  std::uint64_t valid = 0;    ///< and whose lower bound was at most the policy's gain.
  double median_horizon = 0;
  /// Over ε: the mean and the greatest loss, and the mean of the gain less its lower bound.
  double mean_loss = 0, worst_loss = 0, mean_slack = 0;
};

struct AdaptationCell {
  Setting setting;   ///< Its parameter is τ.
  double ratio = 0;  ///< σH0/ε.
  /// Over ε, the robust loss of the model's nominally optimal policy.
  double nominal_loss = 0;
  std::vector<Selections> selections;  ///< For each reading.

  /// The median horizon over H0/ε where σH0/ε < 1, and else over Hσ/ε.
  [[nodiscard]] double relative_horizon(std::size_t reading) const;
};

struct Adaptation {
  std::vector<Reading> readings;
  /// For each τ, for each ratio in ascending order.
  std::vector<std::vector<AdaptationCell>> cells;

  /// For each ratio, the share of robust candidates at one τ or, without one, at all.
  [[nodiscard]] std::vector<double> robust_shares(std::size_t reading,
                                                  std::optional<std::size_t> tau = {}) const;
  /// The ratio at which those shares first rise through one half, if they start below it and end
  /// above it.
  [[nodiscard]] std::optional<double> switch_ratio(std::size_t reading,
                                                   std::optional<std::size_t> tau = {}) const;
};

Adaptation run_adaptation(const Options& options);

}  // namespace rmdp::experiments
