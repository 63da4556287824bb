#include "properties/measure/discounted_solver.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "rmdp/ambiguity/dense_row.hpp"

namespace rmdp::properties::measure {
namespace discounted_solver {
namespace {

constexpr int kMostSweeps = 1000;
constexpr double kAccuracy = 1e-9;

}  // namespace
}  // namespace discounted_solver

DenseMdp as_matrix(const Model& model) {
  if (DenseMdp::fits(model)) return DenseMdp::of(model);
  DenseMdp mdp;
  mdp.kernel.resize(model.pairs() * model.states());
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) {
      const Row row = model.row(s, a);
      for (const Transition& move : row.transitions) {
        mdp.kernel[mdp.reward.size() * model.states() + move.next] = to_double(move.probability);
      }
      mdp.reward.push_back(to_double(row.reward));
      mdp.radius.push_back(to_double(row.radius));
    }
    mdp.first_row.push_back(static_cast<Index>(mdp.reward.size()));
  }
  return mdp;
}

DiscountedSolver::DiscountedSolver(const Model& model, const DenseMdp& mdp, double leak)
    : mdp_(&mdp), leak_(leak) {
  if (DenseMdp::fits(model)) dense_.emplace(mdp);
}

Vector DiscountedSolver::solve(Actions& policy) {
  if (!dense_) return iterate(policy, true);
  policy = dense_->solve(leak_).policy;
  return dense_->chain().values();
}

Vector DiscountedSolver::value_of(const Actions& policy) {
  if (!dense_) {
    Actions held = policy;
    return iterate(held, false);
  }
  dense_->evaluate(policy, leak_);
  return dense_->chain().values();
}

Vector DiscountedSolver::iterate(Actions& policy, bool improve) const {
  using namespace discounted_solver;
  const Index states = mdp_->states();
  policy.resize(states);
  std::vector<Index> order(states);
  std::iota(order.begin(), order.end(), Index{0});
  Vector v(states);
  Vector worst(states);
  for (int sweep = 0; sweep < kMostSweeps; ++sweep) {
    std::ranges::sort(order, std::less(), [&](Index s) { return v[s]; });
    Vector next(states);
    for (Index s = 0; s < states; ++s) {
      const Index first = improve ? 0 : policy[s];
      const Index end = improve ? mdp_->first_row[s + 1] - mdp_->first_row[s] : first + 1;
      for (Index a = first; a < end; ++a) {
        const Index row = mdp_->first_row[s] + a;
        std::ranges::copy(mdp_->row(row), worst.begin());
        worsen(worst, mdp_->radius[row], Support::full, order);
        const double q =
            mdp_->reward[row] +
            (1 - leak_) * std::transform_reduce(worst.begin(), worst.end(), v.begin(), 0.);
        if (a > first && q <= next[s]) continue;
        next[s] = q;
        policy[s] = a;
      }
    }
    // By MacQueen's bounds, the value exceeds `next` by γ/(1 − γ) times a number within the range
    // of the step.
    const Vector step = difference(next, v);
    const double rest = (1 - leak_) / leak_ * (least(step) + greatest(step)) / 2;
    for (Index s = 0; s < states; ++s) v[s] = next[s] + rest;
    if (span(step) <= kAccuracy * leak_) return v;
  }
  throw std::logic_error("a problem with many states mixes too slowly for value iteration");
}

}  // namespace rmdp::properties::measure
