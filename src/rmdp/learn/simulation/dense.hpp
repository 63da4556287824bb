// Discounted robust policy iteration for small models, in doubles, at any horizon. It allocates
// nothing once it has seen a model of the same size, starts from its last answer, and proves no
// bound: the property solver-learn holds it to the exact solver.
#pragma once

#include <span>
#include <vector>

#include "rmdp/learn/planner.hpp"
#include "rmdp/learn/simulation/dense_chain.hpp"

namespace rmdp {

/// A model with its kernel as a matrix. Row `first_row[s] + a` is action a of state s.
struct DenseMdp {
  /// At most 32 states, and no transition rewards.
  static bool fits(const Model& model);
  /// For a model that fits.
  static DenseMdp of(const Model& model);

  Support support = Support::full;
  std::vector<Index> first_row = {0};  ///< For each state, and one past the end.
  std::vector<double> reward;          ///< For each row.
  std::vector<double> radius;          ///< For each row.
  std::vector<double> kernel;          ///< For each row, a probability for each state.

  [[nodiscard]] Index states() const { return static_cast<Index>(first_row.size() - 1); }
  [[nodiscard]] std::span<const double> row(std::size_t row) const {
    return {kernel.data() + row * states(), states()};
  }
};

class DenseSolver final : public Planner {
 public:
  enum class Radii { kept, ignored };

  /// Keeps a reference to the model, whose numbers may change between calls but not its shape.
  /// With the radii ignored it solves the nominal problem.
  explicit DenseSolver(const DenseMdp& mdp, Radii radii = Radii::kept);

  const Plan& solve(const Leak& leak) override;
  const Plan& evaluate(const std::vector<Index>& policy, const Leak& leak) override;

  /// Forgets the last answer, so that the next does not depend on it even in its rounding.
  void reset();

  /// The last policy under its worst kernel: transitions, values and their differences. A copy can
  /// be given other rewards and evaluated again, which applies the resolvent (I − γP)⁻¹.
  [[nodiscard]] const DenseChain& chain() const { return chain_; }

 private:
  /// A row's one-step value less its state's value, and how far rounding may have moved that.
  struct Advantage {
    double value = 0;
    double noise = 0;
  };

  [[nodiscard]] double radius(Index row) const;
  Advantage advantage(Index state, Index row);
  /// Nature's reply to the last value in any row, as a probability for each state.
  void worst_row(Index row, std::span<double> worst) const;
  void adopt(Index state, Index action);
  void rank_states();
  bool improve_nature();
  bool improve_agent();
  bool prefer_first_actions();
  void settle_nature();
  void start(const std::vector<Index>& policy, const Leak& leak);
  const Plan& finish();

  const DenseMdp* mdp_;
  Radii radii_;
  double leak_ = 1;
  unsigned evaluations_ = 0;
  DenseChain chain_;
  Plan plan_;
  std::vector<Index> optimal_;     // the last optimal policy
  std::vector<Index> first_tied_;  // for each state, the first action that is no worse
  std::vector<Index> order_;       // the states by ascending value
  std::vector<double> reply_;
};

}  // namespace rmdp
