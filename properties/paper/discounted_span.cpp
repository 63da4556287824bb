// Lemma 3. The factor 2 is approached on a cycle that gains H, rests, loses H and rests again, with
// a horizon that outlasts the gain and the loss but not a rest.
#include "properties/frame/property.hpp"
#include "properties/generators/models.hpp"
#include "properties/paper/handful.hpp"

namespace rmdp::properties::discounted_span {
namespace {

Case slow_cycle(Draw& draw) {
  const Rational pace = draw.proper_fraction() / 2;
  const Rational leak = pace * draw.tiny(4);
  const Rational rest = leak * draw.tiny(4);
  const Rational radius = rest * draw.fraction() / 10;
  const std::vector<Rational> rewards = {1, Rational(1, 2), 0, Rational(1, 2)};
  ModelBuilder builder(4);
  for (Index s = 0; s < 4; ++s) {
    const Rational& onward = s % 2 == 0 ? pace : rest;
    builder.add(s, {rewards[s], {{s, 1 - onward}, {(s + 1) % 4, onward}}, radius});
  }
  return {.model = builder.build(), .numbers = {{"discount", 1 - leak}}};
}

Case generate(Draw& draw) {
  if (draw.one_in(5)) return slow_cycle(draw);
  return {.model = draw_paper_model(draw), .numbers = {{"discount", draw.discount(true)}}};
}

void hypotheses(Trial& t) {
  t.assume_paper_setting();
  t.assume_unichain();
}

void conclude(Trial& t, const Rational& factor) {
  const Intervals value = t.analysis().robust_values({.discount = t.discount()});
  t.at("γ = " + exact_text(t.discount()));
  t.at_most("span V*σ ≤ 2Hσ", span_of(value), factor * t.analysis().robust_span());
  t.nontrivial_if(exceeds(span_of(value), t.analysis().robust_span()));
}

const bool registered = register_claim(
    {.id = "lemma-3",
     .title = "The discounted span is at most 2Hσ",
     .statement = "Under Assumption 1, at every discount 0 < γ < 1 the robust optimal value V*σ "
                  "has a span of at most 2Hσ.",
     .twin = "1.9 Hσ in place of 2Hσ",
     .nontrivial = "the span of V*σ exceeds Hσ, so that the bound needs a factor above 1",
     .tried = kSomeDiscounts},
    {.generator = generate,
     .hypotheses = hypotheses,
     .conclusion = [](Trial& t) { conclude(t, 2); },
     .twin_conclusion = [](Trial& t) { conclude(t, Rational(19, 10)); },
     .cases = 300,
     .instance_cases = some_discounts});

}  // namespace
}  // namespace rmdp::properties::discounted_span
