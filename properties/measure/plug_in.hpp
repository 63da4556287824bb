// The quantities of the paper's discounted analysis in one problem, for one batch of samples after
// another, under the paper's names. The anchor is exact, and the values are in doubles.
#pragma once

#include "properties/measure/discounted_solver.hpp"
#include "properties/measure/rows.hpp"
#include "properties/measure/study.hpp"
#include "rmdp/learn/sampler.hpp"
#include "rmdp/learn/simulation/dense.hpp"

namespace rmdp::properties::measure {

/// A term of the budget B(R, β) = H_anc + Rβ + σR² + (1 − γ)R², for a twin to drop.
enum class Term { none, anchor, defect, radius };

class PlugIn {
 public:
  /// The model's worse actions are tuned to this many draws.
  PlugIn(const Scenario& scenario, double draws);
  PlugIn(const PlugIn&) = delete;
  PlugIn& operator=(const PlugIn&) = delete;

  /// ι = log(54 SA N²/((1 − γ)δ)).
  [[nodiscard]] double iota(double n) const;
  /// Draws a batch of N = draws × copies samples for each pair, in which each draw is repeated.
  /// The bounds below then use `log` for ι.
  void draw(RandomStream& stream, std::uint64_t draws, std::uint64_t copies, double log);
  /// Finds π̂ and the values that depend on the batch. Where ε_opt allows, π̂ is the worst, in the
  /// true model, of the empirical optimum and its changes of one action.
  void solve();

  [[nodiscard]] std::size_t pairs() const { return truth.reward.size(); }
  [[nodiscard]] SampledRow row(std::size_t pair) const;
  [[nodiscard]] SampledRow row(Index state, const Actions& policy) const;
  /// V^π in `truth`, or V̂^π in `empirical`.
  [[nodiscard]] Vector value_in(const DenseMdp& mdp, const Actions& policy) const;
  /// P^{π,V} around `truth`, or P̂^{π,V} around `empirical`.
  [[nodiscard]] static Kernel worst_kernel(const DenseMdp& around, const Actions& policy,
                                           const Vector& v);

  /// β = [ρ̄ − (1 − γ) min V]₊.
  [[nodiscard]] double defect(const Vector& v) const;
  /// B(R, β), with the defect of V.
  [[nodiscard]] double budget(double radius, const Vector& v, Term dropped = Term::none) const;
  /// √(Bι/(N(1 − γ)²)) + Rι/(N(1 − γ)), which most bounds multiply by their constant.
  [[nodiscard]] double error(double radius, const Vector& v, Term dropped = Term::none) const;
  /// The largest span of U, Û, W, Ŵ and V̂*.
  [[nodiscard]] double largest_span() const;

  [[nodiscard]] Case given() const;

  Model model;
  DenseMdp truth;
  DenseMdp empirical;
  double leak;       ///< 1 − γ.
  double sigma;      ///< σ.
  double tolerance;  ///< ε_opt.
  double anchor_gain = 1;
  Vector anchor_bias;
  double anchor_span = 1;  ///< H_anc.
  double r0 = 1;           ///< R0, the least that is allowed.
  Actions best;            ///< π*.
  Vector u;                ///< U = V*.

  double samples = 0;  ///< N.
  double noise = 0;    ///< ι/N.
  Actions learned;     ///< π̂.
  Vector u_hat;        ///< Û, the empirical value of π*.
  Vector v_hat;        ///< V̂*.
  Vector w;            ///< W, the true value of π̂.
  Vector w_hat;        ///< Ŵ, its empirical value.
  double delta = 0;    ///< Δ = ‖Ŵ − W‖ + ‖Û − U‖.

 private:
  void use_tolerance();

  double first_action_copies_;
  Sampler sampler_;
  DiscountedSolver true_solver_;
  DiscountedSolver empirical_solver_;
};

}  // namespace rmdp::properties::measure
