#include "rmdp/learn/simulation/simulation.hpp"

namespace rmdp {

Simulation::Simulation(const Model& model)
    : sampler_(model),
      sigma_(to_double(model.largest_radius())),
      pooled_(DenseMdp::of(model)),
      nominal_batch_(pooled_),
      robust_batch_(pooled_),
      pooled_nominal_(pooled_, DenseSolver::Radii::ignored),
      pooled_robust_(pooled_),
      nominal_(nominal_batch_, DenseSolver::Radii::ignored),
      robust_(robust_batch_) {}

void Simulation::draw(RandomStream& stream, std::uint64_t n) {
  sampler_.draw(stream, n, pooled_);
  pooled_samples_ = n;
  nominal_samples_ = robust_samples_ = 0;
}

void Simulation::draw(RandomStream& stream, std::uint64_t nominal_samples,
                      std::uint64_t robust_samples) {
  sampler_.draw(stream, nominal_samples, nominal_batch_);
  sampler_.draw(stream, robust_samples, robust_batch_);
  pooled_samples_ = nominal_samples + robust_samples;
  nominal_samples_ = nominal_samples;
  robust_samples_ = robust_samples;
  const auto first = static_cast<double>(nominal_samples);
  const auto second = static_cast<double>(robust_samples);
  for (std::size_t i = 0; i < pooled_.kernel.size(); ++i) {
    pooled_.kernel[i] =
        (first * nominal_batch_.kernel[i] + second * robust_batch_.kernel[i]) / (first + second);
  }
}

const Plan& Simulation::informed(Reduction reduction, double leak) {
  DenseSolver& solver = reduction == Reduction::nominal ? pooled_nominal_ : pooled_robust_;
  solver.reset();
  return solver.solve(leak);
}

AgnosticSetting Simulation::setting(double epsilon, const AgnosticConstants& constants) const {
  return {pooled_.reward.size(), nominal_samples_, robust_samples_, sigma_, epsilon, constants};
}

const AgnosticResult& Simulation::agnostic(double epsilon, const AgnosticConstants& constants) {
  nominal_.reset();
  robust_.reset();
  run_agnostic(setting(epsilon, constants), nominal_, robust_, result_);
  return result_;
}

AgnosticSetting Simulation::pooled_setting(const AgnosticConstants& constants) const {
  return robust_only_setting(pooled_.reward.size(), pooled_samples_, sigma_, constants);
}

const AgnosticResult& Simulation::robust_only(const AgnosticConstants& constants) {
  pooled_robust_.reset();
  run_robust_only(pooled_setting(constants), pooled_robust_, result_);
  return result_;
}

}  // namespace rmdp
