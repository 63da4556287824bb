// The discounted value of a small Markov chain, and every difference V(s) − V(t) without the
// cancellation that a long horizon would bring, however many closed classes the chain has.
#pragma once

#include <span>
#include <vector>

#include "rmdp/model.hpp"

namespace rmdp {

class DenseChain {
 public:
  explicit DenseChain(Index states);

  [[nodiscard]] Index states() const { return states_; }
  /// A state's probability of moving to each state. That of staying is not read.
  [[nodiscard]] std::span<double> row(Index s) { return {&kernel_[at(s, 0)], states_}; }
  [[nodiscard]] std::span<const double> row(Index s) const { return {&kernel_[at(s, 0)], states_}; }
  [[nodiscard]] std::span<double> rewards() { return reward_; }
  [[nodiscard]] std::span<const double> rewards() const { return reward_; }

  /// Solves V = r + (1 − leak) P V, for 0 < leak ≤ 1.
  void evaluate(double leak);

  [[nodiscard]] const std::vector<double>& values() const { return value_; }
  /// V(t) − V(s) for each t.
  [[nodiscard]] std::span<const double> relative_to(Index s) const {
    return {&difference_[at(s, 0)], states_};
  }
  /// For each t, the size of the terms that V(t) − V(s) was summed from, which scales its rounding.
  [[nodiscard]] std::span<const double> magnitudes(Index s) const {
    return {&magnitude_[at(s, 0)], states_};
  }

  /// Whether each difference kept about 30 bits, of its own size or else of the lesser of 1 and
  /// the rewards'. It fails where parts of the chain hardly communicate and yet have nearly the
  /// same value.
  [[nodiscard]] bool is_sharp() const;

 private:
  [[nodiscard]] std::size_t at(Index s, Index t) const { return std::size_t{s} * states_ + t; }
  void eliminate(Index step);
  void substitute(Index step, double largest_value);

  Index states_;
  double largest_reward_ = 0;
  std::vector<double> kernel_, reward_, value_, difference_, magnitude_;
  // The chain as watched only on the states that are not yet eliminated.
  std::vector<double> flow_, earned_, lost_;
  std::vector<Index> order_;
};

}  // namespace rmdp
