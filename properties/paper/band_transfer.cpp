// The last step of Lemma 11's proof, with the constants that Lemmas 1, 3 and 9 give. The steps
// before it never use 7σH0 ≤ ε, so Algorithm 1's nominal reduction serves wherever this bound is
// at most ε.
#include "properties/frame/property.hpp"
#include "properties/generators/models.hpp"
#include "rmdp/ambiguity/sets.hpp"

namespace rmdp::properties::band_transfer {
namespace {

/// State 0 earns 1 for ever, unless nature drops the chain into a pit. The policy takes the slower
/// way out, which nominally costs it no more than H0.
Case pit(Draw& draw) {
  const Rational escape = draw.proper_fraction() / 2;
  const Rational radius = escape * draw.tiny(3);
  const Rational slower = escape / (1 + draw.fraction());
  return {.model = ModelBuilder(2)
                       .add(0, {1, {{0, 1}}, radius})
                       .add(1, {0, {{0, escape}, {1, 1 - escape}}})
                       .add(1, {0, {{0, slower}, {1, 1 - slower}}})
                       .build(),
          .policy = Policy::deterministic({0, 1})};
}

/// The nominal optimal policy, with one state's action drawn again.
Case nearly_optimal(Draw& draw) {
  const Model wide = draw_paper_model(draw);
  const Model model = with_sets_scaled(wide, draw.tiny(2));
  std::vector<Index> actions = solve_exact(model.with_radius(0)).policy.actions();
  const Index state = draw.index(model.states());
  actions[state] = draw.index(model.actions(state));
  return {.model = model, .policy = Policy::deterministic(std::move(actions))};
}

Case generate(Draw& draw) {
  Case given = draw.one_in(4) ? pit(draw) : nearly_optimal(draw);
  given.numbers["epsilon"] = draw.one_in(2) ? draw.tiny(4) : draw.proper_fraction();
  return given;
}

void hypotheses(Trial& t) {
  t.assume_paper_setting();
  t.assume_unichain();
  const Rational& epsilon = t.number("epsilon");
  t.assume("0 < ε ≤ 1", epsilon > 0 && epsilon <= 1);
  Analysis& model = t.analysis();
  if (epsilon <= 0 || epsilon > 1 || model.unichain() != Truth::yes) return;
  const Interval h0 = model.nominal_span();
  t.assume("H0 is known", h0.is_point() ? Truth::yes : Truth::unknown);
  const Rational discount = 1 - epsilon / (20 * h0.upper());
  const Intervals best = model.nominal_values({.discount = discount});
  const Intervals own = model.nominal_values({.discount = discount, .policy = t.policy()});
  for (std::size_t s = 0; s < best.size(); ++s) {
    t.assume("π is within H0 of the best", compare(best[s] - own[s], Relation::at_most, h0));
  }
}

void conclude(Trial& t, const Rational& factor) {
  Analysis& model = t.analysis();
  const Problem own{.policy = t.policy()};
  const Interval robust = min_of(model.robust_values(own));
  const Interval loss = max_of(model.nominal_values()) - robust;
  const Rational tenth = t.number("epsilon") / 10;
  t.at_most("ρ* − ρ(π,σ) ≤ ε/10 + 3σH0", loss,
            tenth + factor * model.radius() * model.nominal_span());
  t.nontrivial_if(exceeds(loss, tenth));
}

const bool registered = register_claim(
    {.id = "band-transfer",
     .title = "The nominal reduction serves from ε = 4σH0 on",
     .statement = "Under Assumption 1, let 0 < ε ≤ 1 and γ = 1 − ε/(20H0). If a policy's nominal "
                  "discounted value is within H0 of the best, then ρ* − ρ(π,σ) ≤ ε/10 + 3σH0. Its "
                  "robust loss is at most that, and so below ε if 4σH0 ≤ ε.",
     .twin = "1.5 σH0 in place of 3σH0",
     .nontrivial = "the left side exceeds ε/10, so that the bound needs its term in σH0"},
    {.generator = generate,
     .hypotheses = hypotheses,
     .conclusion = [](Trial& t) { conclude(t, 3); },
     .twin_conclusion = [](Trial& t) { conclude(t, Rational(3, 2)); },
     .cases = 400});

}  // namespace
}  // namespace rmdp::properties::band_transfer
