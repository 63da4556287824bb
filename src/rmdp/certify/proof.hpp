// Decides whether a potential is a bound, by one Bellman step: the checker's own rule, which
// docs/reference/certificate.md proves. Each residual is enclosed in floating point, and a state
// where that leaves doubt is tested in rationals. Nothing that proposes a bound needs to be right
// for a result to be true.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "rmdp/bellman/mdp.hpp"
#include "rmdp/bellman/potential.hpp"

namespace rmdp {

/// An upper bound is tested for all options, and a lower one for the given options alone. Each must
/// have a bias. States without rows are taken as they are.
template <class T>
class Proof {
 public:
  /// The rows of one state, as those of state 0. Without it, whatever is in doubt fails.
  using ExactRows = std::function<Mdp<Rational>(Index)>;

  Proof(const Mdp<T>& mdp, Rational leak, ExactRows exact_rows = {})
      : mdp_(mdp), leak_(std::move(leak)), exact_rows_(std::move(exact_rows)) {}

  /// For a gain or a discounted value: a number at or past the residual of each option that keeps
  /// the gain. Empty if one takes the gain outward. For an upper bound, `options` become those of
  /// the greatest residual.
  [[nodiscard]] std::optional<Rational> slack(Side side, const Potential<T>& bound,
                                              std::vector<Index>& options) const;

  /// For a sum: whether no such residual is outward, and one is 0 only where the bias is not
  /// inward of 0. If given, `cap` is a constant that no reward can take a value past. Where a
  /// run must arrive, `endless` is as in Equation.
  [[nodiscard]] bool holds(Side side, const Potential<T>& bound, const std::vector<Index>& options,
                           const std::optional<T>& cap = std::nullopt,
                           Side endless = Side::neither) const;

 private:
  const Mdp<T>& mdp_;
  Rational leak_;
  ExactRows exact_rows_;
};

}  // namespace rmdp
