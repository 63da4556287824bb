// Proposition 2. The bound is approached where a small radius drops the chain from its best state
// to one that it is slow to leave.
#include "properties/frame/property.hpp"
#include "properties/generators/models.hpp"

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

Case generate(Draw& draw) { return {.model = draw.one_in(8) ? pit(draw) : draw_paper_model(draw)}; }

void hypotheses(Trial& t) {
  t.assume_paper_setting();
  t.assume_unichain();
}

void conclude(Trial& t, const Rational& factor) {
  Analysis& model = t.analysis();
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
}

const bool registered = register_claim(
    {.id = "proposition-2",
     .theorem = "proposition_2",
     .title = "Nominal and robust gains differ by at most σH0",
     .statement = "Under Assumption 1, some nominal optimal policy π has "
                  "ρ* − σH0 ≤ ρ(π,σ) ≤ ρ*σ ≤ ρ*. The π tried is greedy for the nominal bias.",
     .twin = "0.99 σH0 in place of σH0"},
    {.generator = generate,
     .hypotheses = hypotheses,
     .conclusion = [](Trial& t) { conclude(t, 1); },
     .twin_conclusion = [](Trial& t) { conclude(t, Rational(99, 100)); },
     .instance_cases = model_alone});

}  // namespace
}  // namespace rmdp::properties::perturbation_bound
