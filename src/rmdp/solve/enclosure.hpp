// Proved bounds on a gain or a value, from any vector. docs/certificate.md has the proofs.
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
struct Enclosure {
  Rational leak = 0;  ///< 1 − discount, or 0.
  Witness witness;
  std::vector<Index> options;
  Rational low = 0;
  Rational high = 0;
  /// The bias to report, where that is not the witness's vector.
  std::vector<Rational> own_bias = {};

  [[nodiscard]] const std::vector<Rational>& bias() const {
    return own_bias.empty() ? witness.vector : own_bias;
  }

  [[nodiscard]] std::vector<Rational> centres() const;
  /// The largest distance between the two ends.
  [[nodiscard]] Rational width() const;
  /// At most the scale of the truth, and of any answer within the ends.
  [[nodiscard]] Rational scale() const;
  /// Whether the ends are at most `tolerance` times the scale apart.
  [[nodiscard]] bool meets(const Rational& tolerance) const {
    return width() <= tolerance * scale();
  }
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
