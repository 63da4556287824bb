// The Markov chain that both players' choices leave on one strong component, and its evaluation.
// The states outside the component have their final values already. The chain is solved one of its
// own strong components at a time, so a value that is 0, or level with all that lies ahead, comes
// out exactly.
#pragma once

#include <array>
#include <set>
#include <span>
#include <vector>

#include "rmdp/graph/decomposition.hpp"
#include "rmdp/linear/exact/allowance.hpp"
#include "rmdp/propose/block.hpp"

namespace rmdp {

/// A closed class that pays needs a leak of this many roundings to have a sum.
inline constexpr int kLeastLeak = 1 << 10;

/// For a bound, states among which a player can move for ever at no cost share one value. They are
/// merged into a cluster, whose leader holds its one row.
template <class T>
class Chain {
 public:
  /// Of a model with so many states.
  explicit Chain(Index states);

  /// Starts afresh on this component, with each state held.
  void open(const Component& component);

  [[nodiscard]] Index leader(Index state) const {
    return leader_.empty() || !component_.contains(state) ? state
                                                          : leader_[state - component_.begin];
  }
  /// Makes the row's moves lead to leaders.
  void redirect(ChainRow<T>& row) const;
  /// That of the state's cluster. It has no moves while the cluster is held at its value.
  ChainRow<T>& row(Index state) { return rows_[leader(state) - component_.begin]; }
  void hold(Index state) { row(state).moves.clear(); }
  [[nodiscard]] bool is_held(Index state) { return row(state).moves.empty(); }
  /// Makes one cluster of these leaders' own, held at a value that may idle and bounds them all.
  void merge(std::span<const Index> leaders, std::vector<T>& y, const Equation<T>& equation);

  /// Solves the equation for each vector that the potential has, whose entries are the first guess.
  /// With several closed classes, an exact bias averages to 0 on each, as in the limit of
  /// discounting. False if this precision cannot, or a sum has no end.
  bool evaluate(Potential<T>& potential, const Equation<T>& equation);

  /// Differences in gain, and in bias, that rounding could explain. Gains closer than that come out
  /// equal. Both are 0 for a sum, and when exact.
  [[nodiscard]] const T& gain_noise() const { return gain_noise_; }
  [[nodiscard]] const T& bias_noise() const { return bias_noise_; }

 private:
  bool settle(std::span<const Index> states, Potential<T>& potential, const Equation<T>& equation,
              bool only_class);
  bool settle_sum(Block<T>& block, std::vector<T>& y, const Equation<T>& equation);
  bool settle_class(Block<T>& block, Potential<T>& potential, const Equation<T>& equation,
                    bool only_class);
  bool settle_transient(Block<T>& block, Potential<T>& potential, const Equation<T>& equation);
  void measure_noise(const Potential<T>& potential, const Equation<T>& equation);
  /// A gain seen before that rounding cannot tell from this one, or else this one.
  const T& known_gain(const T& gain);

  Index states_;
  Component component_;
  std::vector<ChainRow<T>> rows_;
  std::vector<Index> leader_;  ///< Empty until there is a cluster.
  std::vector<Index> places_;
  /// The component in the model's own order, which mostly suits the incomplete factors best.
  std::vector<Index> own_order_;
  LinearHint transient_hint_;
  LinearHint class_hint_;
  std::set<T> gains_;
  T earlier_gain_noise_ = 0;  ///< Of the earlier components.
  T gain_noise_ = 0;
  T bias_noise_ = 0;
  /// The room for exact gains, biases and slopes: before this component, and with it.
  std::vector<exact_system::Allowance> earlier_room_;
  std::vector<exact_system::Allowance> room_;
};

}  // namespace rmdp
