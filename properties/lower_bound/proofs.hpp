// The proofs of Lemmas 4 to 8 and of Theorem 1's algebra, for both values of φ. Every row in them
// comes from running instances/lower_bound.hpp on terms. docs/guide/claims.md says what they leave
// out.
//
// Nature's reply is the paper's kernel P̄. At the decision state, it moves each action's radius
// from that action's reward state to the delay state.
//
// The loss of every policy follows from one vector h with g + h ≥ Th. Here g is the optimal gain
// less ε, and T is the policy's operator under P̄. Away from the decision state, no action breaks
// this inequality. At that state φ does, but every other action falls short by more. So the
// inequality holds if φ has at most half of the weight.
#pragma once

#include <functional>
#include <optional>

#include "properties/lower_bound/formulas.hpp"
#include "properties/proof/bellman.hpp"

namespace rmdp::properties::lower_bound {

/// The code that builds the instances. Tests put a changed copy in its place.
struct Construction {
  std::function<LowerBoundTemplate<Term>(LowerBoundCase, const LowerBoundTargets<Term>&)>
      parameters = instances::lower_bound_parameters<Term>;
  std::function<SymbolicModel(const LowerBoundTemplate<Term>&, const LowerBoundShape&)> rows =
      instances::lower_bound_rows<Term>;
};

/// Lemma 4.
Proof closed_forms_proof(int steps_of_delay = 1, const Construction& built = {});

/// Lemma 5 or 7: every weighted gap exceeds `factor` times ε.
Proof gap_proof(LowerBoundCase which, const Rational& factor = 1, const Construction& built = {});

/// The shares of H0 and Hσ that a twin puts in their place. The first keeps the floor of 1.
struct SpanShares {
  std::optional<Rational> nominal = std::nullopt;
  std::optional<Rational> robust = std::nullopt;
};

/// Lemma 6 or 8, by way of the paper's tighter bounds.
Proof span_proof(LowerBoundCase which, const SpanShares& shares = {},
                 const Construction& built = {});

/// All that Theorem 1 needs of one case, from the class to the sample threshold.
Proof pair_proof(LowerBoundCase which, const Construction& built = {});

/// The cases' thresholds cover Theorem 1's range, in part (b) with C = 1/divisor.
Proof cover_proof(int divisor = kDivisorOfPartB);

/// The three pairs, the cover, and the steps that they share.
Proof theorem_proof();

inline constexpr const char* kShapeLeftOut =
    "the steps are for 6 states and 4 actions; further padding states and actions repeat the last "
    "ones' equations, and smaller shapes drop them. That a solution of the Bellman equation gives "
    "the gain is Lemma 1.";

}  // namespace rmdp::properties::lower_bound
