// A proved pair of bounds: the checker's two triples, and the slack of each.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "rmdp/bellman/potential.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp {

/// The share of a tolerance that the width may take. An answer may lie at one end, it is rounded to
/// its last place, and its bound is rounded up.
inline constexpr double kWidthShare = 0.8125;

/// By state, and in the sign of an Mdp. Both the optimum and the worth of `options` lie between two
/// ends, each of which is base(side) + offset(side).
///
/// A total has no slack, and is infinite where its gains are not 0. They give only the sign.
template <class T>
struct Enclosure {
  Objective objective;
  Potential<T> lower;
  std::optional<Potential<T>> upper = std::nullopt;  ///< If empty, `lower` serves for both.
  std::vector<Index> options = {};
  Rational low = 0;
  Rational high = 0;
  /// The bias to report, where that is not the lower triple's.
  std::vector<T> own_bias = {};
  /// The gains that prove a total's infinities, lower and upper, unless the graph did that.
  std::array<std::vector<Rational>, 2> infinite_gain = {};
  /// Under a horizon: how `options` change after step 0, and the bits that a checker needs.
  std::vector<Policy::Change> changes = {};
  unsigned bits = 0;

  [[nodiscard]] Index states() const { return static_cast<Index>(options.size()); }
  [[nodiscard]] const Potential<T>& triple(Side side) const {
    return side == Side::upper && upper ? *upper : lower;
  }
  /// To change one side alone, so `upper` must be there.
  Potential<T>& own_triple(Side side) { return side == Side::lower ? lower : upper.value(); }
  [[nodiscard]] const std::vector<T>& bias() const {
    return own_bias.empty() ? lower.bias : own_bias;
  }
  /// Empty for zeros.
  [[nodiscard]] const std::vector<T>& base(Side side) const {
    return objective.value_is_gain() ? triple(side).gain : triple(side).bias;
  }
  [[nodiscard]] Rational offset(Side side) const;
  /// For each state, 1 or −1 for an infinite total, and else 0. Empty if there is none.
  [[nodiscard]] std::vector<int> infinities() const;

  /// Calls visit(state, lower base, upper base) for each state whose value is finite.
  template <class Visit>
  void for_each_base(Visit visit) const {
    const std::vector<T>& below = base(Side::lower);
    const std::vector<T>& above = base(Side::upper);
    const bool some_infinite = objective.can_be_infinite() && !lower.is_sum();
    const T zero = 0;
    for (Index s = 0; s < states(); ++s) {
      if (some_infinite && !is_zero(lower.gain[s])) continue;
      visit(s, below.empty() ? zero : below[s], above.empty() ? zero : above[s]);
    }
  }

  /// At least the largest distance between two ends.
  [[nodiscard]] Rational width() const;
  /// At most the scale of the truth, and of any answer within the ends.
  [[nodiscard]] Rational scale() const;
  /// Whether an answer between the ends can have an error of at most `tolerance` times the scale,
  /// which if `relative` is each entry's size.
  [[nodiscard]] bool meets(const Rational& tolerance, bool relative = false) const;
  /// Empty if every answer between the ends is within `share` of each entry's size, which is at
  /// least `floor`. Otherwise a tolerance whose meeting would make it so.
  [[nodiscard]] std::optional<Rational> tolerance_for_sizes(const Rational& share,
                                                            const Rational& floor) const;

  [[nodiscard]] Enclosure<Rational> in_rationals() const;
};

}  // namespace rmdp
