// The agent moves only once nature has no better reply (Hoffman and Karp), and either moves only
// for an advantage beyond rounding. Advantages come from differences of values, never from values.
#include "rmdp/learn/simulation/dense.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "rmdp/ambiguity/dense_row.hpp"
#include "rmdp/bellman/mdp.hpp"
#include "rmdp/error.hpp"
#include "rmdp/model/data.hpp"

namespace rmdp {
namespace {

constexpr Index kMostDenseStates = 32;
constexpr unsigned kMostDenseEvaluations = 20'000;
constexpr double kDenseRounding = 0x1p-48;

}  // namespace

bool DenseMdp::fits(const Model& model) {
  return model.states() <= kMostDenseStates && ModelData::of(model).transition_reward.empty();
}

DenseMdp DenseMdp::of(const Model& model) {
  if (!fits(model)) throw LimitError("the model is too large for the dense solver");
  Mdp<double> sparse = lower<double>(model);
  const std::size_t states = model.states();
  std::vector<double> kernel(model.pairs() * states);
  for (std::size_t row = 0; row < model.pairs(); ++row) {
    for (Index e = sparse.first_entry[row]; e < sparse.first_entry[row + 1]; ++e) {
      kernel[row * states + sparse.target[e]] = sparse.probability[e];
    }
  }
  return {sparse.sets.support, std::move(sparse.first_row), std::move(sparse.reward),
          std::move(sparse.sets.radius), std::move(kernel)};
}

DenseSolver::DenseSolver(const DenseMdp& mdp, Radii radii)
    : mdp_(&mdp),
      radii_(radii),
      chain_(mdp.states()),
      optimal_(mdp.states()),
      first_tied_(mdp.states()),
      order_(mdp.states()),
      reply_(mdp.states()) {
  reset();
}

void DenseSolver::reset() {
  std::ranges::fill(optimal_, 0);
  std::iota(order_.begin(), order_.end(), Index{0});
}

double DenseSolver::radius(Index row) const {
  return radii_ == Radii::kept ? mdp_->radius[row] : 0;
}

void DenseSolver::worst_row(Index row, std::span<double> worst) const {
  std::ranges::copy(mdp_->row(row), worst.begin());
  if (radius(row) > 0) worsen(worst, radius(row), mdp_->support, order_);
}

auto DenseSolver::advantage(Index state, Index row) -> Advantage {
  std::span<const double> next = mdp_->row(row);
  if (radius(row) > 0) {
    worst_row(row, reply_);
    next = reply_;
  }
  const auto relative = chain_.relative_to(state);
  const auto magnitudes = chain_.magnitudes(state);
  double rise = 0;
  double magnitude = 0;
  for (std::size_t t = 0; t < next.size(); ++t) {
    rise += next[t] * relative[t];
    magnitude += next[t] * magnitudes[t];
  }
  const double reward = mdp_->reward[row];
  const double level = leak_ * chain_.values()[state];
  return {reward - level + (1 - leak_) * rise,
          kDenseRounding * (std::abs(reward) + std::abs(level) + magnitude)};
}

void DenseSolver::adopt(Index state, Index action) {
  const Index row = mdp_->first_row[state] + action;
  plan_.policy[state] = action;
  chain_.rewards()[state] = mdp_->reward[row];
  worst_row(row, chain_.row(state));
}

/// An insertion sort: the order seldom changes, and rounding may leave it no strict order at all.
void DenseSolver::rank_states() {
  for (std::size_t i = 1; i < order_.size(); ++i) {
    const auto relative = chain_.relative_to(order_[i]);
    for (std::size_t j = i; j > 0 && relative[order_[j - 1]] > 0; --j) {
      std::swap(order_[j - 1], order_[j]);
    }
  }
}

bool DenseSolver::improve_nature() {
  bool changed = false;
  for (Index s = 0; s < chain_.states(); ++s) {
    const Index row = mdp_->first_row[s] + plan_.policy[s];
    if (radius(row) == 0) continue;
    const Advantage reply = advantage(s, row);
    if (reply.value >= -reply.noise) continue;
    std::ranges::copy(reply_, chain_.row(s).begin());
    changed = true;
  }
  return changed;
}

/// The action held has no advantage, by the equations that the values solve.
bool DenseSolver::improve_agent() {
  bool changed = false;
  for (Index s = 0; s < chain_.states(); ++s) {
    const Index first = mdp_->first_row[s];
    const Index held = plan_.policy[s];
    Index best = first_tied_[s] = held;
    double lead = 0;
    for (Index a = 0; first + a < mdp_->first_row[s + 1]; ++a) {
      if (a == held) continue;
      const Advantage other = advantage(s, first + a);
      if (other.value >= -other.noise) first_tied_[s] = std::min(first_tied_[s], a);
      if (other.value > std::max(lead, other.noise)) {
        lead = other.value;
        best = a;
      }
    }
    if (best == held) continue;
    adopt(s, best);
    changed = true;
  }
  return changed;
}

bool DenseSolver::prefer_first_actions() {
  if (plan_.policy == first_tied_) return false;
  for (Index s = 0; s < chain_.states(); ++s) {
    if (plan_.policy[s] != first_tied_[s]) adopt(s, first_tied_[s]);
  }
  return true;
}

void DenseSolver::settle_nature() {
  do {
    if (++evaluations_ > kMostDenseEvaluations) {
      throw LimitError("policy iteration in doubles did not settle");
    }
    chain_.evaluate(leak_);
    rank_states();
  } while (improve_nature());
}

void DenseSolver::start(const std::vector<Index>& policy, const Leak& leak) {
  leak_ = leak.value;
  evaluations_ = 0;
  plan_.policy.resize(policy.size());
  for (Index s = 0; s < chain_.states(); ++s) adopt(s, policy[s]);
  settle_nature();
}

const Plan& DenseSolver::finish() {
  plan_.low = leak_ * chain_.values()[order_.front()];
  plan_.high = leak_ * chain_.values()[order_.back()];
  plan_.span = std::abs(chain_.relative_to(order_.front())[order_.back()]);
  return plan_;
}

const Plan& DenseSolver::solve(const Leak& leak) {
  start(optimal_, leak);
  while (improve_agent()) settle_nature();
  if (prefer_first_actions()) settle_nature();
  optimal_ = plan_.policy;
  return finish();
}

const Plan& DenseSolver::evaluate(const std::vector<Index>& policy, const Leak& leak) {
  start(policy, leak);
  return finish();
}

}  // namespace rmdp
