// Every choice is monotone in each span, so the corners of the bounds decide it.
#include "rmdp/learn/regime.hpp"

namespace rmdp {

Regime regime_of(const OptimalSpan& h0, const OptimalSpan& h_sigma, const Rational& sigma,
                 const Rational& epsilon) {
  Regime regime;
  regime.epsilon = epsilon;
  if (!h0.upper) return regime;
  const bool high = is_high_tolerance(*h0.upper, sigma, epsilon);
  if (high == is_high_tolerance(h0.lower, sigma, epsilon)) regime.high_tolerance = high;
  if (high || is_very_low_tolerance(h0.lower, sigma, epsilon)) {
    regime.in_band = false;
  } else if (regime.high_tolerance && !is_very_low_tolerance(*h0.upper, sigma, epsilon)) {
    regime.in_band = true;
  }
  if (!h_sigma.upper) return regime;
  regime.rates = {sample_rates({h0.lower, h_sigma.lower, sigma, epsilon}),
                  sample_rates({*h0.upper, *h_sigma.upper, sigma, epsilon})};

  // Without radii the two spans are one number, however little is known of it.
  const bool same = sigma == 0;
  if (!same && *h0.upper < h_sigma.lower) {
    regime.smaller_span = Regime::Smaller::nominal;
  } else if (!same && *h_sigma.upper < h0.lower) {
    regime.smaller_span = Regime::Smaller::robust;
  } else if (same || (h0.least() && h_sigma.least())) {
    regime.smaller_span = Regime::Smaller::neither;
  }

  const InformedChoice one =
      informed_choice({same ? h0.lower : *h0.upper, h_sigma.lower, sigma, epsilon});
  const InformedChoice other =
      informed_choice({same ? *h0.upper : h0.lower, *h_sigma.upper, sigma, epsilon});
  if (one.reduction != other.reduction) return regime;
  regime.reduction = one.reduction;
  if (one.discount == other.discount) regime.discount = one.discount;
  regime.leaks = {1 - std::max(one.discount, other.discount),
                  1 - std::min(one.discount, other.discount)};
  return regime;
}

}  // namespace rmdp
