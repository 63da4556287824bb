// Strategy iteration for the game between the agent and nature, in any arithmetic.
//
// Each step evaluates the current chain and replaces rows that can be bettered. At first both
// players move at once, which is Newton's method: fast, but it may cycle. Then the agent moves only
// once nature has no better reply (Hoffman and Karp). With a leak and exact numbers that always
// ends, since nature has finitely many replies and no policy returns. Without a leak it can still
// cycle on multichain games, so callers limit the steps.
#pragma once

#include <vector>

#include "rmdp/bellman/mdp.hpp"
#include "rmdp/solve/chain.hpp"

namespace rmdp {

/// How far an exact iteration without a leak compares choices.
enum class Depth {
  /// For a chance. The bias only has to show that runs arrive, so a difference in it counts only
  /// if it passes (1 − 1 / kChanceStretch) / 2 times the size of the state's gain. At the end no
  /// excess is then more than twice that, and so the bias times kChanceStretch is a witness.
  gain,
  bias,
  slope,  ///< For a total: it settles the ties that gain and bias leave.
};

inline constexpr int kChanceStretch = 8;

template <class T>
class StrategyIteration {
 public:
  /// Begins with these options, or else those that are greedy for `start`, and with nature's reply
  /// to `start`.
  StrategyIteration(const Mdp<T>& mdp, const T& leak, Potential<T> start, Depth depth = Depth::bias,
                    std::vector<Index> options = {});

  /// Evaluates the current strategies. False if floating point breaks down.
  bool assess(const T& leak);

  /// Evaluates and improves at most `steps` times. True if it stopped because nothing could be
  /// improved: then, in exact arithmetic, the potential solves the optimality equation to its
  /// Depth, and the options attain it.
  bool run(const T& leak, std::size_t steps);

  /// Whether rounding leaves several digits of the rewards, so that a stable strategy means
  /// something.
  [[nodiscard]] bool is_sound() const {
    return potential_.bias_noise * T(10'000) <= mdp_->magnitude;
  }

  [[nodiscard]] const Potential<T>& potential() const { return potential_; }
  [[nodiscard]] const Chain<T>& chain() const { return chain_; }
  /// For each state; see Appraisal.
  [[nodiscard]] const std::vector<Index>& options() const { return options_; }

 private:
  enum class Turn { nature, both };
  struct Change {
    bool any = false;
    bool beyond_doubt = false;  // some change is far above the noise
  };

  Change improve(const T& leak, Turn turn);

  const Mdp<T>* mdp_;
  Depth depth_;
  Potential<T> potential_;
  Chain<T> chain_;
  std::vector<Index> options_;
  ChainHints hints_;
};

}  // namespace rmdp
