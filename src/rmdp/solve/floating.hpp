// The floating-point solver, for doubles and for MPFR at this thread's precision.
#pragma once

#include <optional>

#include "rmdp/solve/chain.hpp"
#include "rmdp/solve/enclosure.hpp"

namespace rmdp {

/// Where a higher precision should start on a sum. Either part may be empty.
struct SumStart {
  std::vector<Rational> values;
  std::vector<Index> options = {};  ///< Only if they were proved to be nearly optimal.
  Rational grain = 0;               ///< A unit of rounding that should be fine enough, or 0.
};

struct Attempt {
  /// The narrowest that was proved.
  std::optional<Enclosure> enclosure;
  Arithmetic arithmetic = Arithmetic::binary64;  ///< Of that enclosure.
  /// Where a higher precision should start. Empty if nothing useful was reached.
  std::optional<Potential<Rational>> start;
  SumStart sum_start;
};

/// Works until an enclosure meets the tolerance or the precision runs out, carrying on from
/// `attempt` and updating it. Returns whether the tolerance was met.
template <class T>
bool solve_floating(const Model& model, const Problem& problem, const Rational& tolerance,
                    Attempt& attempt);

/// What doubles find near-optimal, with no bound proved, for an exact solve to start from.
struct Start {
  Potential<double> potential;
  /// They earn it. If empty, those that are greedy for it do.
  std::vector<Index> options = {};
};

/// Throws LimitError as soon as the choices show that the exact solve has no hope.
std::optional<Start> propose(const Model& model, const Problem& problem);

}  // namespace rmdp
