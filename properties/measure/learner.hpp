// Algorithms 1 to 3 in one problem, beside the truth that they are judged by. The spans and every
// gain are exact.
#pragma once

#include "properties/measure/rows.hpp"
#include "properties/measure/study.hpp"
#include "rmdp/learn/simulation/judge.hpp"
#include "rmdp/learn/simulation/simulation.hpp"

namespace rmdp::properties::measure {

inline constexpr const char* kAgnosticConstants =
    "N_nom = N_rob = N/2, ε_opt = 0, C_anc = 2, C_Γ = 1 and, unless it is fitted, C_pen = 6.";

class Learner {
 public:
  /// Throws std::logic_error unless the model meets Assumption 1 and lies in the problem's
  /// quadrant.
  Learner(const Scenario& scenario, Run& run);

  /// Draws two batches, of n samples for each pair together, and returns their setting.
  AgnosticSetting draw_halves(std::uint64_t n);
  /// Algorithm 3's certificates on the last nominal batch, by level.
  std::vector<Anchor> anchors(const AgnosticSetting& setting);
  /// Algorithm 2 on fresh samples, or null if Γ_N is empty.
  const AgnosticResult* agnostic(std::uint64_t n);
  /// Algorithm 1 on fresh samples. It alone can run on a crowd.
  std::vector<Index> informed(std::uint64_t n) { return reduce(n, chosen_); }
  /// The variants of the two that use only Hσ, likewise.
  const AgnosticResult* robust_agnostic(std::uint64_t n);
  std::vector<Index> robust_informed(std::uint64_t n) { return reduce(n, robust_); }

  [[nodiscard]] bool is_epsilon_optimal(const std::vector<Index>& policy) const;
  /// Whether there is a result, and its best candidate is ε-optimal.
  [[nodiscard]] bool is_solved_by(const AgnosticResult* result) const;
  /// ρ^{π,σ}.
  [[nodiscard]] double gain_of(const std::vector<Index>& policy) const;
  /// ι_N = log(SA·N/δ).
  [[nodiscard]] double iota(double n) const;
  /// The level of the horizon in [least, 2 least).
  [[nodiscard]] static unsigned level_from(double least);

  /// Fits the constants of the bounds that `body` states on fresh samples.
  [[nodiscard]] Measurement fit(const std::function<void(Tally&)>& body) const;
  using Fails = std::function<bool(std::uint64_t)>;
  [[nodiscard]] Measurement fit(const SampleSize& size, const Fails& fails) const;
  /// The same, with one part for each tolerance. At high tolerance the twin is another learner at
  /// the claim's own rate, or else there is none.
  [[nodiscard]] Measurement fit_by_tolerance(const SampleSize& size, const Fails& fails,
                                             const Fails& high_twin_fails = {}) const;

  Model model;
  Judge judge;
  SpanSetting exact;
  double h0, h_sigma, sigma, epsilon;
  bool high_tolerance;  ///< 7σH0 ≤ ε.
  double nominal_gain;  ///< ρ*.
  double robust_gain;   ///< ρ*σ.
  /// N, where the problem gives it.
  std::uint64_t samples;

  Simulation simulation;
  DenseMdp truth;
  DenseSolver true_nominal, true_robust;
  /// On the nominal batch without the radii, and on the robust batch with them.
  DenseSolver seen_nominal, seen_robust;

 private:
  struct Branch {
    explicit Branch(const InformedChoice& choice)
        : reduction(choice.reduction), leak(to_double(1 - choice.discount)) {}
    Reduction reduction;
    double leak;
  };

  std::vector<Index> reduce(std::uint64_t n, const Branch& branch);
  [[nodiscard]] Case given() const;

  Run& run_;
  double copies_;
  Branch chosen_, robust_;
};

/// The discounted value of a policy.
Vector value_of(DenseSolver& solver, const std::vector<Index>& policy, unsigned level);

Study on_learner(SeriesList (*series_list)(), const std::function<Measurement(Learner&)>& measure);

}  // namespace rmdp::properties::measure
