// Lemma 28. The value comes from brute force and the operator from the dual. There is equality in a
// state whose best action leads only to states of the greatest value.
#include "properties/frame/dual_operator.hpp"
#include "properties/frame/property.hpp"
#include "properties/frame/referee.hpp"
#include "properties/generators/models.hpp"
#include "properties/paper/handful.hpp"
#include "rmdp/numbers/scalar.hpp"

namespace rmdp::properties::discounted_anchor {
namespace {

Case generate(Draw& draw) {
  const bool nasty = draw.one_in(2);
  return {.model = draw_model(draw, {.nasty = nasty, .radii = Radii::zero}),
          .numbers = {{"discount", draw.discount(nasty)}}};
}

/// T0 h − h. A constant added to h leaves it as it is, and no entry of T0 h moves further than h
/// does.
Intervals nominal_rise(const Model& model, const Intervals& h) {
  std::vector<Rational> lower;
  Rational width = 0;
  for (const Interval& x : h) {
    lower.push_back(x.lower());
    width = std::max<Rational>(width, x.upper() - x.lower());
  }
  return enclose(difference(dual_operator(model.with_radius(0), lower), lower), width);
}

void conclude(Trial& t, const Rational& share_of_span) {
  const Rational& discount = t.discount();
  const Intervals value = nominal_by_definition(t.analysis(), {.discount = discount});
  const Interval level = (1 - discount) * (max_of(value) - (1 - share_of_span) * span_of(value));
  const Intervals rise = nominal_rise(t.model(), value);
  t.at("λ = " + exact_text(discount));
  t.each_extreme(rise, [&](Index s) { t.at_most("T0 h − h ≤ (1−λ) max V*", rise[s], level); });
  t.nontrivial_if(exceeds(max_of(rise), (1 - discount) * (min_of(value) + max_of(value)) / 2));
}

const bool registered = register_claim(
    {.id = "lemma-28",
     .title = "Discounted values give anchors",
     .statement = "At any discount 0 < λ < 1, let V* be the nominal optimal value, h = V* − min V* "
                  "and ρ = (1−λ) max V*. Then ρ + h ≥ T0 h in every state: the pair is a nominal "
                  "anchor.",
     .twin = "ρ is taken 0.99 of the way from (1−λ) min V* to (1−λ) max V*",
     .nontrivial = "the bound would fail with the midpoint of min V* and max V* in place of max V*",
     .tried = kSomeDiscounts},
    {.generator = generate,
     .hypotheses = [](Trial& t) { t.assume("rewards in [0, 1]", t.analysis().has_unit_rewards()); },
     .conclusion = [](Trial& t) { conclude(t, 1); },
     .twin_conclusion = [](Trial& t) { conclude(t, Rational(99, 100)); },
     .cases = 500,
     .instance_cases = some_discounts});

}  // namespace
}  // namespace rmdp::properties::discounted_anchor
