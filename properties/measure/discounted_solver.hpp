// Discounted robust values in doubles. Small models go to the dense solver, which serves any
// horizon but takes S³ steps. The others go to value iteration, which takes S² a sweep, and needs
// few sweeps where the rows are spread over all states.
#pragma once

#include "properties/measure/rows.hpp"
#include "rmdp/learn/simulation/dense.hpp"

namespace rmdp::properties::measure {

using Actions = std::vector<Index>;

/// Like DenseMdp::of, for any number of states.
DenseMdp as_matrix(const Model& model);

class DiscountedSolver {
 public:
  /// Keeps a reference to `mdp`, which has the shape of `model`.
  DiscountedSolver(const Model& model, const DenseMdp& mdp, double leak);

  /// The optimal value. `policy` becomes the first of the best actions in each state.
  Vector solve(Actions& policy);
  Vector value_of(const Actions& policy);

 private:
  /// To within 10⁻⁹ in each state. Throws std::logic_error if the model mixes too slowly.
  Vector iterate(Actions& policy, bool improve) const;

  const DenseMdp* mdp_;
  double leak_;
  std::optional<DenseSolver> dense_;
};

}  // namespace rmdp::properties::measure
