// States are eliminated as by Grassmann, Taksar and Heyman: a pivot is the sum of what leaves a
// state, never 1 less what stays, so nothing cancels. An eliminated state k is left with
//
//     V(k) − V(m) = earned − lost × V(m) + Σ flow(j) (V(j) − V(m))
//
// over the states j and m that outlast it. The first two terms are of the order of the time that k
// needs to reach one of those, so the quickest state goes first. A long time then enters only the
// differences between parts of the chain that hardly communicate.
#include "rmdp/learn/simulation/dense_chain.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace rmdp {

DenseChain::DenseChain(Index states)
    : states_(states),
      kernel_(at(states, 0)),
      reward_(states),
      value_(states),
      difference_(kernel_.size()),
      magnitude_(kernel_.size()),
      flow_(kernel_.size()),
      earned_(states),
      lost_(states),
      order_(states) {}

void DenseChain::evaluate(double leak) {
  const double discount = 1 - leak;
  for (std::size_t i = 0; i < kernel_.size(); ++i) flow_[i] = discount * kernel_[i];
  largest_reward_ = 0;
  for (Index s = 0; s < states_; ++s) {
    flow_[at(s, s)] = 0;
    earned_[s] = reward_[s];
    lost_[s] = leak;
    order_[s] = s;
    largest_reward_ = std::max(largest_reward_, std::abs(reward_[s]));
  }
  for (Index step = 0; step < states_; ++step) eliminate(step);
  for (Index step = states_; step-- > 0;) substitute(step, largest_reward_ / leak);
}

void DenseChain::eliminate(Index step) {
  Index quickest = step;
  double leaving = 0;
  for (Index i = step; i < states_; ++i) {
    const Index s = order_[i];
    const double* flow = &flow_[at(s, 0)];
    const double total = std::accumulate(flow, flow + states_, lost_[s]);
    if (i == step || lost_[s] * leaving < lost_[order_[quickest]] * total) {
      quickest = i;
      leaving = total;
    }
  }
  std::swap(order_[step], order_[quickest]);
  const Index k = order_[step];
  double* onward = &flow_[at(k, 0)];
  const double stay = 1 / leaving;
  earned_[k] *= stay;
  lost_[k] *= stay;
  for (Index t = 0; t < states_; ++t) onward[t] *= stay;
  for (Index i = step + 1; i < states_; ++i) {
    const Index s = order_[i];
    double* flow = &flow_[at(s, 0)];
    const double through = flow[k];
    if (through == 0) continue;
    earned_[s] += through * earned_[k];
    lost_[s] += through * lost_[k];
    for (Index t = 0; t < states_; ++t) flow[t] += through * onward[t];
    flow[k] = flow[s] = 0;
  }
}

void DenseChain::substitute(Index step, double largest_value) {
  const Index k = order_[step];
  const double* onward = &flow_[at(k, 0)];
  value_[k] = earned_[k];
  for (Index i = step + 1; i < states_; ++i) {
    const Index m = order_[i];
    value_[k] += onward[m] * value_[m];
    double lead = earned_[k] - lost_[k] * value_[m];
    double magnitude = lost_[k] * largest_value;
    for (Index j = step + 1; j < states_; ++j) {
      const Index t = order_[j];
      lead += onward[t] * difference_[at(m, t)];
      magnitude += onward[t] * magnitude_[at(m, t)];
    }
    difference_[at(m, k)] = lead;
    difference_[at(k, m)] = -lead;
    magnitude_[at(m, k)] = magnitude_[at(k, m)] = magnitude;
  }
}

bool DenseChain::is_sharp() const {
  // The algorithms compare a span with 1, so large rewards are no excuse for its error.
  const double unit = std::min(largest_reward_, 1.);
  for (std::size_t i = 0; i < difference_.size(); ++i) {
    if (magnitude_[i] > 0x1p20 * std::max(unit, std::abs(difference_[i]))) return false;
  }
  return true;
}

}  // namespace rmdp
