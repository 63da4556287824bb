// What the spans say at an accuracy ε, when they may be known only within bounds. Each field is
// empty unless all spans within the bounds agree on it.
#pragma once

#include <optional>

#include "rmdp/learn/reduction.hpp"
#include "rmdp/structure.hpp"

namespace rmdp {

struct Regime {
  enum class Smaller { nominal, robust, neither };

  Rational epsilon;
  std::optional<bool> high_tolerance;
  /// Whether σH0/100 < ε < 7σH0, where Theorem 2 has the term σHσ² and Theorem 1 lacks it.
  std::optional<bool> in_band;
  std::optional<Smaller> smaller_span;
  std::optional<Reduction> reduction;
  std::optional<Rational> discount;
  /// The least and the greatest 1 − discount, if the reduction is known.
  std::optional<std::pair<Rational, Rational>> leaks;
  /// The rates at the least and at the greatest spans. They grow with both spans.
  std::optional<std::pair<SampleRates, SampleRates>> rates;
};

Regime regime_of(const OptimalSpan& h0, const OptimalSpan& h_sigma, const Rational& sigma,
                 const Rational& epsilon);

}  // namespace rmdp
