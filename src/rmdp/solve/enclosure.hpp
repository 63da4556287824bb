// Proved bounds on a gain or a value, from any vector. docs/reference/certificate.md has the
// proofs.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "rmdp/ambiguity/rounding.hpp"
#include "rmdp/bellman/mdp.hpp"

namespace rmdp {

/// In the sign of an Mdp, where the agent maximises. In state s, both the optimum and the worth of
/// `options` lie between
///
///     vector[s] + low / leak   and   vector[s] + high / leak    with a discount,
///     lower_gain[s] + low      and   upper_gain[s] + high       without (0 for an empty vector).
///
/// A witness without a vector holds the ends in its two sides: as their biases or, where it has
/// none, as their gains. Beside a bias, a gain other than 0 stands for an infinity.
struct Enclosure {
  Rational leak = 0;  ///< 1 − discount, or 0.
  Witness witness = {};
  std::vector<Index> options = {};
  Rational low = 0;
  Rational high = 0;
  /// The bias to report, where that is not the witness's vector.
  std::vector<Rational> own_bias = {};

  [[nodiscard]] const std::vector<Rational>& bias() const {
    return own_bias.empty() ? witness.vector : own_bias;
  }

  [[nodiscard]] bool has_sides() const { return witness.vector.empty(); }
  [[nodiscard]] Index states() const { return static_cast<Index>(options.size()); }
  /// 1 or −1 for an infinite total, whose ends are then given as 0.
  [[nodiscard]] int infinity(Index state) const;
  [[nodiscard]] Rational lower_end(Index state) const;
  [[nodiscard]] Rational upper_end(Index state) const;
  /// Calls visit(state, lower end, upper end), without making a number for each.
  template <class Visit>
  void for_each_state(Visit visit) const {
    const Rational down = leak > 0 ? low / leak : low;
    const Rational up = leak > 0 ? high / leak : high;
    Rational below;
    Rational above;
    for (Index s = 0; s < states(); ++s)
      visit(s, end(s, false, down, below), end(s, true, up, above));
  }

  [[nodiscard]] std::vector<Rational> centres() const;
  /// The largest distance between the two ends.
  [[nodiscard]] Rational width() const;
  /// At most the scale of the truth, and of any answer within the ends.
  [[nodiscard]] Rational scale() const;
  /// The share of a tolerance that the width may take. An answer may lie at one end, it is rounded
  /// to its last place, and its bound is rounded up.
  static constexpr double kShare = 0.8125;
  /// Whether an answer between the ends can have an error of at most `tolerance` times the scale,
  /// which if `relative` is each entry's size.
  [[nodiscard]] bool meets(const Rational& tolerance, bool relative = false) const;
  /// Empty if every answer between the ends is within `share` of each entry's size, which is at
  /// least `floor`. Otherwise a tolerance whose meeting would make it so.
  [[nodiscard]] std::optional<Rational> tolerance_for_sizes(const Rational& share,
                                                            const Rational& floor) const;

 private:
  [[nodiscard]] const Rational& end(Index state, bool upper, const Rational& margin,
                                    Rational& scratch) const;
};

/// From one floating-point sweep, with the greedy options. Empty if the numbers overflow.
template <class T>
std::optional<Enclosure> enclose(const Mdp<T>& mdp, const Rational& leak, const std::vector<T>& v);

/// One side of an enclosure, tested in rationals.
struct SideTest {
  Rational slack = 0;  ///< `low` or `high`, if nothing is in breach.
  std::vector<std::pair<Index, Index>>
      breaches;  ///< (state, option) whose drift has the wrong sign.
};

/// The upper side, over all options, or with `options` their lower side. `level` may be empty.
SideTest test_side(const Mdp<Rational>& mdp, const Rational& leak,
                   const std::vector<Rational>& level, const std::vector<Rational>& v,
                   const std::vector<Index>* options);

}  // namespace rmdp
