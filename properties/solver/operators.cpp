// The three properties of the Bellman operators on which every error bound rests.
#include "rmdp/bellman/operators.hpp"

#include "properties/frame/property.hpp"
#include "properties/generators/models.hpp"
#include "properties/solver/problems.hpp"
#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp::properties::operators {
namespace {

Case generate(Draw& draw) {
  Case given = draw_problem(draw);
  const bool nasty = draw.one_in(2);
  given.vectors["u"] = draw_vector(draw, given.model->states(), nasty);
  given.vectors["v"] = draw_vector(draw, given.model->states(), nasty);
  given.numbers["c"] = draw.number(nasty);
  return given;
}

void conclude(Trial& t, const Rational& span_factor) {
  const Problem problem = problem_of(t);
  const Rational discount = Objective(problem).discount();
  const Mdp<Rational> mdp = lower<Rational>(t.model(), problem);
  const std::vector<Rational>& u = t.state_vector("u");
  const std::vector<Rational>& v = t.state_vector("v");
  const Rational& c = t.number("c");
  std::vector<Rational> under = u;
  for (Index s = 0; s < mdp.states(); ++s) under[s] = std::min(u[s], v[s]);

  const std::vector<Rational> image = bellman(mdp, u, discount);
  const std::vector<Rational> of_under = bellman(mdp, under, discount);
  const std::vector<Rational> of_shifted = bellman(mdp, shifted(u, c), discount);
  t.each_state([&](Index s) {
    t.in_order("T min(u, v) ≤ Tu", of_under[s], image[s]);
    t.equal("T(u + c) = Tu + γc", of_shifted[s], image[s] + discount * c);
  });
  const std::vector<Rational> before = difference(u, v);
  const std::vector<Rational> after = difference(image, bellman(mdp, v, discount));
  t.at_most("‖Tu − Tv‖ ≤ γ ‖u − v‖", sup_norm(after), discount * sup_norm(before));
  t.at_most("span(Tu − Tv) ≤ γ span(u − v)", span(after), span_factor * discount * span(before));
  t.nontrivial_if(has_nature(t.model()) && 2 * span(after) > discount * span(before));
}

const bool registered = register_claim(
    {.id = "solver-operators",
     .title = "The operators are monotone, commute with constants and contract",
     .statement = "Each Bellman operator T, optimal or for a policy, with γ = 1 for average "
                  "reward, is monotone, has T(u + c) = Tu + γc for a constant c, and contracts by "
                  "γ in the sup norm and in the span.",
     .twin = "the span contracts by γ(1 − σ), as it does with one radius and full support",
     .nontrivial = "nature has a choice, and span(Tu − Tv) is more than half of its bound"},
    {.generator = generate,
     .conclusion = [](Trial& t) { conclude(t, 1); },
     .twin_conclusion = [](Trial& t) { conclude(t, 1 - t.model().largest_radius()); }});

}  // namespace
}  // namespace rmdp::properties::operators
