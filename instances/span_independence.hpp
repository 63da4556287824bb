// Proposition 1: two states and one action with any prescribed spans. State 0 earns g and stays;
// state 1 earns nothing and returns with probability g/H0. A radius on state 1 slows the return,
// which raises the span to Hσ; a radius on state 0 makes it leak, which lowers the span to Hσ.
#pragma once

#include "instances/blueprint.hpp"

namespace rmdp::instances {

struct SpanTargets {
  Rational sigma;
  Rational h0;
  Rational h_sigma;
};

std::vector<Condition> span_independence_range(const SpanTargets& x);

/// The largest g that is allowed: min(1, σ/|1/H0 − 1/Hσ|), in a form that never divides by 0.
Rational span_independence_reward(const SpanTargets& x);

/// For any g with 0 < g ≤ span_independence_reward(x).
Blueprint span_independence_rows(const SpanTargets& x, const Rational& g);

/// Throws InputError outside the range.
Model span_independence(const SpanTargets& targets);

}  // namespace rmdp::instances
