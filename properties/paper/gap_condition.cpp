// Lemmas 5 and 7. On exact instances, the gains and return times are the solver's.
#include <fmt/format.h>

#include "properties/frame/property.hpp"
#include "properties/lower_bound/exact_pairs.hpp"

namespace rmdp::properties::lower_bound::gap_condition {
namespace {

/// At a small radius the gaps are least where ε is σm/100, which the range allows only if σm ≤ 1.
Case generate(Draw& draw, LowerBoundCase which) {
  Case given = draw_targets(draw, which);
  if (which == LowerBoundCase::small_radius && draw.one_in(2)) {
    auto& x = given.numbers;
    x["sigma"] /= 4;
    x["epsilon"] = x["sigma"] * std::min(x["h0"], x["h_sigma"]) / 100;
  }
  return given;
}

/// A gap below `near` times ε makes the case non-trivial.
void conclude(Trial& t, LowerBoundCase which, const Rational& factor, const Rational& near) {
  const Targets x = targets_of(t);
  for (const int phi : kPhis) {
    const auto measured = measure_actions(lower_bound_parameters(which, x), shape_of(t, phi));
    for (Index a = 0; a < measured.size(); ++a) {
      if (a == best_action(phi)) continue;
      const char* other = a == 0 ? "action 1" : a < 3 ? "action 5 − φ" : "an action past 3";
      t.at(fmt::format("φ = {}", phi));
      const Interval gap = weighted_gap(measured[best_action(phi)].values, measured[a].values);
      t.below(fmt::format("ε < the weighted gap to {}", other), factor * x.epsilon, gap);
      t.nontrivial_if(exceeds(Interval(near) * x.epsilon, gap));
    }
  }
}

bool register_case(const char* id, LowerBoundCase which, const Rational& twin_factor) {
  const Rational near = twin_factor * Rational(11, 10);
  return register_claim(
      {.id = id,
       .title = fmt::format("Gap condition of the {} pair", case_name(which)),
       .statement = fmt::format(
           "Let {}. In the {} construction, for both φ and every action a ≠ φ, "
           "(ρφ − ρa) Ta/(Tφ + Ta) > ε, where ρ and T are Lemma 4's robust gains and return times.",
           range_text(which), case_name(which)),
       .twin = fmt::format("{}ε in place of ε", exact_text(twin_factor)),
       .nontrivial = fmt::format("some gap is below {}ε, and so within a tenth of the twin's bound",
                                 exact_text(near))},
      {.generator = [=](Draw& draw) { return generate(draw, which); },
       .hypotheses = [=](Trial& t) { assume_range(t, which); },
       .conclusion = [=](Trial& t) { conclude(t, which, 1, near); },
       .twin_conclusion = [=](Trial& t) { conclude(t, which, twin_factor, near); },
       .cases = 128});
}

const bool registered = register_case("lemma-5", LowerBoundCase::small_radius, Rational(8, 5)) &&
                        register_case("lemma-7", LowerBoundCase::large_radius, Rational(11, 5));

}  // namespace
}  // namespace rmdp::properties::lower_bound::gap_condition
