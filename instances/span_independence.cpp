#include "instances/span_independence.hpp"

#include <algorithm>

namespace rmdp::instances {

std::vector<Condition> span_independence_range(const SpanTargets& x) {
  return {{"sigma > 0", x.sigma > 0}, {"H0 >= 1", x.h0 >= 1}, {"H_sigma >= 1", x.h_sigma >= 1}};
}

Rational span_independence_reward(const SpanTargets& x) {
  const Rational gap = 1 / x.h0 - 1 / x.h_sigma;
  return x.sigma / std::max<Rational>(x.sigma, abs(gap));
}

Blueprint span_independence_rows(const SpanTargets& x, const Rational& g) {
  const Rational shift = g * (1 / x.h0 - 1 / x.h_sigma);
  return {{PlainRow{g, std::max<Rational>(0, -shift), {{0, 1}}}},
          {leave(1, 0, g / x.h0, 0, std::max<Rational>(0, shift))}};
}

Model span_independence(const SpanTargets& targets) {
  require("span-independence", span_independence_range(targets));
  return to_model(span_independence_rows(targets, span_independence_reward(targets)));
}

}  // namespace rmdp::instances
