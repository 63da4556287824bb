// Proposition 2. The bound is approached where a small radius drops the chain from its best state
// to one that it is slow to leave.
#include "properties/frame/property.hpp"
#include "properties/generators/models.hpp"
#include "rmdp/certify/bias_solutions.hpp"

namespace rmdp::properties::perturbation_bound {
namespace {

Model pit(Draw& draw) {
  const Rational escape = draw.proper_fraction(true);
  const Rational radius = escape * draw.tiny(4);
  return ModelBuilder(2)
      .add(0, {1, {{0, 1}}, radius})
      .add(1, {draw.fraction() / 2, {{0, escape}, {1, 1 - escape}}, radius * draw.fraction()})
      .build();
}

/// Each row with a radius gets a rival that pays a little less and risks less. No nominal optimal
/// policy plays it, and a robust one may. Its ball lies within the row's, so Assumption 1 survives.
Model with_safer_rivals(Draw draw, const Model& model) {
  ModelBuilder builder(model.states());
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) {
      Draw own = draw.part(s).part(a);
      Row row = model.row(s, a);
      builder.add(s, row);
      if (row.radius == 0 || row.reward == 0) continue;
      row.reward *= 1 - row.radius * own.tiny(3);
      row.radius *= own.fraction() / 2;
      builder.add(s, std::move(row));
    }
  }
  return builder.build();
}

Case generate(Draw& draw) {
  const Model model = draw.one_in(8)
                          ? pit(draw)
                          : draw_model(draw, {.least_states = draw.pick<Index>({1, 3, 3, 4}),
                                              .nasty = draw.one_in(2),
                                              .unichain = true});
  return {.model = draw.index(4) == 0 ? model : with_safer_rivals(draw.next(), model)};
}

void hypotheses(Trial& t) {
  t.assume_paper_setting();
  t.assume_unichain();
}

/// The least robust gain of the policies that may be greedy for an enclosed nominal bias.
Intervals least_greedy_gain(const Model& model, const Result& nominal) {
  const std::vector<bool> possible = possibly_greedy_rows(model.with_radius(0), nominal);
  ModelBuilder builder(model.states());
  for (Index s = 0, row = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) {
      if (possible[row++]) builder.add(s, model.row(s, a));
    }
  }
  const Result least = solve(builder.build().with_support(model.support()),
                             {.minimize = true, .nature_helps = true});
  return enclose(least.value, least.error_bound);
}

/// An inexact solve cannot show that its own policy is optimal. But a solution exists, a policy
/// that is greedy for it is optimal, and the bounds leave few that may be.
void conclude_from_bounds(Trial& t, const Rational& factor) {
  Analysis& model = t.analysis();
  t.by_witness([&] { t.require("π is nominal optimal", model.checker_confirms(model.nominal())); });
  if (model.radius() == 0) return;  // The four gains are then the same by definition.
  const Interval nominal = max_of(model.nominal_values());
  const Intervals robust = model.robust_values();
  const Interval greedy = min_of(least_greedy_gain(t.model(), model.nominal()));
  const Interval allowance = factor * model.radius() * model.nominal_span();
  t.by_definition("ρ(π,σ) ≤ ρ*σ", greedy, min_of(robust));
  t.by_definition("ρ*σ ≤ ρ*", max_of(robust), nominal);
  t.at_most("ρ* − ρ*σ ≤ σH0", nominal - min_of(robust), allowance);
  t.by_witness([&] { t.at_most("ρ* − ρ(π,σ) ≤ σH0", nominal - greedy, allowance); });
}

void conclude(Trial& t, const Rational& factor) {
  Analysis& model = t.analysis();
  if (model.nominal().bias_bounds) return conclude_from_bounds(t, factor);
  const Problem greedy{.policy = model.nominal().policy};
  const Intervals nominal = model.nominal_values();
  const Intervals robust = model.robust_values();
  const Intervals greedy_nominal = model.nominal_values(greedy);
  const Intervals greedy_robust = model.robust_values(greedy);
  t.each_state([&](Index s) {
    t.equal("π is nominal optimal", greedy_nominal[s], nominal[s]);
    t.in_order("ρ(π,σ) ≤ ρ*σ", greedy_robust[s], robust[s]);
    t.in_order("ρ*σ ≤ ρ*", robust[s], nominal[s]);
  });
  const Interval allowance = factor * model.radius() * model.nominal_span();
  t.each_state([&](Index s) {
    t.at_most("ρ* − ρ*σ ≤ σH0", nominal[s] - robust[s], allowance);
    t.by_witness([&] { t.at_most("ρ* − ρ(π,σ) ≤ σH0", nominal[s] - greedy_robust[s], allowance); });
  });
  t.nontrivial_if(exceeds(robust[0], greedy_robust[0]) &&
                  exceeds(nominal[0] - greedy_robust[0], allowance / 4));
}

const bool registered = register_claim(
    {.id = "proposition-2",
     .title = "Nominal and robust gains differ by at most σH0",
     .statement = "Under Assumption 1, some nominal optimal policy π has "
                  "ρ* − σH0 ≤ ρ(π,σ) ≤ ρ*σ ≤ ρ*. The π tried is greedy for the nominal bias.",
     .twin = "0.99 σH0 in place of σH0",
     .nontrivial = "π is not robustly optimal, and nature takes more than σH0/4 from its gain"},
    {.generator = generate,
     .hypotheses = hypotheses,
     .conclusion = [](Trial& t) { conclude(t, 1); },
     .twin_conclusion = [](Trial& t) { conclude(t, Rational(99, 100)); },
     .instance_cases = model_alone});

}  // namespace
}  // namespace rmdp::properties::perturbation_bound
