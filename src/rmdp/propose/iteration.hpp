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

#include "rmdp/propose/improvement.hpp"

namespace rmdp {

/// What another method or a lower precision found nearly optimal, by position.
template <class T>
struct Strategies {
  Potential<T> potential;  ///< Nature replies to it.
  std::vector<Index> options;
};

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
  /// that was not nearly reached. The strategies are then those of the last stage.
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
  Worklist& worklist() { return improvement_.worklist(); }

  Potential<T>& potential() { return potential_; }
  /// For each position.
  std::vector<Index>& options() { return options_; }
  [[nodiscard]] const T& gain_weight() const { return improvement_.gain_weight(); }

 private:
  using Run = typename Improvement<T>::Run;

  bool solve(const Component& component, const Equation<T>& equation);
  bool solve_arriving(const Component& component, Equation<T> equation);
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

  const Mdp<T>& mdp_;
  Potential<T> potential_;
  Equation<T> equation_;
  std::vector<Index> options_;
  std::optional<Strategies<T>> start_;
  Potential<T> staged_;  ///< A sum; empty until it is needed.
  Chain<T> chain_;
  Improvement<T> improvement_;
  bool in_haste_ = false;
  T lead_ = 0;  ///< Of the last improvement, if haste ended the run there.
};

}  // namespace rmdp
