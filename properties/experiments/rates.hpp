// The five experiments on Algorithm 1's rate, and the paired comparison with Algorithm 2.
#pragma once

#include <string>

#include "properties/experiments/thresholds.hpp"

namespace rmdp::experiments {

/// A family of instances, and the one parameter of it that varies.
struct Scan {
  std::string name;
  std::string parameter;  ///< "H0", "Hσ" or "σ".
  std::vector<Rational> values;
  Rational epsilon;
  Model (*model)(const Rational& value);
  /// H0 and Hσ as the family names them.
  std::pair<Rational, Rational> (*named_spans)(const Rational& value);
  /// The term of Theorem 2 that the scan isolates, and its power of the parameter.
  Rational SampleRates::*term;
  int predicted_slope = 1;
  /// The paper gives no transition table, so the family is ours.
  bool reconstructed = false;
};

/// In the order high-tolerance, minimum-span, robust-span, robust-radius, complementary.
const std::vector<Scan>& rate_scans();

struct ScanResult {
  Scan scan;
  std::vector<SamplesNeeded> thresholds;  ///< For each value.

  [[nodiscard]] std::vector<double> parameters() const;
  /// The scan's term of the rate, at one setting.
  [[nodiscard]] double rate(const SamplesNeeded& threshold) const;
};

/// Algorithm 1 on one of rate_scans().
ScanResult run_rate(std::size_t scan, const Options& options);

/// Algorithm 1, then Algorithm 2, on five minimum-span and five robust-span settings.
std::vector<ScanResult> run_paired(const Options& options);

}  // namespace rmdp::experiments
