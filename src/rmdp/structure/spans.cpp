// One solution of the Bellman equation bounds H from above. It is H if it is the only one, or if a
// lower bound meets it; failing both, a search looks for a narrower one. An inexact result has
// no solution to offer, but bounds on all of them.
#include "rmdp/structure/spans.hpp"

#include <algorithm>

#include "rmdp/bellman/operators.hpp"
#include "rmdp/certify/bias_bounds.hpp"
#include "rmdp/certify/bias_solutions.hpp"
#include "rmdp/error.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/structure/span_descent.hpp"
#include "rmdp/structure/span_floor.hpp"
#include "rmdp/structure/tight.hpp"
#include "rmdp/support/ieee.hpp"

namespace rmdp {

namespace spans {
namespace {

using Status = OptimalSpan::Status;

OptimalSpan from_bounds(const std::optional<BiasBounds>& bounds) {
  OptimalSpan found;
  if (!bounds) return found;
  const auto [least, most] = span_of_solutions(*bounds);
  // Short decimals, which add at most a fiftieth to the width.
  const auto places =
      static_cast<unsigned>(most > least ? std::max(0L, 2 - decimal_exponent(most - least)) : 0);
  found.status = Status::enclosed;
  found.lower = std::max<Rational>(1, round_to_places(least, places, Rounding::down));
  found.upper = std::max<Rational>(1, round_to_places(most, places, Rounding::up));
  return found;
}

OptimalSpan from_solution(const Model& model, const Result& result,
                          std::optional<std::uint64_t> budget) {
  OptimalSpan found;
  const Mdp<Rational> mdp = lower<Rational>(model);
  if (bellman(mdp, result.bias) != shifted(result.bias, result.value[0])) {
    throw InputError("the bias does not solve this model's Bellman equation");
  }
  found.bias = result.bias;
  found.upper = std::max(Rational(1), span(found.bias));
  const DisjointSets held = find_held_sets(mdp, found.bias, budget);
  if (held.outcome == DisjointSets::Outcome::none) {
    found.status = Status::unique;
    found.lower = *found.upper;
    return found;
  }
  // The floor and the descent know only total variation.
  const bool can_search = model.set() == SetKind::tv || !has_nature(model);
  if (!found.least() && can_search)
    found.lower = std::max(found.lower, span_floor(model, mdp, found.bias));
  if (!found.least() && can_search && held.outcome == DisjointSets::Outcome::found) {
    found.bias = narrower_solution(mdp, result.value[0], found.bias, held.sets, found.lower);
    found.upper = std::max(Rational(1), span(found.bias));
    if (!found.least()) found.lower = std::max(found.lower, span_floor(model, mdp, found.bias));
  }
  found.status = found.least() ? Status::attained : Status::bounded;
  return found;
}

}  // namespace
}  // namespace spans

OptimalSpan span_of_solved(const Model& model, const Result& result,
                           std::optional<std::uint64_t> budget) {
  if (gain_varies(result)) return {OptimalSpan::Status::gain_varies, 1, std::nullopt, {}};
  return result.arithmetic == Arithmetic::exact ? spans::from_solution(model, result, budget)
                                                : spans::from_bounds(result.bias_bounds);
}

OptimalSpan optimal_span(const Model& model, const Result& result) {
  const StandardRounding rounding;
  const Problem& problem = result.problem;
  if (model.has_intervals()) require_balls(model, "the optimal span");
  if (!Objective(problem).has_bias() || problem.minimize || problem.policy ||
      problem.nature_helps || !problem.until.empty() || result.value.size() != model.states() ||
      result.bias.size() != model.states()) {
    throw InputError("the optimal span needs the model's optimal average reward");
  }
  if (result.arithmetic == Arithmetic::exact || gain_varies(result)) {
    return span_of_solved(model, result);
  }
  return spans::from_bounds(enclose_bias(model, result));
}

}  // namespace rmdp
