// Strategy iteration for the game between the agent and nature: for every objective, in any
// arithmetic, on one strong component at a time.
//
// Each step evaluates the current chain and replaces rows that can be bettered. At first both
// players move at once, which is Newton's method: fast, but it may cycle. Then the agent moves only
// once nature has no better reply (Hoffman and Karp). With a leak and exact numbers that always
// ends, since nature has finitely many replies and no policy returns.
//
// Without a leak it can still cycle, or meet a strategy whose values are past the precision. The
// horizon is then raised by stages, each of which starts the next. Near enough to a discount of 1,
// the optimal strategies stay optimal for every larger discount, and solve the equation itself.
#pragma once

#include <optional>
#include <vector>

#include "rmdp/propose/advantage.hpp"
#include "rmdp/propose/chain.hpp"
#include "rmdp/propose/worklist.hpp"

namespace rmdp {

/// What another method or a lower precision found nearly optimal, by position.
template <class T>
struct Strategies {
  Potential<T> potential;  ///< Nature replies to it.
  std::vector<Index> options;
};

/// An exact chance has a bias only to show that runs arrive. So a difference in it counts only if
/// it passes (1 − 1 / kChanceStretch) times the size of the state's gain. At the end the bias times
/// kChanceStretch is then a witness.
inline constexpr int kChanceStretch = 8;

/// How many evaluations a component may take before it is given up.
std::size_t most_steps(const Component& component);

template <class T>
class StrategyIteration {
 public:
  /// The potential has the vectors that are to be found. Its entries are final for the groups of
  /// settled states, and elsewhere a guess.
  StrategyIteration(const Mdp<T>& mdp, Potential<T> potential, Equation<T> equation,
                    bool of_chance = false);

  void start_from(Strategies<T> start) { start_ = std::move(start); }

  /// The earlier components must have their values. In exact arithmetic the potential then solves
  /// the optimality equation here, and the options attain it. In floating point it is false if
  /// that was not nearly reached. The values are then those of the last stage, or 0.
  bool solve(const Component& component);

  /// Like solve(), but it stops improving once the time limit is near. It then gives the most that
  /// a state still gained by changing its choice, and else 0.
  T solve_in_haste(const Component& component);

  /// Tries for so many steps from the start, and else evaluates the start's strategies.
  void polish(const Component& component, std::size_t steps);

  /// Where a sum's values are too small to matter, the choices are arbitrary, and may trap a run
  /// for ages. This solves again with a tiny pay for each move, which whoever this side's bound
  /// favours then cuts short. Only the lower side changes the options. False if that fails.
  bool solve_with_step_cost(const Component& component, Side side);

  /// Replies to the present values of the component.
  Advantages<T>& replies(const Component& component);

  /// These are free between two calls, so that the bounds can use their memory.
  Chain<T>& chain() { return chain_; }
  Worklist& worklist() { return worklist_; }

  Potential<T>& potential() { return potential_; }
  /// For each position.
  std::vector<Index>& options() { return options_; }
  /// With rounding, to compare gains first would cycle where they differ by about the noise. So
  /// floating point compares this times the gain, plus the bias, as a very long horizon would.
  [[nodiscard]] const T& gain_weight() const { return gain_weight_; }

 private:
  enum class Turn { nature, both };
  enum class Change { none, doubtful, clear };

  /// What an improvement changed.
  struct Progress {
    Change change = Change::none;
    Index switches = 0;  ///< Of the agent.
    T lead = 0;          ///< The largest of a state that moved.
  };

  /// What a run of the iteration works on.
  struct Run {
    const Component& component;
    Potential<T>& potential;
    const Equation<T>& equation;
  };

  /// An advantage, with 0 for what noise could explain. In floating point all of it is in `lead`.
  struct Weighed {
    Advantage<T> advantage;
    T lead = 0;
    T noise = 0;
  };

  bool solve_by_stages(const Component& component, const Equation<T>& equation);
  /// Sets the staged values outside the component, for this leak.
  void stage_boundary(const Component& component, const T& leak);
  void keep_staged(const Component& component, const std::vector<T>& values, const T& leak);

  /// From the start if there is one.
  void begin(const Run& run);
  void begin_greedily(const Run& run);
  /// With the present options, and nature's reply to this potential.
  void begin_as(const Potential<T>& potential, const Run& run, const T& gain_weight = T(0));
  /// Evaluates and improves at most so many times. True if nothing could be improved.
  bool iterate(const Run& run, std::size_t steps);
  Progress improve_all(const Run& run, Turn turn, bool bold = false);
  News improve(const Run& run, Index state, Turn turn);
  /// Unless the potential is a floating-point sum, it sets `row` to the option.
  Weighed weigh(Index state, Index option, ChainRow<T>& row);
  void move_at_once(const Run& run, Index state, const Advantage<T>& advantage);

  const Mdp<T>& mdp_;
  Potential<T> potential_;
  Equation<T> equation_;
  bool of_chance_;
  T gain_weight_;
  std::vector<Index> options_;
  std::optional<Strategies<T>> start_;
  Potential<T> staged_;  ///< A sum; empty until it is needed.
  Chain<T> chain_;
  Advantages<T> advantages_;
  Worklist worklist_;
  ChainRow<T> best_;
  ChainRow<T> other_;
  bool in_haste_ = false;
  Progress progress_;     ///< Of the improvement at hand.
  std::vector<T> rises_;  ///< If it is bold: how far each state of the component has risen.
};

}  // namespace rmdp
