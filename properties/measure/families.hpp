// Models on which the paper's bounds are tight, with spans and radius that can be set apart.
//
// The reports call them by these names:
// - Seesaw: one state that earns 0, and two that earn 1. Its actions are hard to tell apart.
// - Uneven seesaw: the high states tie in value but not in their rows, so noise decides which
//   kernel is worst.
// - Sticky seesaw: nature can hold the chain in an added slow state, so Hσ grows and H0 does not.
// - Crowd: a seesaw with very many copies of an action that loses just over ε. See crowd.hpp.
// - Spread: many states, with every row uniform over all of them.
#pragma once

#include "rmdp/model.hpp"

namespace rmdp::properties::measure {

/// State 0 earns nothing, and states 1 and 2 earn 1 and fall back with probability 1/(2H). The best
/// action of state 0 climbs with probability σ + 1/(2H), of which nature takes σ. So the robust
/// gain is 1/2, Hσ = H and H0 = 1/(σ + 1/H), and one step has the variance σH² + H. The high states
/// tie, so nature's choice between them follows the noise.
struct Seesaw {
  double span = 0;    ///< H ≥ 2.
  double radius = 0;  ///< σ ≤ 1/2, on the rows of state 0.
  Index actions = 6;  ///< Of state 0. The last is best, so that a tie goes wrong.
  /// If positive, state 0 has one more action, which earns this and stays.
  double bait = 0;

  /// The other actions climb less often, by between gap/2 and gap ≤ 1/(2H). One loses by `gap`.
  [[nodiscard]] Model with_gap(double gap) const;
  /// With the gap that this many draws can barely resolve.
  [[nodiscard]] Model operator()(double draws) const;
};

/// Every row is uniform over all states, so an empirical row is about √(S/N) from it in total
/// variation. Half of the states earn 1 and tie, and the others 1/4. Each has the radius 1/32, and
/// a worse action that earns less by about the noise of this many draws.
struct Spread {
  Index states = 2;

  [[nodiscard]] Model operator()(double draws) const;
};

/// A fixed random model of four states and two actions, in which a step is taken with probability
/// 1/slowness only. Every radius is radius/slowness.
Model slowed_random(double slowness, double radius);

/// State 2 of this seesaw falls back `slowness` times less often than state 1, and earns so much
/// less that their robust values at this horizon still tie. Nature's choice between them then
/// changes the chain.
Model with_uneven_tie(const Model& seesaw, double horizon, double slowness);

/// Adds a state that earns `reward` until it leaves for `target`, and that every other row enters
/// with probability `entry`. Its bias can lengthen either span while the rest of the model stays
/// much as it is.
Model with_slow_state(const Model& model, Index target, const Rational& reward,
                      const Rational& exit, const Rational& radius, const Rational& entry);

/// Adds a state with the radius σ whose bias is about −depth, and −depth × ratio once nature holds
/// it. It then has a ninth of the time. A wider way in would shorten Hσ to about the depth.
Model sticky(const Model& model, Index target, double sigma, double depth, double ratio);

/// Its mirror: the bias is about depth × ratio, and depth once nature drives the chain out.
Model slippery(const Model& model, Index target, double sigma, double depth, double ratio);

/// A model on which the anchor improves the bound. The seesaw has no radius and the span 4, and a
/// sticky state gives it Hσ ≈ 1/√σ. So H0 and σHσ² stay of the order of 1 as Hσ grows. State 0
/// gets a last action, which earns 8σ and enters the sticky state more often. It loses about 2σ,
/// but is the best at every horizon too short to show Hσ.
Model anchorable(const Model& seesaw, double sigma);

}  // namespace rmdp::properties::measure
