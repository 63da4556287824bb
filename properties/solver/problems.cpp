#include "properties/solver/problems.hpp"

#include "properties/generators/models.hpp"
#include "rmdp/bellman/mdp.hpp"
#include "rmdp/numbers/scalar.hpp"

namespace rmdp::properties {

Case draw_problem(Draw& draw, Index most_states, Index most_actions) {
  const bool nasty = draw.one_in(2);
  Case given{.model = draw_any_model(draw, nasty, most_states, most_actions)};
  if (Draw own = draw.next(); own.one_in(2)) given.numbers["discount"] = own.discount(nasty);
  if (Draw own = draw.next(); own.one_in(4)) given.policy = draw_policy(own, *given.model, nasty);
  if (draw.one_in(4)) given.numbers["minimize"] = 1;
  return given;
}

Problem problem_of(const Trial& t) {
  Problem problem{.policy = t.given().policy};
  if (t.has("discount")) problem.discount = t.number("discount");
  problem.minimize = t.has("minimize") && t.number("minimize") != 0;
  validate(t.model(), problem);
  return problem;
}

Result solve_as_asked(const Trial& t) {
  const auto arithmetic = static_cast<Arithmetic>(t.whole("arithmetic", 0, 2));
  return solve(t.model(), problem_of(t), {.arithmetic = arithmetic});
}

Interval true_error(Analysis& analysis, const Problem& problem,
                    const std::vector<Rational>& value) {
  const Intervals truth = analysis.robust_values(problem);
  Interval error = 0;
  for (std::size_t s = 0; s < truth.size(); ++s) error = max(error, abs(truth[s] - value.at(s)));
  return error;
}

Interval true_loss(Analysis& analysis, Problem problem, const Policy& policy) {
  problem.policy = std::nullopt;
  const Intervals best = analysis.robust_values(problem);
  problem.policy = policy;
  const Intervals own = analysis.robust_values(problem);
  Interval loss = 0;
  for (std::size_t s = 0; s < best.size(); ++s) loss = max(loss, abs(best[s] - own[s]));
  return loss;
}

Rational scale_of(const std::vector<Rational>& value) {
  return std::max(Rational(1), sup_norm(value));
}

void conclude_enclosure(Trial& t, const SolveOptions& options, const Rational& tolerance,
                        const Rational& share) {
  const Problem problem = problem_of(t);
  const Result result = solve(t.model(), problem, options);
  t.at_most("error ≤ error bound", true_error(t.analysis(), problem, result.value),
            share * result.error_bound);
  t.at_most("error bound ≤ tolerance × scale", result.error_bound,
            tolerance * scale_of(result.value));
  if (!problem.policy || result.policy_loss_bound) {
    t.at_most("policy loss ≤ loss bound", true_loss(t.analysis(), problem, result.policy),
              result.policy_loss_bound.value());
  }
  t.require("a change of arithmetic comes with a notice",
            result.arithmetic == options.arithmetic || !result.notices.empty());
}

}  // namespace rmdp::properties
