// Reachability, total reward and a discounted value to a relative accuracy are one problem: a sum
// of rewards, in which some states have a fixed value. With y the discount times the value, a row's
// drift in state s is
//
//     reward + E[y(next) − y(s)] − decay × y(s),      decay = (1 − discount) / discount.
//
// A vector is an upper bound if no choice that would raise it has a positive drift, and a drift of
// 0 occurs only where y ≥ 0. A lower bound is the mirror image. docs/reference/certificate.md has
// the proof.
//
// Drifts are summed from differences, so rounding follows how far neighbours differ. A small value
// keeps its digits beside a large one, and where nothing differs nothing is rounded.
#pragma once

#include <boost/container/small_vector.hpp>
#include <optional>
#include <vector>

#include "rmdp/ambiguity/nature.hpp"

namespace rmdp::totals {

/// The direction of a bound, in the sign of an Mdp.
inline constexpr int kLower = -1;
inline constexpr int kUpper = 1;

template <class T>
T toward(int side, const T& x) {
  return side == kLower ? -x : x;
}

template <class T>
struct Sums {
  const Mdp<T>& mdp;
  T decay = 0;
  /// For each state, a first guess; or its value, where `fixed`.
  std::vector<T> start = {};
  std::vector<bool> fixed = {};
  /// Constants that are bounds in every state, where the rewards' signs give one.
  std::optional<T> floor = std::nullopt;
  std::optional<T> ceiling = std::nullopt;
  /// A value this near to such a constant takes it as its bound.
  T near = 0;
  /// A drift below this is too small to matter.
  T negligible = 0;
  /// The relative accuracy that values are brought to. It is the rounding's, unless less will do.
  T grain = unit_roundoff<T>();
  /// The options that go with `start`, if a lower precision found both to be nearly optimal.
  std::vector<Index> options = {};

  [[nodiscard]] const std::optional<T>& cap(int side) const {
    return side == kLower ? floor : ceiling;
  }
};

/// An option after nature's reply.
template <class T>
struct Reply {  // NOLINT(bugprone-exception-escape): moving a short list never allocates
  struct Move {
    Index target = 0;
    T mass = 0;

    bool operator==(const Move&) const = default;
  };

  boost::container::small_vector<Move, 3> moves;
  T reward = 0;       ///< With the expected transition reward.
  T reward_size = 0;  ///< The sum of the sizes of its terms. It is 0 only if they all are.
  T budget = 0;       ///< The mass that nature placed.
  /// The part of it placed by keys that hold a transition reward, and so were rounded.
  T keyed_budget = 0;
  Index entries = 0;  ///< Of the nominal rows.

  void take(const Sums<T>& sums, Nature<T>& nature, Index state, Index option);
};

}  // namespace rmdp::totals
