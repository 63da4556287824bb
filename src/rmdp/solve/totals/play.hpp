// A reply for each state of one strong component, and the values that these replies give. The
// states outside the component have their final values already.
#pragma once

#include <span>
#include <vector>

#include "rmdp/linear/system.hpp"
#include "rmdp/solve/totals/agenda.hpp"
#include "rmdp/solve/totals/sums.hpp"

namespace rmdp::totals {

/// What the values are made to do.
template <class T>
struct Aim {
  /// For a bound, its side: each drift must clear 0 by a margin. For the value itself, 0.
  int side = 0;
  /// The share of a state's value that each move loses, beside the decay.
  T leak = 0;
  T rest = 0;  ///< The value toward which it leaks.
};

/// A closed class that pays needs a leak of this many roundings to have a value.
inline constexpr int kLeastLeak = 1 << 10;

/// How a reply looks from a vector.
template <class T>
struct Reading {
  T drift = 0;
  T allowance = 0;   ///< What rounding may have done to the drift.
  T noise = 0;       ///< How near to its aim the nearest floating-point values can bring it.
  T rate = 0;        ///< By how much it falls when the state's value rises by 1.
  bool idle = true;  ///< It pays nothing and keeps the value, so the drift is exactly 0.

  /// The drift less the one that is aimed at.
  [[nodiscard]] T miss(int side) const {
    return side == 0 ? drift : drift + toward<T>(side, T(2) * allowance + T(1.5) * noise);
  }
};

/// States among which a player can move for ever at no cost share one value. They are merged into
/// a cluster, whose leader holds its one reply.
template <class T>
class Play {
 public:
  Play(const Sums<T>& sums, Agenda agenda);

  Agenda& agenda() { return agenda_; }

  /// Starts afresh on these states, each of them held.
  void open(std::span<const Index> states);
  static constexpr Index kOutside = ~Index{0};
  /// A state's position among them, or kOutside.
  [[nodiscard]] Index place(Index state) const { return place_[state]; }
  [[nodiscard]] Index leader(Index state) const { return leader_[state]; }

  [[nodiscard]] Reading<T> read(const Reply<T>& reply, Index state, const std::vector<T>& y,
                                const Aim<T>& aim) const;

  /// The state's cluster takes the reply. Says whether it had other moves before.
  bool choose(Index state, const Reply<T>& reply) {
    Reply<T>& held = reply_of(state);
    const bool differs = held.moves != reply.moves;
    held = reply;
    return differs;
  }
  /// The state's cluster keeps the value that it has.
  void hold(Index state) { reply_of(state).moves.clear(); }
  [[nodiscard]] bool is_held(Index state) { return reply_of(state).moves.empty(); }
  /// Makes one cluster of these leaders' own. It is held at the furthest of their values and 0.
  void merge(std::span<const Index> leaders, std::vector<T>& y, int side);

  /// Brings every drift to its aim. False if this precision cannot, or the sum has no end.
  bool evaluate(std::vector<T>& y, const Aim<T>& aim);

 private:
  Reply<T>& reply_of(Index state) { return replies_[place_[leader_[state]]]; }
  /// `block` holds leaders that reach each other, and whose other successors are settled.
  bool settle(std::span<const Index> block, std::vector<T>& y, const Aim<T>& aim);
  bool refine(std::span<const Index> block, std::vector<T>& y, const Aim<T>& aim);
  SparseRows<T> matrix_of(std::span<const Index> block, const std::vector<T>& rates);

  const Sums<T>& sums_;
  Agenda agenda_;
  std::span<const Index> states_;
  std::vector<Index> place_;
  std::vector<Index> leader_;
  std::vector<Index>
      in_block_;  ///< For each state: its position in the block at hand, or kOutside.
  std::vector<Reply<T>> replies_;
  std::vector<T> steps_;
  std::vector<T> rates_;
  LinearHint hint_;
};

}  // namespace rmdp::totals
