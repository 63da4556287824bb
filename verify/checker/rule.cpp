// The checker's rule. One exact Bellman step at the result's witness gives a lower bound L, another
// gives an upper bound U on each true value, and every claim of the result is held against these.
//
// Read it, after pose.cpp and step.cpp, beside "The checks" in docs/reference/certificate.md, whose
// order and letters they follow. soundness.md, beside this file, proves that L and U are bounds for
// any witness, however it was found. Ranks, arrival and horizons have files of their own.
//
// The rule relies on what flat_model.hpp, problem.hpp, result.hpp and store.hpp say. The other
// headers cannot make it accept a false claim: the limits only give up, the messages only supply
// words, and every positive scale gives the same bounds.
#include "rule.hpp"

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include "arrival.hpp"
#include "horizon.hpp"
#include "messages.hpp"
#include "ranks.hpp"

namespace verify {

// The bounds --------------------------------------------------------------------------------------

mpq_class extreme_residual(const PosedModel& model, Side side, const FlatPolicy* only,
                           const Triple& triple) {
  BellmanStep step(model, side, triple);
  std::optional<mpq_class> extreme;
  const auto count = [&](const mpq_class& residual) {
    if (!extreme || passes(side, residual, *extreme)) extreme = residual;
  };
  for (std::size_t s = 0; s < model.rows.size(); ++s) {
    if (is_ranked(triple, s)) {
      count(kZero);
      continue;
    }
    const mpq_class& z = *step.worth(s).level;
    const Worth backup = step.backup(s, only);
    if (*backup.level == z) {
      count(step.residual(s, backup));
    } else if (passes(side, *backup.level, z)) {
      throw side == Side::upper ? rejection::level_rises(model, s)
                                : rejection::level_falls(model, s);
    }
  }
  // It exists, since no row can lead below the least level or above the greatest.
  return step.unscaled(extreme.value());
}

namespace {

/// One of a triple's lists, plus a constant that is given as a reward.
Bound shifted(const PosedModel& model, List list, const mpq_class& shift, Store& store) {
  const mpq_class users_shift = model.sign * shift;
  Bound bound(model.rows.size());
  mpq_class sum;
  for (std::size_t s = 0; s < bound.size(); ++s) {
    const mpq_class& entry = entry_or_zero(list, s);
    bound[s].finite = shift == 0 ? &entry : store.keep(sum = entry + users_shift);
  }
  return bound;
}

/// If no unranked state's backup passes (z, z + v, v + w), the bound is v where z is 0, and
/// elsewhere the infinity of z's sign.
Bound total_bound(const PosedModel& model, Side side, const FlatPolicy* only,
                  const Triple& triple) {
  BellmanStep step(model, side, triple);
  Bound bound(model.rows.size());
  mpq_class z_plus_v;
  mpq_class v_plus_w;
  for (std::size_t s = 0; s < model.rows.size(); ++s) {
    bound[s].infinity = sgn(entry_or_zero(triple.gain, s));
    if (is_ranked(triple, s)) continue;
    const auto& [z, v, w] = step.worth(s);
    z_plus_v = *z + *v;
    v_plus_w = *v + *w;
    if (passes(side, step.backup(s, only), Worth{z, &z_plus_v, &v_plus_w})) {
      throw side == Side::upper ? rejection::total_rises(model, s)
                                : rejection::total_falls(model, s);
    }
    if (*z == 0) bound[s].finite = &entry_or_zero(triple.bias, s);
  }
  return bound;
}

/// A bound on the posed model's values.
Bound posed_bound(const PosedModel& model, Side side, const FlatPolicy* only, const Triple& triple,
                  Store& store) {
  if (model.objective == Objective::arrive) return arrival_bound(model, side, only, triple);
  check_ranks(model, side, only, triple);
  if (model.objective == Objective::total) return total_bound(model, side, only, triple);
  const mpq_class extreme = extreme_residual(model, side, only, triple);
  if (model.objective == Objective::discounted)
    return shifted(model, triple.bias, extreme / (1 - model.gamma), store);
  return shifted(model, triple.gain, extreme, store);
}

/// A constant less each entry of one of a triple's lists.
List subtracted_from(const mpq_class& constant, const PosedModel& model, List list, Store& store) {
  const std::span<Number> rest = store.array<Number>(model.rows.size());
  for (std::size_t s = 0; s < rest.size(); ++s) {
    rest[s] = store.keep(constant - entry_or_zero(list, s));
  }
  return rest;
}

/// A bound on what the policy `only` earns, or without one on what the best policy earns.
Bound proved_bound(const PosedModel& model, const Result& result, Side side, const FlatPolicy* only,
                   Triple triple, Store& store) {
  if (model.objective == Objective::horizon) return horizon_bound(model, side, only, result, store);
  if (!model.complemented) return posed_bound(model, side, only, triple, store);
  // The posed model has the reverse aim, so the agent's side of it is the same.
  triple.gain = subtracted_from(1, model, triple.gain, store);
  triple.bias = subtracted_from(0, model, triple.bias, store);
  Bound bound = posed_bound(model, side, only, triple, store);
  for (Extended& entry : bound) entry.finite = store.keep(1 - *entry.finite);
  return bound;
}

/// U over all policies, from a triple that was made for a given one. Its levels and ranks need not
/// hold for other policies, and zeros always do. A total has no such way out.
Bound bound_on_optimum(const PosedModel& model, const Result& result, Triple triple, Store& store) {
  if (!may_be_infinite(model.objective)) triple = {.bias = triple.bias};
  return proved_bound(model, result, Side::upper, nullptr, triple, store);
}

// The claims --------------------------------------------------------------------------------------

/// Whether x ≤ y + slack as rewards, for x and y in the user's sign. An infinity is at most itself.
/// The difference is worked out in `room`.
bool at_most(int sign, Extended x, Extended y, const mpq_class& slack, mpq_class& room) {
  if (sign < 0) std::swap(x, y);
  if (x.infinity != 0 || y.infinity != 0) return x.infinity <= y.infinity;
  if (*x.finite == *y.finite) return slack >= 0;
  room = *x.finite - *y.finite;
  return room <= slack;
}

/// Claims 4 and 5, by a triple for each bound in the user's sign.
Bounds check_by_triples(const PosedModel& model, const Result& result, const Triple& users_lower,
                        const Triple& users_upper, Store& store) {
  const Problem& problem = result.problem;
  const int sign = problem.minimize ? -1 : 1;
  // An upper bound on a cost is a lower bound on its negative.
  const Triple& for_lower = problem.minimize ? users_upper : users_lower;
  const Triple& for_upper = problem.minimize ? users_lower : users_upper;
  const FlatPolicy* given = given_policy(result);

  Bound lower = proved_bound(model, result, Side::lower, &result.policy, for_lower, store);
  Bound upper = proved_bound(model, result, Side::upper, given, for_upper, store);
  // Where a policy was given, `upper` covers that policy alone. Its loss needs a bound on them all.
  const Bound over_all =
      given && claims_loss(result) ? bound_on_optimum(model, result, for_upper, store) : Bound();
  const Bound& optimum = given ? over_all : upper;

  const mpq_class loss = claimed_loss(result);
  mpq_class error = result.error_bound;
  mpq_class room;
  for (std::size_t s = 0; s < model.rows.size(); ++s) {
    // Claim 4. The truth lies between L and U, so it is no further away than the further of them.
    const Extended& value = result.value[s];
    if (problem.relative) error = result.error_bound * abs(*value.finite);
    if (!at_most(sign, upper[s], value, error, room) ||
        !at_most(sign, value, lower[s], error, room)) {
      throw rejection::error_not_proved(model, result, s, lower[s], upper[s]);
    }
    // Claim 5.
    if (claims_loss(result) && !at_most(sign, optimum[s], lower[s], loss, room)) {
      throw rejection::loss_not_proved(model, s, lower[s], optimum[s]);
    }
  }
  if (problem.minimize) std::swap(lower, upper);
  return {std::move(lower), std::move(upper)};
}

std::vector<Number> finite_values(const Result& result) {
  std::vector<Number> values;
  values.reserve(result.value.size());
  for (const Extended& value : result.value) {
    if (value.infinity == 0) values.push_back(value.finite);
  }
  return values;
}

mpq_class span_of(List entries) {
  if (entries.empty()) return 0;
  return greatest(entries) - least(entries);
}

bool has_the_given_policy(const Result& result) {
  const auto same = [](const Vector& given, std::span<const Number> choice) {
    return std::ranges::equal(given, choice, [](const mpq_class& a, Number b) { return a == *b; });
  };
  const auto same_change = [&](const PolicyChange& given, const FlatChange& change) {
    return given.step == change.step && given.state == change.state &&
           same(given.choice, change.after);
  };
  return std::ranges::equal(result.problem.policy.value(), result.policy, same) &&
         std::ranges::equal(result.problem.policy_changes, result.policy_changes, same_change);
}

/// The result as its own witness, for the two objectives that allow it.
Bounds check_by_printed_vectors(const PosedModel& model, const Result& result, Store& store) {
  const auto check_by = [&](const Triple& both) {
    return check_by_triples(model, result, both, both, store);
  };
  const std::vector<Number> values = finite_values(result);
  if (model.objective == Objective::discounted) return check_by({.bias = values});
  try {
    return check_by({.gain = values, .bias = result.bias});
  } catch (const Failure&) {
    if (result.exact) throw;
    // Rounded gains can fail as levels where the true gains are all equal. Zeros never fail so.
    return check_by({.bias = result.bias});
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
  if (problem.policy && !has_the_given_policy(result)) throw rejection::another_policy();

  // Claim 3.
  if (objective_of(problem) == Objective::average) {
    if (least(result.bias) != 0) throw rejection::least_bias_not_zero();
    if (result.span != span_of(result.bias)) throw rejection::wrong_span();
  } else if (result.span != span_of(finite_values(result))) {
    throw rejection::wrong_span();
  }
}

// Chooses the witness. An exact result must be its own witness where it can: that is how its bias
// is known to solve the Bellman equation.
Bounds check_bounds(const PosedModel& model, const Result& result, Store& store) {
  if (model.objective == Objective::horizon) return check_by_triples(model, result, {}, {}, store);
  if (needs_witness(model.objective) || (result.witness && !result.exact)) {
    const Witness& witness = result.witness.value();
    return check_by_triples(model, result, witness.lower, witness.upper, store);
  }
  return check_by_printed_vectors(model, result, store);
}

}  // namespace verify
