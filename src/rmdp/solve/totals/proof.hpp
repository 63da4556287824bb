// Decides whether a vector is a bound. Nothing else in this folder needs to be right for a result
// to be true.
#pragma once

#include <vector>

#include "rmdp/solve/totals/sums.hpp"

namespace rmdp::totals {

/// A bound in rationals. Where some totals are infinite, it is `y` where the gain is 0, and else
/// the infinity of the gain's sign.
struct Proposal {
  int side = 0;
  std::vector<Rational> y;
  std::vector<Rational> gain = {};
};

/// The rule of sums.hpp in rationals, one state at a time. Its arguments must outlive it.
class ExactTest {
 public:
  /// A lower bound is tested for `options` alone.
  ExactTest(const Posing& posing, const Rational& decay, const Proposal& bound,
            const std::vector<Index>& options);

  bool holds_at(Index state);

 private:
  const Posing& posing_;
  const Rational& decay_;
  const Proposal& bound_;
  const std::vector<Index>& options_;
  std::optional<Index> natures_favourite_;
};

/// Whether the bound holds in every state that is not fixed. `y` is the proposal before it was made
/// rational. A drift that rounding cannot tell from 0 goes to the exact test.
template <class T>
bool proves(const Sums<T>& sums, int side, const std::vector<T>& y,
            const std::vector<Index>& options, ExactTest& exact);

}  // namespace rmdp::totals
