// A model and a problem as a finite turn-based game, in which nature's moves are vertices.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "model.hpp"

namespace verify {

/// One of nature's choices: where the process goes, and the expected reward on the way.
struct Outcome {
  Vector next;
  mpq_class reward;
};
using Outcomes = std::vector<Outcome>;

/// For each state and each of the agent's options there, what nature can make of it. The options
/// are the state's actions. There is just one if a policy is given, or if the state stops.
using Game = std::vector<std::vector<Outcomes>>;

/// Nothing if the game has over 100 states, or over `limit` chains. Under a horizon, `limit` is on
/// each state's outcomes. Without one, the rewards for a chance or a share make it the gain.
std::optional<Game> build_game(const Model& model, const Problem& problem, std::size_t limit);

/// 1 in the set of `reach`, `stay` or `occupy`, and 0 elsewhere. In the game each of these asks for
/// the chance of being in its set: after the last step, or on average in the long run.
Vector counted_states(const Problem& problem, std::size_t states);

}  // namespace verify
