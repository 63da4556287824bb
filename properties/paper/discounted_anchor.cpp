// Lemma 28. The value comes from brute force and the operator from the dual. There is equality in a
// state whose best action leads only to states of the greatest value.
#include "properties/frame/dual_operator.hpp"
#include "properties/frame/property.hpp"
#include "properties/frame/referee.hpp"
#include "properties/generators/models.hpp"
#include "properties/paper/handful.hpp"

namespace rmdp::properties::discounted_anchor {
namespace {

Case generate(Draw& draw) {
  const bool nasty = draw.one_in(2);
  return {.model = draw_model(draw, {.nasty = nasty, .radii = Radii::zero}),
          .numbers = {{"discount", draw.discount(nasty)}}};
}

/// The operator is monotone, so it takes the ends of an enclosure to the ends of one.
Intervals nominal_image(const Model& model, const Intervals& h) {
  std::vector<Rational> lower;
  std::vector<Rational> upper;
  for (const Interval& x : h) {
    lower.push_back(x.lower());
    upper.push_back(x.upper());
  }
  lower = dual_operator(model.with_radius(0), lower);
  upper = dual_operator(model.with_radius(0), upper);
  Intervals image;
  image.reserve(h.size());
  for (std::size_t s = 0; s < h.size(); ++s) image.push_back(Interval::between(lower[s], upper[s]));
  return image;
}

void conclude(Trial& t, const Rational& share_of_span) {
  const Rational& discount = t.discount();
  Intervals h = nominal_by_definition(t.analysis(), {.discount = discount});
  const Interval level = (1 - discount) * (max_of(h) - (1 - share_of_span) * span_of(h));
  const Interval lowest = min_of(h);
  for (Interval& x : h) x = x - lowest;
  const Intervals image = nominal_image(t.model(), h);
  t.at("λ = " + exact_text(discount));
  t.each_state([&](Index s) { t.at_most("T0 h − h ≤ (1−λ) max V*", image[s] - h[s], level); });
}

const bool registered = register_claim(
    {.id = "lemma-28",
     .theorem = "lemma_28",
     .title = "Discounted values give anchors",
     .statement = "At any discount 0 < λ < 1, let V* be the nominal optimal value, h = V* − min V* "
                  "and ρ = (1−λ) max V*. Then ρ + h ≥ T0 h in every state: the pair is a nominal "
                  "anchor.",
     .twin = "ρ is taken 0.99 of the way from (1−λ) min V* to (1−λ) max V*",
     .tried = kSomeDiscounts},
    {.generator = generate,
     .hypotheses = [](Trial& t) { t.assume("rewards in [0, 1]", t.analysis().has_unit_rewards()); },
     .conclusion = [](Trial& t) { conclude(t, 1); },
     .twin_conclusion = [](Trial& t) { conclude(t, Rational(99, 100)); },
     .cases = 500,
     .instance_cases = some_discounts});

}  // namespace
}  // namespace rmdp::properties::discounted_anchor
