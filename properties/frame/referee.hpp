// Gains, values and biases from their definitions, by verify/'s brute force. It tries every
// deterministic policy against every choice of vertices and knows no Bellman equation, so a
// claim about that equation can be held against it. Only tiny models are within its reach.
#pragma once

#include <vector>

#include "properties/frame/analysis.hpp"
#include "rmdp/objective/kinds.hpp"

namespace rmdp::properties {

inline constexpr std::size_t kMostChains = 400;

/// The vertices of the row's ball under full support. Past kMostChains the count is not exact.
std::size_t count_vertices(const Row& row, Index states);

/// Each vertex of the action's set, by state, with what the action then pays.
std::vector<std::pair<std::vector<Rational>, Rational>> vertex_moves(const Model& model,
                                                                     Index state, Index action);

/// Whether the problem has at most 8 states and kMostChains chains to try; under a horizon, so many
/// vertices in each state.
bool is_tiny(const Model& model, const Problem& problem = {});

/// Each state's gain or value, for a tiny problem; and the same without the signs of infinite
/// totals.
objective::Values brute_force_answer(const Model& model, const Problem& problem);
std::vector<Rational> brute_force_values(const Model& model, const Problem& problem = {});

/// By brute force if the problem is tiny, and else from the solver.
Intervals robust_by_definition(Analysis& analysis, const Problem& problem = {});
Intervals nominal_by_definition(Analysis& analysis, const Problem& problem = {});

/// A deterministic policy under a kernel whose rows are vertices of their balls.
struct VertexChain {
  Policy policy;
  std::vector<Rational> gain;
  std::vector<Rational> bias;
  /// Whether the policy has the robust optimal gain, and the kernel holds it to that.
  bool is_optimal_pair = false;
};

/// All of them, for a tiny model.
std::vector<VertexChain> vertex_chains(const Model& model);

}  // namespace rmdp::properties
