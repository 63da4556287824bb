// Action 0 climbs to state 1, for a nominal gain of 1/2. Action 1 enters state 2 with probability
// σ, all of which nature takes. State 2 earns 1/2 and is very slow to leave, so its bias is 0
// without the radii and Hσ with them. A sample that enters it a little too often makes it a lure.
#include "instances/band.hpp"

#include "instances/blueprint.hpp"

namespace rmdp::instances {

Model band(const SpanSetting& x) {
  const auto& [h0, h_sigma, sigma, epsilon] = x;
  const Rational scale = sigma * h0;
  require("band", {{"H0 >= 1", h0 >= 1},
                   {"0 < sigma H0 <= 1/4", scale > 0 && 4 * scale <= 1},
                   {"H_sigma >= 2 H0", h_sigma >= 2 * h0},
                   {"0 < epsilon <= 1/4", epsilon > 0 && 4 * epsilon <= 1}});
  const Rational rate = 1 / (2 * h0);
  const Rational gain = (rate - sigma) / (2 * rate - sigma);
  const Rational half(1, 2);
  return to_model({{leave(0, 1, rate, 0, sigma), leave(0, 2, sigma, gain - 5 * epsilon / 4, sigma)},
                   {leave(1, 0, rate, 1, 0)},
                   {leave(2, 0, (half - gain) / h_sigma, half, 0)}});
}

}  // namespace rmdp::instances
