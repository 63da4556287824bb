// Lemma 9. Its last bound is true with 1 in place of 2, so its sharpness is at most 1/2. That is
// approached at long horizons, where the best state is absorbing.
#include "properties/frame/property.hpp"
#include "properties/generators/models.hpp"
#include "properties/paper/handful.hpp"

namespace rmdp::properties::discounted_average_comparison {
namespace {

Model climb(Draw& draw) {
  const Rational up = draw.proper_fraction(true);
  return ModelBuilder(2)
      .add(0, {0, {{0, 1 - up}, {1, up}}, up * draw.fraction() / 2})
      .add(1, {1, {{1, 1}}})
      .build();
}

Case generate(Draw& draw) {
  const Model model = draw.one_in(10) ? climb(draw) : draw_paper_model(draw);
  return {.model = model,
          .policy = draw_policy(draw, model, true),
          .numbers = {{"discount", draw.discount(true)}}};
}

void hypotheses(Trial& t) {
  t.assume_paper_setting();
  t.assume_unichain();
}

void conclude(Trial& t, const Rational& factor) {
  Analysis& model = t.analysis();
  const Rational& discount = t.discount();
  const Rational leak = 1 - discount;
  t.at("γ = " + exact_text(discount));

  const Intervals gain = model.robust_values({.policy = t.policy()});
  const Intervals value = model.robust_values({.discount = discount, .policy = t.policy()});
  const Interval low = leak * min_of(value);
  const Interval high = leak * max_of(value);
  t.each_extreme(gain, [&](Index s) {
    t.in_order("(1−γ) min V(π,σ) ≤ ρ(π,σ)", low, gain[s]);
    t.in_order("ρ(π,σ) ≤ (1−γ) max V(π,σ)", gain[s], high);
  });
  Intervals apart = gain;
  for (std::size_t s = 0; s < apart.size(); ++s) apart[s] = apart[s] - leak * value[s];
  t.each_extreme(apart, [&](Index s) {
    t.in_order("|ρ(π,σ) − (1−γ) V(π,σ)| ≤ (1−γ) span V(π,σ)", abs(apart[s]), high - low);
  });

  const Interval excess =
      max_of(model.robust_values()) - leak * min_of(model.robust_values({.discount = discount}));
  t.at_most("ρ*σ − (1−γ) min V*σ ≤ 2(1−γ)Hσ", excess, factor * leak * model.robust_span());
  t.nontrivial_if(exceeds(excess, leak * model.robust_span() / 2));
}

const bool registered = register_claim(
    {.id = "lemma-9",
     .title = "Discounted values enclose the gain",
     .statement =
         "Under Assumption 1, for every stationary policy π and discount 0 < γ < 1, the robust "
         "gain ρ(π,σ) lies between the least and the greatest entry of (1−γ) V(π,σ), and so within "
         "(1−γ) span V(π,σ) of each entry. Also ρ*σ ≤ (1−γ) min V*σ + 2(1−γ)Hσ.",
     .twin = "0.99 in place of the 2 in the last bound",
     .nontrivial = "the last bound would fail with 1/2 in place of the 2",
     .tried = kSomeDiscountsAndPolicies},
    {.generator = generate,
     .hypotheses = hypotheses,
     .conclusion = [](Trial& t) { conclude(t, 2); },
     .twin_conclusion = [](Trial& t) { conclude(t, Rational(99, 100)); },
     .instance_cases = some_discounts_and_policies});

}  // namespace
}  // namespace rmdp::properties::discounted_average_comparison
