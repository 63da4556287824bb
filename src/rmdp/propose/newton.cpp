// Early choices may leave a chain that has several classes, or takes ages to mix. So the chain is
// given a leak of its own, which limits how far a step looks ahead, and shrinks while the steps do
// what was foreseen.
#include "rmdp/propose/newton.hpp"

#include <utility>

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

SparseRows<double> Newton::matrix_at(const std::vector<double>& v,
                                     const std::vector<Index>& options) const {
  const double leak = std::max(leak_, damping_);
  Nature<double> nature(mdp_, {.value = &v, .discount = 1 - leak_});
  std::size_t entries = 0;
  for (Index s = 0; s < v.size(); ++s) entries += mdp_.entries(s, options[s]) + 3;
  SparseRows<double> matrix;
  matrix.reserve(mdp_.states(), entries);
  for (Index s = 0; s < v.size(); ++s) {
    double diagonal = leak;
    for_each_reply(mdp_, nature, s, options[s], [&](Index next, double mass) {
      if (next == s) return;
      matrix.add(next, (leak - 1) * mass);
      diagonal -= matrix.value.back();
    });
    matrix.add(s, diagonal);
    matrix.add(0, 1);
    matrix.end_row();
  }
  return matrix;
}

bool Newton::step(const std::vector<double>& v, const std::vector<Index>& options, double goal,
                  std::vector<double>& image) {
  std::vector<double> residual = difference(image, v);
  const double middle = (least(residual) + greatest(residual)) / 2;
  adjust(span(residual), goal);
  LinearSystem<double> system(matrix_at(v, options), {0}, hint_);
  const auto correction = system.solve(shifted(std::move(residual), -middle));
  if (!correction || !all_finite(*correction)) return false;
  foreseen_ = std::max(0.0, damping_ - leak_) * span(*correction) + hint_.enough * before_;
  for (Index s = 0; s < v.size(); ++s) image[s] = v[s] + (*correction)[s];
  return true;
}

}  // namespace rmdp
