// An option after nature's reply, and how far a vector y is from satisfying its equation. In state
// s that *drift* is
//
//     reward + discount × E[y(next) − y(s)] − leak × y(s).
#pragma once

#include <boost/container/small_vector.hpp>
#include <vector>

#include "rmdp/bellman/option_step.hpp"
#include "rmdp/bellman/potential.hpp"

namespace rmdp {

template <class T>
struct ChainRow {  // NOLINT(bugprone-exception-escape): moving a short list never allocates
  struct Move {
    Index target = 0;
    T mass = 0;

    bool operator==(const Move&) const = default;
  };

  boost::container::small_vector<Move, 3> moves;
  T reward = 0;       ///< With the expected transition reward.
  T reward_size = 0;  ///< The sum of the sizes of its terms. It is 0 only if they all are.
  T budget = 0;       ///< The mass that nature placed.
  Index entries = 0;  ///< Of the nominal rows.

  /// `here` is the state's value in nature's ranking.
  void take(const Mdp<T>& mdp, Nature<T>& nature, Index state, Index option, const T& here);

  /// E[y(next) − y(state)]. It is exactly 0, in any arithmetic, if all moves stay on that level.
  [[nodiscard]] T expected_step(Index state, const std::vector<T>& y) const;
  /// The mass on other states.
  [[nodiscard]] T leaving(Index state) const {
    T sum = 0;
    for (const auto& [target, mass] : moves) {
      if (target != state) sum += mass;
    }
    return sum;
  }
  [[nodiscard]] bool only_stays(Index state) const {
    return std::ranges::all_of(moves, [&](const Move& move) { return move.target == state; });
  }
};

template <class T>
struct Drift {
  T value = 0;
  T rate = 0;  ///< By how much it falls when the state's value rises by 1.
  // The rest are only of floating point.
  T allowance = 0;   ///< What rounding may have done to it.
  T noise = 0;       ///< How near to its aim the nearest floating-point values can bring it.
  bool idle = true;  ///< It pays nothing and keeps the value, so it is exactly 0.

  /// The drift less the one that is aimed at.
  [[nodiscard]] T miss(Side side) const {
    return side == Side::neither ? value
                                 : value + toward<T>(side, T(2) * allowance + T(1.5) * noise);
  }
};

/// What the values are made to satisfy, and how closely.
template <class T>
struct Equation {
  Discounting<T> discount = {};
  /// The share of its distance from `rest` that a value loses with each move, beside the leak.
  T toll = 0;
  T rest = 0;
  /// For a bound, its side: each drift must clear 0 by a margin.
  Side side = Side::neither;
  /// The values bound a gain. So no reward counts, and to stay for ever keeps any value, where it
  /// would make a sum 0.
  bool of_gain = false;
  /// Where a run must arrive, the side of the infinity that it is worth if it does not. To stay for
  /// ever then keeps any value of the other side's bound, and none of this side's.
  Side endless = Side::neither;
  /// The relative accuracy that values are brought to. It is the rounding's, unless less will do.
  T grain = unit_roundoff<T>();
  T negligible = 0;  ///< A change of a value that is too small to matter.
  T least_lead = 0;  ///< Beside a gain, a better choice must beat the held one by this much.

  /// For a row whose drift falls at this rate without it. One that only stays pays it in full.
  [[nodiscard]] T toll_at(const T& rate) const { return is_zero(rate) ? toll : T(toll * rate); }
  /// Of a drift that is made from values of this size.
  [[nodiscard]] T noise(const T& size, const Drift<T>& drift) const {
    return T(1.25) * grain * size + negligible * drift.rate + drift.allowance / T(4);
  }
  /// Whether staying for ever keeps any value of the bound.
  [[nodiscard]] bool keeps_any() const {
    return of_gain || (endless != Side::neither && side != endless);
  }
  /// Whether a bound of this value may have a drift of exactly 0.
  [[nodiscard]] bool may_idle(const T& value) const {
    return keeps_any() || (endless == Side::neither && toward(side, value) >= 0);
  }
};

/// With this reward in place of the row's, and the size of its terms.
template <class T>
Drift<T> drift_of(const ChainRow<T>& row, Index state, const std::vector<T>& y,
                  const Equation<T>& equation, const T& reward, const T& reward_size);

template <class T>
Drift<T> drift_of(const ChainRow<T>& row, Index state, const std::vector<T>& y,
                  const Equation<T>& equation) {
  return drift_of(row, state, y, equation, row.reward, row.reward_size);
}

}  // namespace rmdp
