// Algorithm 1's choice between the nominal and the robust discounted problem, and Theorem 2's
// sample-size rate, as functions of the two spans, the largest radius and the accuracy.
#pragma once

#include <algorithm>

#include "rmdp/learn.hpp"
#include "rmdp/number.hpp"

namespace rmdp {

inline const char* to_string(Reduction reduction) {
  return reduction == Reduction::nominal ? "nominal" : "robust";
}

/// Both spans are at least 1, and 0 < epsilon ≤ 1.
struct SpanSetting {
  Rational h0;
  Rational h_sigma;
  Rational sigma;
  Rational epsilon;
};

struct InformedChoice {
  Reduction reduction = Reduction::robust;
  Rational discount;
};

inline bool is_high_tolerance(const Rational& h0, const Rational& sigma, const Rational& epsilon) {
  return 7 * sigma * h0 <= epsilon;
}

/// Where Theorem 1 has the term σHσ².
inline bool is_very_low_tolerance(const Rational& h0, const Rational& sigma,
                                  const Rational& epsilon) {
  return 100 * epsilon <= sigma * h0;
}

inline InformedChoice nominal_branch(const SpanSetting& x) {
  return {Reduction::nominal, 1 - x.epsilon / (20 * x.h0)};
}

/// Also the variant for when only Hσ is known.
inline InformedChoice robust_branch(const SpanSetting& x) {
  return {Reduction::robust, 1 - x.epsilon / (3 * x.h_sigma)};
}

inline InformedChoice informed_choice(const SpanSetting& x) {
  const bool nominal = x.h0 < x.h_sigma && is_high_tolerance(x.h0, x.sigma, x.epsilon);
  return nominal ? nominal_branch(x) : robust_branch(x);
}

/// Samples for each state-action pair, without the unspecified constant and the logarithm.
struct SampleRates {
  Rational minimum_span;  ///< min(H0, Hσ)/ε².
  Rational robustness;    ///< σHσ²/ε².
  Rational sufficient;    ///< Theorem 2: the first at high tolerance, else their sum.
  Rational necessary;     ///< Theorem 1: their sum if ε ≤ σH0/100, else the first.
  Rational robust_only;   ///< (Hσ + σHσ²)/ε², for the variants that use only Hσ.
};

inline SampleRates sample_rates(const SpanSetting& x) {
  const Rational square = x.epsilon * x.epsilon;
  const Rational linear = std::min(x.h0, x.h_sigma) / square;
  const Rational robustness = x.sigma * x.h_sigma * x.h_sigma / square;
  const Rational both = linear + robustness;
  return {linear, robustness, is_high_tolerance(x.h0, x.sigma, x.epsilon) ? linear : both,
          is_very_low_tolerance(x.h0, x.sigma, x.epsilon) ? both : linear,
          x.h_sigma / square + robustness};
}

}  // namespace rmdp
