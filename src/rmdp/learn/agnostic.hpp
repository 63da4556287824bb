// Algorithms 2 and 3: learning without the spans. Algorithm 3 calibrates an anchor on the nominal
// batch. Algorithm 2 takes a nominal and a robust policy at each dyadic horizon, and returns the
// one with the greatest lower confidence bound on its robust gain. Its robust-only variant has no
// nominal batch, and so no anchor and no nominal policies.
#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "rmdp/learn.hpp"
#include "rmdp/learn/planner.hpp"

namespace rmdp {

/// 1 − γ at the horizon 2^level.
inline double leak_at(unsigned level) { return std::ldexp(1., -static_cast<int>(level)); }

/// Everything in the formulas but the values.
struct AgnosticSetting {
  std::size_t pairs = 0;              ///< SA.
  std::uint64_t nominal_samples = 0;  ///< For each pair.
  std::uint64_t robust_samples = 0;   ///< For each pair.
  double sigma = 0;                   ///< The largest radius.
  double epsilon = 0;
  AgnosticConstants constants = {};
  bool robust_only = false;

  /// ι = log(SA·N/δ), for N the total of both batches.
  [[nodiscard]] double iota() const;
  /// Λ has the horizons 2^1, …, 2^anchor_levels(). It is empty if this is 0.
  [[nodiscard]] unsigned anchor_levels() const;
  /// Likewise for Γ.
  [[nodiscard]] unsigned policy_levels() const;
  /// Throws InputError, saying how many samples are needed, if a grid that is used is empty.
  void require_horizons() const;
};

inline AgnosticSetting robust_only_setting(std::size_t pairs, std::uint64_t samples, double sigma,
                                           const AgnosticConstants& constants) {
  return {pairs, 0, samples, sigma, 0, constants, true};
}

/// The certificate that a nominal plan at the horizon 2^level gives.
Anchor anchor_at(const AgnosticSetting& setting, unsigned level, const Plan& plan);

/// Algorithm 3's choice, as a position. Ties go to the shorter horizon.
std::size_t select_anchor(const std::vector<Anchor>& anchors, double epsilon);

struct Penalty {
  double radius = 0;  ///< R.
  double defect = 0;  ///< β.
  double budget = 0;  ///< B.
  double value = 0;   ///< pen, without the term in ε_opt.
};

/// For a robust value at the horizon 2^level, given bounds on an anchor's gain and span. The
/// trivial anchor has both at 1.
Penalty penalty(const AgnosticSetting& setting, unsigned level, const Plan& plan, double gain_bound,
                double span_bound);

/// `nominal` holds the nominal batch without radii, and `robust` the robust batch with them. The
/// storage in `result` is used again. Throws as require_horizons() does.
void run_agnostic(const AgnosticSetting& setting, Planner& nominal, Planner& robust,
                  AgnosticResult& result);

/// The robust-only variant, likewise.
void run_robust_only(const AgnosticSetting& setting, Planner& robust, AgnosticResult& result);

}  // namespace rmdp
