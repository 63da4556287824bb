// Early choices may leave a chain that has several classes, or takes ages to mix. So the chain is
// given a leak of its own, which limits how far a step looks ahead, and shrinks while the steps do
// what was foreseen.
#include "rmdp/solve/newton.hpp"

#include <numeric>
#include <utility>

#include "rmdp/ambiguity/nature.hpp"
#include "rmdp/solve/chain.hpp"

namespace rmdp {
namespace {

constexpr double kFirstDamping = 1e-3;
constexpr double kLeastDamping = 1e-13;
/// Of the residual, in one step. The errors of a rougher solve would spoil the next choices.
constexpr double kReduction = 1e-3;

}  // namespace

Newton::Newton(Mdp<double> mdp, double leak)
    : mdp_(std::move(mdp)), leak_(leak), damping_(kFirstDamping), hint_{.enough = kReduction} {}

SparseRows<double> Newton::chain_at(const std::vector<double>& v,
                                    const std::vector<Index>& options) const {
  const std::vector<double> ahead = scaled(v, 1 - leak_);
  Nature<double> nature(mdp_, ahead);
  SparseRows<double> chain;
  chain.reserve(mdp_.states(), mdp_.target.size() + mdp_.reward.size());
  for (Index s = 0; s < mdp_.states(); ++s) {
    for (auto [row, last] = mdp_.rows(s, options[s]); row < last; ++row) {
      const double share = mdp_.share.empty() ? 1 : mdp_.share[row];
      for (const auto& move : nature.worst_row(row)) chain.add(move.target, share * move.mass);
    }
    chain.end_row();
  }
  return chain;
}

void Newton::adjust_damping(double residual) {
  const double before = std::exchange(before_, residual);
  if (before == 0) return;
  if (residual <= 2 * foreseen_ || residual < before / 2) {
    damping_ = std::max(damping_ / 32, kLeastDamping);
  } else if (residual > 4 * before) {
    damping_ = std::min(damping_ * 10, kFirstDamping);
  }
}

bool Newton::step(const std::vector<double>& v, const std::vector<Index>& options,
                  std::vector<double>& image) {
  std::vector<Index> states(v.size());
  std::iota(states.begin(), states.end(), Index{0});
  std::vector<double> residual = difference(image, v);
  const double middle = (least(residual) + greatest(residual)) / 2;
  adjust_damping(span(residual));
  LinearSystem<double> system(system_matrix(chain_at(v, options), std::max(leak_, damping_), states,
                                            std::vector<Index>(v.size(), 0)),
                              {0}, hint_);
  const auto correction = system.solve(shifted(std::move(residual), -middle));
  if (!correction || !all_finite(*correction)) return false;
  foreseen_ = std::max(0.0, damping_ - leak_) * span(*correction) + hint_.enough * before_;
  for (Index s = 0; s < v.size(); ++s) image[s] = v[s] + (*correction)[s];
  return true;
}

}  // namespace rmdp
