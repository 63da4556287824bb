// Lemma 4. The closed forms of the general template are held against the exact solver.
#include <algorithm>
#include <array>

#include "properties/frame/property.hpp"
#include "properties/lower_bound/exact_pairs.hpp"

namespace rmdp::properties::lower_bound::template_closed_forms {
namespace {

Case generate(Draw& draw) {
  const bool nasty = draw.one_in(2);
  const bool off_the_edges = draw.one_in(2);
  const auto unit = [&] {
    if (off_the_edges) return draw.proper_fraction(nasty);
    return nasty ? draw.nasty_fraction() : draw.fraction();
  };
  Case given = draw_shape(draw);
  auto& x = given.numbers;
  for (const std::string i : {"0", "1"}) {
    const Rational radius = unit();
    const Rational entry = (1 - radius) * unit();
    x["sigma" + i] = radius;
    x["p" + i] = entry;
    x["r" + i] = 1 - unit();
    const Rational exit = unit();
    x["q" + i] = exit == 0 ? 1 : exit;
  }
  const Rational room = 1 - x["sigma1"] - x["p1"];
  x["delta"] = room * unit();
  return given;
}

LowerBoundTemplate parameters(const Trial& t) {
  return {t.number("p0"),     t.number("q0"),    t.number("sigma0"), t.number("p1"), t.number("q1"),
          t.number("sigma1"), t.number("delta"), t.number("r0"),     t.number("r1")};
}

void hypotheses(Trial& t) {
  for (const auto& [text, holds] : lower_bound_template_range(parameters(t))) t.assume(text, holds);
}

void conclude(Trial& t, int steps_of_delay) {
  t.nontrivial_if(
      std::ranges::all_of(std::array{"p0", "sigma0", "r0", "p1", "sigma1", "r1", "delta"},
                          [&](const char* name) { return t.number(name) > 0; }));
  for (const int phi : kPhis) {
    const std::vector<MeasuredAction> measured = measure_actions(parameters(t), shape_of(t, phi));
    for (Index a = 0; a < measured.size(); ++a) {
      const auto& [found, delayed_gain] = measured[a];
      const ActionValues<Rational> stated = closed_forms(parameters(t), phi, a, steps_of_delay);
      t.at("φ = " + std::to_string(phi) + ", the paper's action " + std::to_string(a + 1));
      t.equal("nominal gain", found.nominal_gain, stated.nominal_gain);
      t.equal("robust gain", found.robust_gain, stated.robust_gain);
      t.equal("the delay kernel attains it", delayed_gain, found.robust_gain);
      t.equal("return time", found.return_time, stated.return_time);
    }
  }
}

const bool registered = register_claim(
    {.id = "lemma-4",
     .title = "Closed forms for the lower-bound template",
     .statement =
         "In the template, always playing one of the first three actions, whose parameters are p, "
         "q, σ and r (with δ added to p for action φ), has nominal gain r(σ + p)/(σ + p + q) and "
         "robust gain rp/(p + q(1 + σ)). The kernel that sends the radius to the delay state "
         "attains the latter, and returns to the decision state in 1 + σ + p/q steps on average. "
         "Any other action has gains 0 and return time 1.",
     .twin = "the robust gain is rp/(p + q), as if the delay state cost no step",
     .nontrivial = "δ and each p, σ and r are positive, so that every term of the formulas counts"},
    {.generator = generate,
     .hypotheses = hypotheses,
     .conclusion = [](Trial& t) { conclude(t, 1); },
     .twin_conclusion = [](Trial& t) { conclude(t, 0); },
     .cases = 128});

}  // namespace
}  // namespace rmdp::properties::lower_bound::template_closed_forms
