// The instance pairs of Theorem 1: one template, and three choices of its parameters. States and
// actions are the paper's less one: 0, 1 and 2 are the reward states, 3 is the delay state, the
// last is the decision state, and any others are padding. φ keeps the paper's values, 2 and 3.
#pragma once

#include <algorithm>

#include "instances/blueprint.hpp"

namespace rmdp::instances {

/// The parameters of the template. Index 0 belongs to action 0, and index 1 to actions 1 and 2.
struct LowerBoundTemplate {
  Rational p0, q0, sigma0;
  Rational p1, q1, sigma1;
  Rational delta;
  Rational r0, r1;
};

struct LowerBoundShape {
  int phi = 2;  ///< Action φ − 1 enters its reward state more often, by δ.
  Index states = 5;
  Index actions = 3;
};

enum class LowerBoundCase { min_span, small_radius, large_radius };

/// The class of models and the accuracy that a pair is built for.
struct LowerBoundTargets {
  Rational h0;
  Rational h_sigma;
  Rational sigma;
  Rational epsilon;

  [[nodiscard]] Rational smaller_span() const { return std::min(h0, h_sigma); }
};

/// What the template asks of its parameters, but for its radii being at most σ.
std::vector<Condition> lower_bound_template_range(const LowerBoundTemplate& t);

/// The shape must have at least 5 states and 3 actions.
Blueprint lower_bound_rows(const LowerBoundTemplate& t, const LowerBoundShape& shape);

/// Theorem 1's hypotheses, and those of the case.
std::vector<Condition> lower_bound_range(LowerBoundCase which, const LowerBoundTargets& x);

/// For targets in the case's range.
LowerBoundTemplate lower_bound_parameters(LowerBoundCase which, const LowerBoundTargets& x);

/// Both throw InputError outside the range.
Model lower_bound(const LowerBoundTemplate& parameters, const LowerBoundShape& shape = {});
Model lower_bound(LowerBoundCase which, const LowerBoundTargets& targets,
                  const LowerBoundShape& shape = {});

}  // namespace rmdp::instances
