// Early choices may leave a chain that has several classes, or takes ages to mix. So the chain is
// given a leak of its own, which limits how far a step looks ahead, and shrinks while the steps do
// what was foreseen.
#include "rmdp/propose/newton.hpp"

#include <numeric>
#include <utility>

#include "rmdp/linear/chain_matrix.hpp"
#include "rmdp/propose/greedy_chain.hpp"

namespace rmdp {
namespace {

constexpr double kFirstDamping = 1e-3;
constexpr double kLeastDamping = 1e-13;
/// Of the residual, in one step. The errors of a rougher solve would spoil the next choices.
constexpr double kReduction = 1e-3;

}  // namespace

Newton::Newton(Mdp<double> mdp, double leak)
    : mdp_(std::move(mdp)), leak_(leak), damping_(kFirstDamping), hint_{.enough = kReduction} {}

void Newton::adjust(double residual, double goal) {
  const double before = std::exchange(before_, residual);
  hint_.enough = kReduction;
  if (before == 0) return;
  const bool as_foreseen = residual <= 2 * foreseen_;
  if (as_foreseen || residual < before / 2) {
    damping_ = std::max(damping_ / (as_foreseen ? 256 : 32), kLeastDamping);
  } else if (residual > 4 * before) {
    damping_ = std::min(damping_ * 10, kFirstDamping);
  }
  // Once the choices have settled, a longer solve can save a step.
  const double needed = goal / residual / 2;
  if (needed > kReduction || (as_foreseen && needed > kReduction * kReduction))
    hint_.enough = std::min(needed, 0.1);
}

bool Newton::step(const std::vector<double>& v, const std::vector<Index>& options, double goal,
                  std::vector<double>& image) {
  std::vector<Index> states(v.size());
  std::iota(states.begin(), states.end(), Index{0});
  std::vector<double> residual = difference(image, v);
  const double middle = (least(residual) + greatest(residual)) / 2;
  adjust(span(residual), goal);
  LinearSystem<double> system(
      system_matrix(chain_at(mdp_, {.value = &v, .discount = 1 - leak_}, options),
                    std::max(leak_, damping_), states, std::vector<Index>(v.size(), 0)),
      {0}, hint_);
  const auto correction = system.solve(shifted(std::move(residual), -middle));
  if (!correction || !all_finite(*correction)) return false;
  foreseen_ = std::max(0.0, damping_ - leak_) * span(*correction) + hint_.enough * before_;
  for (Index s = 0; s < v.size(); ++s) image[s] = v[s] + (*correction)[s];
  return true;
}

}  // namespace rmdp
