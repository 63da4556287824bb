// Lemma 2. The values come from their definition, by brute force, and the operators from the dual.
// Any other fixed point u would have ‖Tu − V‖ = ‖u − V‖, so the bound with γ is its uniqueness.
#include <fmt/format.h>

#include "properties/frame/dual_operator.hpp"
#include "properties/frame/property.hpp"
#include "properties/frame/referee.hpp"
#include "properties/generators/models.hpp"
#include "properties/generators/tiny.hpp"
#include "properties/paper/both_sides.hpp"
#include "properties/paper/handful.hpp"
#include "properties/paper/worst_chain.hpp"
#include "rmdp/error.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp::properties::discounted_fixed_points {
namespace {

using Vector = std::vector<Rational>;
using Operator = Vector (*)(const Model&, const Vector&, const Problem&);

Case generate(Draw& draw) {
  const bool nasty = draw.one_in(2);
  const Model model = draw_tiny_model(draw, {.nasty = nasty});
  return {.model = model,
          .policy = draw_policy(draw, model, nasty),
          .numbers = {{"discount", draw.discount(nasty)}},
          .vectors = {{"u", draw_vector(draw, model.states(), nasty)}}};
}

/// Each case takes two exact solves, so a larger model gets one.
std::vector<Case> instance_cases(Analysis& analysis, const std::optional<Rational>& epsilon) {
  constexpr Index kFewStates = 30;
  const Index states = analysis.model().states();
  std::vector<Case> cases = {
      {.policy = uniform_policy(analysis.model()), .numbers = {{"discount", Rational(99, 100)}}}};
  if (states <= kFewStates) cases = some_discounts_and_policies(analysis, epsilon);
  for (Case& given : cases) given.vectors["u"] = Vector(states);
  return cases;
}

Vector exact_value(Analysis& analysis, const Problem& problem) {
  if (is_tiny(analysis.model(), problem)) return brute_force_values(analysis.model(), problem);
  const Result& result = analysis.robust(problem);
  if (result.arithmetic != Arithmetic::exact) throw LimitError(kNeedsExactSolve);
  return result.value;
}

/// An inexact solve has no fixed point to show. But the dual operator places every fixed point
/// beside the witness's vector, and that must be within the bounds that the solver gives the value.
Intervals enclosed_fixed_point(Trial& t, const std::string& name, const std::string& op,
                               const Result& result, Operator apply) {
  const Vector& v = result.witness.lower.bias;
  if (v.empty()) throw LimitError(kNeedsExactSolve);
  const Vector image = apply(t.model(), v, result.problem);
  const Vector rise = scaled(difference(image, v), 1 / (1 - t.discount()));
  const Vector offset = difference(result.value, v);
  t.by_witness([&] {
    t.in_order(fmt::format("the fixed point of {} is within the error bound of {}", op, name),
               std::max<Rational>(greatest(rise) - least(offset), greatest(offset) - least(rise)),
               result.error_bound);
  });
  const Vector& u = t.state_vector("u");
  t.at_most(fmt::format("‖{0} u − {0} v‖ ≤ γ ‖u − v‖", op),
            sup_norm(difference(apply(t.model(), u, result.problem), image)),
            t.discount() * sup_norm(difference(u, v)));
  return enclose(result.value, result.error_bound);
}

Intervals fixed_point(Trial& t, const std::string& name, const std::string& op,
                      const Problem& problem, Operator apply) {
  if (!is_tiny(t.model(), problem) &&
      t.analysis().robust(problem).arithmetic != Arithmetic::exact) {
    return enclosed_fixed_point(t, name, op, t.analysis().robust(problem), apply);
  }
  const Vector value = exact_value(t.analysis(), problem);
  const Vector image = apply(t.model(), value, problem);
  t.each_state([&](Index s) { t.equal(op + " " + name + " = " + name, image[s], value[s]); });
  const Vector& u = t.state_vector("u");
  t.at_most(fmt::format("‖{0} u − {1}‖ ≤ γ ‖u − {1}‖", op, name),
            sup_norm(difference(apply(t.model(), u, problem), value)),
            t.discount() * sup_norm(difference(u, value)));
  t.nontrivial_if(!problem.policy && both_sides_matter(t.model(), scaled(value, t.discount())));
  return enclose(value);
}

void conclude(Trial& t, Operator of_policy) {
  const Rational& discount = t.discount();
  t.at("γ = " + exact_text(discount));
  const Intervals own =
      fixed_point(t, "V(π,σ)", "T(π)", {.discount = discount, .policy = t.policy()}, of_policy);
  const Intervals best = fixed_point(t, "V*σ", "T", {.discount = discount}, dual_operator);
  // Brute force finds V*σ among the deterministic policies, and the definition among all.
  t.each_state([&](Index s) { t.by_definition("V(π,σ) ≤ V*σ", own[s], best[s]); });
}

/// The twin's T(π).
Vector with_one_ball_a_state(const Model& model, const Vector& v, const Problem& problem) {
  const Policy& policy = problem.policy.value();
  std::vector<Row> rows = worst_chain(model.with_radius(0), policy, v);
  for (Index s = 0; s < rows.size(); ++s) {
    for (const auto& [a, share] : policy.choices(s))
      rows[s].radius += share * model.row(s, a).radius;
  }
  return dual_operator(one_action_model(rows), v, without_policy(problem));
}

const bool registered = register_claim(
    {.id = "lemma-2",
     .title = "Discounted values are the fixed points",
     .statement = "At any discount 0 < γ < 1, with or without Assumption 1, the least value "
                  "V(π,σ) of a stationary policy π over the kernels is the only fixed point of "
                  "its robust Bellman operator T(π), and the greatest of these, V*σ, is the only "
                  "fixed point of the optimality operator T.",
     .twin = "T(π) has one ball for each state, around the policy's mean row and of its mean "
             "radius",
     .nontrivial = kBothSidesMatter,
     .tried = fmt::format(
         "{} A model of more than 30 states is tried only at 0.99, with the uniform policy. For a "
         "tiny model, the values come from trying every strategy. For a larger one they are the "
         "solver's, so this tests the solver more than the lemma. After an inexact solve, a fixed "
         "point and a value agree to within its error bound.",
         kSomeDiscountsAndPolicies)},
    {.generator = generate,
     .hypotheses = [](Trial& t) { t.assume_paper_setting(); },
     .conclusion = [](Trial& t) { conclude(t, dual_operator); },
     .twin_conclusion = [](Trial& t) { conclude(t, with_one_ball_a_state); },
     .cases = 300,
     .instance_cases = instance_cases});

}  // namespace
}  // namespace rmdp::properties::discounted_fixed_points
