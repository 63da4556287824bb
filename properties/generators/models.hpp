// Generators of small models, and of the policies and vectors that go with them. A model shrinks
// by losing states, actions and successors, and its numbers shrink toward 0 and 1/2.
#pragma once

#include <vector>

#include "properties/frame/draw.hpp"
#include "rmdp/model.hpp"

namespace rmdp::properties {

enum class Radii { per_row, shared, zero };

/// What a model may have. By default: rewards in [0, 1], full support, no transition rewards.
/// Every kind includes ties, radius 0 and 1 and a radius equal to an entry, and unless `unichain`
/// is set, periodic and multichain structure.
struct ModelKind {
  Index least_states = 1;
  Index most_states = 5;
  Index most_actions = 3;
  /// Tiny probabilities, near ties, and states so slow to leave that spans are huge.
  bool nasty = false;
  /// Assumption 1 holds by construction.
  bool unichain = false;
  Radii radii = Radii::per_row;
  /// Rewards of either sign and any size.
  bool any_rewards = false;
  /// Some of the models have nominal support.
  bool nominal_support = false;
  /// Some of the models have transition rewards.
  bool transition_rewards = false;
};

Model draw_model(Draw& draw, const ModelKind& kind);

/// In the paper's setting, and nasty half of the time.
Model draw_paper_model(Draw& draw, Index most_states = 5, Index most_actions = 3);

/// With anything that a model may have.
Model draw_any_model(Draw& draw, bool nasty, Index most_states = 5, Index most_actions = 3);

/// The model with some of its rows, or all, as intervals. Many ends are 0 or 1, or leave no choice.
Model draw_intervals(Draw& draw, const Model& model, bool nasty);

/// The model with KL or χ² balls. Some probabilities shrink to 1e-15, and radii run from 1e-12 to
/// 1000. Many are at, or a hair from, the least with which nature can remove a successor.
Model draw_curved(Draw& draw, const Model& model);

/// Deterministic or randomised.
Policy draw_policy(Draw& draw, const Model& model, bool nasty = false);

/// Entries from Draw::number, with ties.
std::vector<Rational> draw_vector(Draw& draw, Index size, bool nasty = false);

}  // namespace rmdp::properties
