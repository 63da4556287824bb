// The instances of the paper's experiments. State 0 decides, action i there leads to reward state
// i + 1, and every state has three actions. Each throws InputError outside the range in which it
// is a model with the spans that its parameters name.
#pragma once

#include "rmdp/model.hpp"

namespace rmdp::instances {

/// The accuracies at which the paper runs each family.
inline Rational high_tolerance_epsilon() { return {1, 50}; }
inline Rational minimum_span_epsilon() { return {1, 1000}; }
inline Rational adaptation_epsilon() { return {1, 500}; }
inline Rational complementary_epsilon() { return {1, 50000}; }
/// Our choice: under a hundredth of the least gain in the scans, so the rate is near its limit.
inline Rational robustness_epsilon() { return {1, 10000}; }

/// Figure 1a. Three states, σ = 1/40000 and Hσ = H0/(1 − σH0). Action 0 is optimal, the robust gain
/// of action 1 is 1.5ε lower, and action 2 stays.
Model high_tolerance(const Rational& h0);

/// Figure 1b. Four states, σ = 1/500 and H0 = 80. Action 0 is nominally optimal, action 1 robustly.
Model minimum_span(const Rational& h_sigma);

/// A reconstruction for Figures 1c and 1d. Four states and H0 = 5. Action 0 is nominally optimal
/// and robustly worthless. Action 1 is robustly optimal, and action 2 is 2ε worse.
Model robustness(const Rational& h_sigma, const Rational& sigma);

/// A reconstruction of the complementary experiment, with Hσ = 50. Action 0 stays; action 1 and,
/// 2ε worse, action 2 both lead to state 1. State 2 is never entered, and has the only radius.
Model complementary(const Rational& h0);

/// Figure 2. Four states; every probability of leaving one is proportional to 1/τ.
Model adaptation(const Rational& tau, const Rational& sigma);

}  // namespace rmdp::instances
