// One pass over the components of a sum, at one precision: it solves each, and proposes both bounds
// on it. Value iteration in place goes first, and strategy iteration takes what mixes slowly.
#pragma once

#include <optional>

#include "rmdp/certify/enclosure.hpp"
#include "rmdp/propose/iteration.hpp"

namespace rmdp {

/// Where a higher precision starts, by position. Either part may be empty.
struct SumStart {
  std::vector<Rational> values;
  std::vector<Index> options = {};  ///< Only if they were proved to be nearly optimal.
  Rational grain = 0;               ///< A unit of rounding that should be fine enough, or 0.
};

/// All vectors go by position. The decomposition must outlive it.
template <class T>
class SumGame {
 public:
  SumGame(const Decomposition& order, const Rational& tolerance, bool relative,
          const SumStart& start = {});

  /// Only the values and options. False if a component was not solved.
  bool estimate();

  /// Both bounds, as biases. A settled infinity has a gain of its sign. Empty if a component has no
  /// bound at this precision, and its side has no constant one. If `in_haste`, a component that
  /// mixes fast may use up some of the tolerance, and a slow one is cut short near the time limit.
  std::optional<Enclosure<T>> propose(bool in_haste);
  [[nodiscard]] bool was_hasty() const { return was_hasty_; }

  /// Whether the proposal is true. For a gain, a side that is not becomes the constant bound.
  bool prove(Enclosure<T>& proposal) const;

  Strategies<T> strategies() { return {game_.potential(), game_.options()}; }

 private:
  [[nodiscard]] std::optional<T> cap(Side side) const {
    return side == Side::lower ? floor_ : ceiling_;
  }
  [[nodiscard]] Potential<T> first_values(const SumStart& start) const;
  [[nodiscard]] Potential<T> with_infinities(Potential<T> bound) const;

  const Decomposition& order_;
  Mdp<T> mdp_;
  /// The relative accuracy that is aimed for.
  T near_;
  Equation<T> equation_;
  StrategyIteration<T> game_;
  /// Constants that are bounds in every state, where the rewards' signs give one.
  std::optional<T> floor_;
  std::optional<T> ceiling_;
  bool was_hasty_ = false;
};

}  // namespace rmdp
