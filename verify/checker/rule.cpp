// The checker's rule. One exact Bellman step at the result's witness gives a lower bound L, another
// gives an upper bound U on each true value, and every claim of the result is held against these.
//
// Read it, after pose.cpp and step.cpp, beside "The checks" in docs/certificate.md, whose order and
// letters they follow. "Why they suffice" there proves that L and U are bounds for any witness,
// however it was found.
//
// The rule relies on what model.hpp and result.hpp say. The other headers cannot make it accept a
// false claim: the limits only give up, the messages only supply words, and every positive scale
// gives the same bounds.
#include "rule.hpp"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "messages.hpp"
#include "step.hpp"

namespace verify {
namespace {

// The bounds --------------------------------------------------------------------------------------

enum class Side { lower, upper };

/// L or U, as rewards: one entry for each state.
using Bound = std::vector<Extended>;

/// Whether x lies on the wrong side of a limit: above an upper one, or below a lower one.
template <class Ordered>
bool passes(Side side, const Ordered& x, const Ordered& limit) {
  return side == Side::upper ? limit < x : x < limit;
}

/// hi for the upper side, and lo for the lower: the extreme of q − v(s) − z(s), over the states
/// with m = z(s). With a discount every level is 0, so that is all of them.
mpq_class extreme_residual(const PosedModel& model, Side side, const Policy* only,
                           const Triple& triple) {
  BellmanStep step(model, triple);
  std::optional<mpq_class> extreme;
  for (std::size_t s = 0; s < model.rows.size(); ++s) {
    const Worth& here = step.worth(s);
    const Worth backup = step.backup(s, only);
    if (passes(side, backup.level, here.level)) {
      throw side == Side::upper ? rejection::level_rises(model, s)
                                : rejection::level_falls(model, s);
    }
    if (backup.level != here.level) continue;
    const mpq_class residual = backup.amount - here.amount / model.gamma - here.level;
    if (!extreme || passes(side, residual, *extreme)) extreme = residual;
  }
  // It exists, since no row can lead below the least level or above the greatest.
  return step.unscaled(extreme.value());
}

/// One of a triple's lists, as rewards, plus a constant.
Bound shifted(const PosedModel& model, const Vector& list, const mpq_class& shift) {
  Bound bound(model.rows.size());
  for (std::size_t s = 0; s < bound.size(); ++s) {
    bound[s].finite = model.sign * entry_or_zero(list, s) + shift;
  }
  return bound;
}

/// If no backup passes (z, z + v, v + w), the bound is v where z is 0, and elsewhere the infinity
/// of z's sign.
Bound total_bound(const PosedModel& model, Side side, const Policy* only, const Triple& triple) {
  BellmanStep step(model, triple);
  Bound bound(model.rows.size());
  for (std::size_t s = 0; s < bound.size(); ++s) {
    const auto& [z, v, w] = step.worth(s);
    if (passes(side, step.backup(s, only), Worth{z, z + v, v + w})) {
      throw side == Side::upper ? rejection::total_rises(model, s)
                                : rejection::total_falls(model, s);
    }
    bound[s].infinity = sgn(z);
    if (z == 0) bound[s].finite = model.sign * entry_or_zero(triple.bias, s);
  }
  return bound;
}

/// A bound on what the policy `only` earns, or without one on what the best policy earns.
Bound proved_bound(const PosedModel& model, Side side, const Policy* only, const Triple& triple) {
  switch (model.objective) {
    case Objective::discounted:
      return shifted(model, triple.bias,
                     extreme_residual(model, side, only, triple) / (1 - model.gamma));
    case Objective::average:
    case Objective::reach:
      return shifted(model, triple.gain, extreme_residual(model, side, only, triple));
    case Objective::total:
      break;
  }
  return total_bound(model, side, only, triple);
}

/// U over all policies, from a triple that was made for a given one. Its levels need not hold for
/// other policies, and zeros always do. A total reward has no such way out.
Bound bound_on_optimum(const PosedModel& model, const Triple& triple) {
  if (model.objective == Objective::total) return proved_bound(model, Side::upper, nullptr, triple);
  return proved_bound(model, Side::upper, nullptr, {.bias = triple.bias});
}

// The claims --------------------------------------------------------------------------------------

/// x ≤ y + slack. An infinity is at most itself.
bool at_most(const Extended& x, const Extended& y, const mpq_class& slack) {
  if (x.infinity != 0 || y.infinity != 0) return x.infinity <= y.infinity;
  return x.finite - y.finite <= slack;
}

Extended times(int sign, const Extended& x) { return {sign * x.finite, sign * x.infinity}; }

/// Claims 4 and 5, by a triple for each bound in the user's sign.
void check_by_triples(const PosedModel& model, const Result& result, const Triple& users_lower,
                      const Triple& users_upper) {
  const Problem& problem = result.problem;
  // An upper bound on a cost is a lower bound on its negative.
  const Triple& for_lower = problem.minimize ? users_upper : users_lower;
  const Triple& for_upper = problem.minimize ? users_lower : users_upper;
  const Policy* given = problem.policy ? &*problem.policy : nullptr;

  const Bound lower = proved_bound(model, Side::lower, &result.policy, for_lower);
  const Bound upper = proved_bound(model, Side::upper, given, for_upper);
  // Where a policy was given, `upper` covers that policy alone. Its loss needs a bound on them all.
  const Bound over_all =
      given && claims_loss(result) ? bound_on_optimum(model, for_upper) : Bound();
  const Bound& optimum = given ? over_all : upper;

  for (std::size_t s = 0; s < model.rows.size(); ++s) {
    // Claim 4. The truth lies between L and U, so it is no further away than the further of them.
    const Extended value = times(model.sign, result.value[s]);
    mpq_class error = result.error_bound;
    if (problem.relative) error *= abs(value.finite);
    if (!at_most(upper[s], value, error) || !at_most(value, lower[s], error)) {
      throw rejection::error_not_proved(model, result, s, times(model.sign, lower[s]),
                                        times(model.sign, upper[s]));
    }
    // Claim 5.
    if (claims_loss(result) && !at_most(optimum[s], lower[s], claimed_loss(result))) {
      throw rejection::loss_not_proved(model, s, lower[s], optimum[s]);
    }
  }
}

Vector finite_values(const Result& result) {
  Vector values;
  values.reserve(result.value.size());
  for (const Extended& value : result.value) {
    if (value.infinity == 0) values.push_back(value.finite);
  }
  return values;
}

mpq_class span_of(const Vector& entries) {
  if (entries.empty()) return 0;
  const auto [least, greatest] = std::ranges::minmax_element(entries);
  return *greatest - *least;
}

/// The result as its own witness, for the two objectives that allow it.
void check_by_printed_vectors(const PosedModel& model, const Result& result) {
  const auto check_by = [&](const Triple& both) { check_by_triples(model, result, both, both); };
  if (model.objective == Objective::discounted) return check_by({.bias = finite_values(result)});
  try {
    check_by({.gain = finite_values(result), .bias = result.bias});
  } catch (const Failure&) {
    if (result.exact) throw;
    // Rounded gains can fail as levels where the true gains are all equal. Zeros never fail so.
    check_by({.bias = result.bias});
  }
}

}  // namespace

void check_form(const Result& result) {
  const Problem& problem = result.problem;

  // Claim 1.
  if (result.error_bound < 0) throw rejection::negative_error_bound();
  if (claimed_loss(result) < 0) throw rejection::negative_loss_bound();
  if (result.exact && result.error_bound != 0) throw rejection::exact_with_an_error();

  // Claim 2.
  if (problem.policy && *problem.policy != result.policy) throw rejection::another_policy();

  // Claim 3.
  if (objective_of(problem) == Objective::average) {
    if (*std::ranges::min_element(result.bias) != 0) throw rejection::least_bias_not_zero();
    if (result.span != span_of(result.bias)) throw rejection::wrong_span();
  } else if (result.span != span_of(finite_values(result))) {
    throw rejection::wrong_span();
  }
}

// Chooses the witness. An exact result must be its own witness where it can: that is how its bias
// is known to solve the Bellman equation.
void check_bounds(const PosedModel& model, const Result& result) {
  if (needs_witness(model.objective) || (result.witness && !result.exact)) {
    const Witness& witness = result.witness.value();
    check_by_triples(model, result, witness.lower, witness.upper);
  } else {
    check_by_printed_vectors(model, result);
  }
}

}  // namespace verify
