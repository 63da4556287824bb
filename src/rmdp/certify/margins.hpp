// Proposes one bound on one strong component, from values that nearly solve the game there. The
// bound is on a sum, or on a gain that differs between states. Each drift must clear 0 by more than
// rounding, since a miss of any size adds up in the long run. So the bound exceeds the truth by
// about that margin times the longest expected run.
#pragma once

#include <optional>

#include "rmdp/propose/iteration.hpp"

namespace rmdp {

template <class T>
class Margins {
 public:
  /// The equation names the side. `cap` is a constant that is a bound everywhere, if there is one.
  /// The bound should be within `near` of the values, relatively.
  Margins(const Mdp<T>& mdp, StrategyIteration<T>& game, Equation<T> equation, std::optional<T> cap,
          T near);

  /// Moves each state outward in turn, until none needs it. `share` of a value and `lead` are added
  /// to its margin, so that this ends sooner. False after so many passes.
  bool sweep(const Component& component, int passes, const T& share, const T& lead = T(0));

  /// Whoever wants the value on this side of the bound keeps the strategy that the game gave. The
  /// other plays alone, by policy iteration, and is paid the margin for each move. Where that
  /// fails the bound is the cap. False if there is none. Where the game was cut short, `lead` is
  /// what a state might still gain, and widens the margin.
  bool build(const Component& component, const T& lead = T(0));

  /// As a sum. Proof has the last word.
  Potential<T>& bound() { return bound_; }

 private:
  enum class Move { none, made, impossible };

  [[nodiscard]] const std::vector<T>& estimate() const {
    return equation_.of_gain ? game_.potential().gain : game_.potential().bias;
  }
  /// The options that the bound must hold for: the first, and one past the last.
  [[nodiscard]] std::pair<Index, Index> options(Index state) const;
  /// Whether nature is against the bound.
  [[nodiscard]] bool nature_plays() const {
    return mdp_.sets.helps == (equation_.side == Side::upper);
  }
  [[nodiscard]] bool is_capped(const T& value) const {
    return cap_ && toward(equation_.side, value) >= toward(equation_.side, *cap_);
  }
  [[nodiscard]] bool clears(bool idle, const T& value, const T& drift, const T& allowance) const {
    return idle ? equation_.may_idle(value) : toward(equation_.side, drift) < T(-1.5) * allowance;
  }
  Move widen(Index state, const T& share, const T& least_step);

  bool iterate(const Component& component);
  void take(Nature<T>& nature, const std::vector<T>& ranked_by, Index state, Index option,
            ChainRow<T>& row);
  void merge_end_components(const Component& component, Nature<T>& nature);
  /// Answers the state's worst breach, if there is one.
  bool mend(Index state, Nature<T>& nature, const std::vector<T>& ranked_by);

  const Mdp<T>& mdp_;
  StrategyIteration<T>& game_;
  Chain<T>& chain_;
  Equation<T> equation_;
  std::optional<T> cap_;
  T near_;
  Potential<T> bound_;
  std::vector<T>& y_;
  Nature<T> nature_;  ///< Its replies are to the bound.
  ChainRow<T> best_;
  ChainRow<T> other_;
};

}  // namespace rmdp
