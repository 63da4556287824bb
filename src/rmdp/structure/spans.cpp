// One solution of the Bellman equation bounds H from above. It is H if it is the only one, or if a
// lower bound meets it; failing both, a search looks for a narrower one.
#include "rmdp/structure.hpp"

#include <algorithm>

#include "rmdp/bellman/operators.hpp"
#include "rmdp/error.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/structure/span_descent.hpp"
#include "rmdp/structure/span_floor.hpp"
#include "rmdp/structure/tight.hpp"

namespace rmdp {

OptimalSpan optimal_span(const Model& model, const Result& result) {
  using Status = OptimalSpan::Status;
  const Problem& problem = result.problem;
  require_balls(model, "the optimal span");
  if (!Objective(problem).has_bias() || problem.minimize || problem.policy ||
      problem.nature_helps || !problem.until.empty() || result.value.size() != model.states() ||
      result.bias.size() != model.states()) {
    throw InputError("the optimal span needs the model's optimal average reward");
  }
  OptimalSpan found;
  if (span(result.value) > 2 * result.error_bound) found.status = Status::gain_varies;
  if (found.status == Status::gain_varies || result.arithmetic != Arithmetic::exact) return found;

  const Mdp<Rational> mdp = lower<Rational>(model);
  if (bellman(mdp, result.bias) != shifted(result.bias, result.value[0])) {
    throw InputError("the bias does not solve this model's Bellman equation");
  }
  found.bias = result.bias;
  found.upper = std::max(Rational(1), span(found.bias));
  const DisjointSets held = find_held_sets(mdp, found.bias);
  if (held.outcome == DisjointSets::Outcome::none) {
    found.status = Status::unique;
    found.lower = *found.upper;
    return found;
  }
  if (!found.least()) found.lower = std::max(found.lower, span_floor(model, mdp, found.bias));
  if (!found.least() && held.outcome == DisjointSets::Outcome::found) {
    found.bias = narrower_solution(mdp, result.value[0], found.bias, held.sets, found.lower);
    found.upper = std::max(Rational(1), span(found.bias));
    if (!found.least()) found.lower = std::max(found.lower, span_floor(model, mdp, found.bias));
  }
  found.status = found.least() ? Status::attained : Status::bounded;
  return found;
}

}  // namespace rmdp
