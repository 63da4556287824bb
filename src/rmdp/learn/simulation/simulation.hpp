// Many runs of the algorithms on fresh samples from one small model, without allocating.
#pragma once

#include "rmdp/learn/agnostic.hpp"
#include "rmdp/learn/reduction.hpp"
#include "rmdp/learn/sampler.hpp"
#include "rmdp/learn/simulation/dense.hpp"

namespace rmdp {

/// Serves one thread. A run depends on its samples alone, not on the runs before it.
class Simulation {
 public:
  /// For a model that fits a DenseMdp.
  explicit Simulation(const Model& model);
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;

  /// Draws n samples for each pair, as one batch. That is enough for informed() and robust_only().
  void draw(RandomStream& stream, std::uint64_t n);
  /// Draws two batches. Those two then see them pooled.
  void draw(RandomStream& stream, std::uint64_t nominal_samples, std::uint64_t robust_samples);

  /// Algorithm 1 after its choice (reduction.hpp), with the leak 1 − discount.
  const Plan& informed(Reduction reduction, double leak);
  /// Algorithm 2. Throws InputError if the batches are too small for any horizon.
  const AgnosticResult& agnostic(double epsilon, const AgnosticConstants& constants = {});
  /// Its robust-only variant, on the pooled samples. Throws likewise.
  const AgnosticResult& robust_only(const AgnosticConstants& constants = {});
  /// What agnostic() would use on the last two batches.
  [[nodiscard]] AgnosticSetting setting(double epsilon, const AgnosticConstants& constants) const;
  /// What robust_only() would use.
  [[nodiscard]] AgnosticSetting pooled_setting(const AgnosticConstants& constants) const;

  [[nodiscard]] const DenseMdp& nominal_batch() const { return nominal_batch_; }
  [[nodiscard]] const DenseMdp& robust_batch() const { return robust_batch_; }

 private:
  Sampler sampler_;
  double sigma_;
  DenseMdp pooled_, nominal_batch_, robust_batch_;
  DenseSolver pooled_nominal_, pooled_robust_, nominal_, robust_;
  std::uint64_t pooled_samples_ = 0;
  std::uint64_t nominal_samples_ = 0;
  std::uint64_t robust_samples_ = 0;
  AgnosticResult result_;
};

}  // namespace rmdp
