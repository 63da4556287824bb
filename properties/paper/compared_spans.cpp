// Lemma 12. Each bound is shown as an excess over its first term, since R0 alone would hide the
// rest. The span bounds are true with 1 in place of each 2, so their ratios are at most 1/2. That
// is reached where the learned policy loses only in the lowest state, or the sample stretches U.
#include "properties/frame/dual_operator.hpp"
#include "properties/frame/property.hpp"
#include "properties/generators/empirical.hpp"
#include "properties/generators/models.hpp"
#include "rmdp/numbers/scalar.hpp"

namespace rmdp::properties::compared_spans {
namespace {

using Vector = std::vector<Rational>;

Case careless_at_the_bottom(Draw& draw) {
  const Rational reward = draw.proper_fraction() / 2;
  return {.model = ModelBuilder(2)
                       .add(0, {reward * draw.proper_fraction(), {{0, 1}}})
                       .add(0, {reward, {{0, 1}}})
                       .add(1, {1, {{1, 1}}})
                       .build(),
          .policy = Policy::deterministic({0, 0}),
          .numbers = {{"discount", 1 - draw.tiny(3)}}};
}

/// The sample makes both states look slower to leave, so Û spreads away from U on either side.
Case slower_than_it_is(Draw& draw) {
  const Rational pace = draw.proper_fraction() / 4;
  const Rational seen = pace * draw.fraction();
  return {.model = ModelBuilder(2)
                       .add(0, {0, {{0, 1 - pace}, {1, pace}}})
                       .add(1, {1, {{0, pace}, {1, 1 - pace}}})
                       .build(),
          .numbers = {{"discount", 1 - draw.tiny(3)}},
          .vectors = {{empirical_row(0, 0), {1 - seen, seen}},
                      {empirical_row(1, 0), {seen, 1 - seen}}}};
}

Vector value_of(const Model& model, const Case& given, const std::optional<Policy>& policy) {
  return solve_exact(model, {.discount = given.numbers.at("discount"), .policy = policy}).value;
}

// The least values that the hypotheses allow.

Rational least_radius(const Case& given, const Vector& anchor) {
  return std::max(
      {Rational(1), span(anchor), span(value_of(given.model.value(), given, std::nullopt))});
}

Rational least_tolerance(const Case& given) {
  const Model empirical = empirical_model(given);
  return sup_norm(difference(value_of(empirical, given, std::nullopt),
                             value_of(empirical, given, given.policy)));
}

Case generate(Draw& draw) {
  const int family = draw.integer(0, 15);
  Case given = family < 14    ? draw_sampled_model(draw)
               : family == 14 ? careless_at_the_bottom(draw)
                              : slower_than_it_is(draw);
  const Model model = given.model.value();
  auto& x = given.numbers;
  if (!given.policy) {
    given.policy = draw.one_in(2)
                       ? solve_exact(empirical_model(given), {.discount = x.at("discount")}).policy
                       : draw_policy(draw, model, true);
  }
  Vector anchor(model.states());
  if (draw.one_in(3)) anchor = solve_exact(model.with_radius(0)).bias;
  if (draw.one_in(4)) anchor = draw_vector(draw, model.states());
  x["anchor level"] =
      least_anchor_level(model, anchor) + (draw.one_in(4) ? draw.fraction() : Rational(0));
  x["epsilon_opt"] = least_tolerance(given);
  x["R0"] = least_radius(given, anchor);
  x["R"] = x["R0"] * draw.pick({1, 2, 1024});
  given.vectors["anchor"] = std::move(anchor);
  return given;
}

void hypotheses(Trial& t) {
  assume_discounted_setting(t);
  const Vector& anchor = t.state_vector("anchor");
  t.assume("a nominal anchor", t.number("anchor level") >= least_anchor_level(t.model(), anchor));
  t.assume("R0 ≥ max(1, H_anc, span U)", t.number("R0") >= least_radius(t.given(), anchor));
  t.assume("R ≥ R0", t.number("R") >= t.number("R0"));
  t.assume("the solver tolerance", t.number("epsilon_opt") >= least_tolerance(t.given()));
}

void conclude(Trial& t, const Rational& factor, const Rational& defect_share) {
  const Case& given = t.given();
  const Rational leak = 1 - t.discount();
  const Model empirical = empirical_model(given);
  const Result optimum = solve_exact(t.model(), {.discount = t.discount()});
  const Vector& u = optimum.value;
  const Vector u_hat = value_of(empirical, given, optimum.policy);
  const Vector w = value_of(t.model(), given, t.policy());
  const Vector w_hat = value_of(empirical, given, t.policy());
  const Rational error =
      sup_norm(difference(w_hat, w)) + sup_norm(difference(u_hat, u)) + t.number("epsilon_opt");

  const auto bound_span = [&](const std::string& name, const Vector& v) {
    t.at_most("span " + name + " − R0 ≤ 2Δ + 2ε_opt", span(v) - t.number("R0"), factor * error);
    t.nontrivial_if(span(v) > t.number("R0"));
  };
  bound_span("W", w);
  bound_span("Ŵ", w_hat);
  bound_span("Û", u_hat);
  bound_span("V̂*", value_of(empirical, given, std::nullopt));

  const auto defect = [&](const Vector& v) {
    return std::max(t.number("anchor level") - leak * least(v), Rational(0));
  };
  t.at_most("β_emp − β* ≤ (1−γ)(Δ + ε_opt)", defect(w_hat) - defect(u),
            defect_share * leak * error);
  const Rational& r = t.number("R");
  const auto budget = [&](const Vector& v) {
    return std::max(Rational(1), span(t.state_vector("anchor"))) + r * defect(v) +
           (t.analysis().radius() + leak) * r * r;
  };
  t.at_most("B_emp(R) − B*(R) ≤ R(1−γ)(Δ + ε_opt)", budget(w_hat) - budget(u), r * leak * error);
}

const bool registered = register_claim(
    {.id = "lemma-12",
     .title = "Spans and defects of the compared values",
     .statement =
         "At a discount 1/2 ≤ γ < 1, let U and W be the robust discounted values of an optimal "
         "policy and of a policy that "
         "is ε_opt-optimal for an empirical kernel; Û, Ŵ and the optimal V̂* are values under "
         "that kernel, and Δ = ‖Ŵ − W‖ + ‖Û − U‖. Take a nominal anchor of level ρ and span "
         "scale H_anc, and R0 ≥ max(1, H_anc, span U). Then W, Ŵ, Û and V̂* have spans of at most "
         "R0 + 2Δ + 2ε_opt. The defects β* = [ρ − (1−γ) min U]₊ and β_emp = [ρ − (1−γ) min Ŵ]₊ "
         "have β_emp ≤ β* + (1−γ)(Δ + ε_opt). For R ≥ R0, the budgets H_anc + Rβ + σR² + (1−γ)R² "
         "have B_emp(R) − B*(R) ≤ R(1−γ)(Δ + ε_opt).",
     .twin = "(1) 0.99 in place of each 2 in the span bounds; (2) 0.99(1−γ) in place of 1−γ in the "
             "bound on β_emp",
     .nontrivial =
         "one of the four spans exceeds R0, so that its bound needs the terms in Δ and ε_opt"},
    {.generator = generate,
     .hypotheses = hypotheses,
     .conclusion = [](Trial& t) { conclude(t, 2, 1); },
     .twin_conclusion = [](Trial& t) { conclude(t, Rational(99, 100), 1); },
     .further_twins = {[](Trial& t) { conclude(t, 2, Rational(99, 100)); }},
     .cases = 500});

}  // namespace
}  // namespace rmdp::properties::compared_spans
