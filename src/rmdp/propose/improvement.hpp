// One step of strategy iteration: it replaces the rows of a chain that a player can better.
#pragma once

#include <vector>

#include "rmdp/propose/advantage.hpp"
#include "rmdp/propose/chain.hpp"
#include "rmdp/propose/worklist.hpp"

namespace rmdp {

/// An exact chance has a bias only to show that runs arrive. So a difference in it counts only if
/// it passes (1 − 1 / kChanceStretch) times the size of the state's gain. At the end the bias times
/// kChanceStretch is then a witness.
inline constexpr int kChanceStretch = 8;

/// The weight of a gain in doubles, without a leak. See Improvement::gain_weight.
inline constexpr double kWeightInDoubles = 0x1p34;

enum class Turn { nature, both };

/// Whether an improvement changed anything by far more than its noise, or by less, or nothing.
enum class Change { none, doubtful, clear };

template <class T>
class Improvement {
 public:
  /// What is being solved.
  struct Run {
    const Component& component;
    Potential<T>& potential;
    const Equation<T>& equation;
  };

  struct Progress {
    Change change = Change::none;
    Index switches = 0;  ///< Of the agent.
    T lead = 0;          ///< The most that a state gained.
  };

  /// It changes this chain and these options, which must outlive it.
  Improvement(const Mdp<T>& mdp, const Discounting<T>& discount, bool of_chance, Chain<T>& chain,
              std::vector<Index>& options);

  /// Gives each held state its best row too. In floating point it also moves the potential.
  Progress run(const Run& run, Turn turn, bool bold = false);

  Advantages<T>& advantages() { return advantages_; }
  Worklist& worklist() { return worklist_; }
  /// With rounding, to compare gains first would cycle where they differ by about the noise. So
  /// floating point compares this times the gain, plus the bias, as a very long horizon would.
  [[nodiscard]] const T& gain_weight() const { return gain_weight_; }

 private:
  /// An advantage, with 0 for what noise could explain. In floating point all of it is in `lead`.
  struct Weighed {
    Advantage<T> advantage;
    T lead = 0;
    T noise = 0;
  };

  News improve(const Run& run, Index state, Turn turn);
  /// Unless the potential is a floating-point sum, it sets `row` to the option.
  Weighed weigh(Index state, Index option, ChainRow<T>& row);
  void move_at_once(const Run& run, Index state, const Advantage<T>& advantage, bool switched);
  /// Tells nature which state is the lowest, after the one that was has risen.
  void find_lowest(const Potential<T>& potential);

  const Mdp<T>& mdp_;
  T discount_;
  bool of_chance_;
  T gain_weight_;
  Chain<T>& chain_;
  std::vector<Index>& options_;
  Advantages<T> advantages_;
  Worklist worklist_;
  ChainRow<T> best_;
  ChainRow<T> other_;
  Progress progress_;
  std::vector<T> rises_;  ///< In a bold run: how far each state rose when it switched.
  /// A heap of all states by their values, of which some have risen since. Empty until needed.
  std::vector<std::pair<T, Index>> by_value_;
};

}  // namespace rmdp
