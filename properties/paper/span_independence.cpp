// Proposition 1, on the paper's construction with two states. The spans are the solver's.
#include "instances/span_independence.hpp"

#include "properties/frame/property.hpp"

namespace rmdp::properties::span_independence {
namespace {

using instances::SpanTargets;

/// The twin keeps only a share of each radius, which leaves a valid model.
instances::Blueprint rows_of(const SpanTargets& x, const Rational& g, const Rational& kept) {
  instances::Blueprint rows = span_independence_rows(x, g);
  for (auto& state : rows) state[0].radius *= kept;
  return rows;
}

Case generate(Draw& draw) {
  const auto span = [&] {
    const Rational share = 1 - draw.nasty_fraction();
    return share == 0 ? Rational(2) : 1 / share;
  };
  Case given;
  given.numbers["h0"] = span();
  given.numbers["h_sigma"] = span();
  const Rational sigma = draw.proper_fraction(true);
  given.numbers["sigma"] = draw.one_in(8) ? 1 / sigma : sigma;
  given.numbers["share"] = draw.one_in(2) ? draw.proper_fraction(true) : 1;
  return given;
}

SpanTargets targets(const Trial& t) {
  return {t.number("sigma"), t.number("h0"), t.number("h_sigma")};
}

void hypotheses(Trial& t) {
  for (const auto& [text, holds] : span_independence_range(targets(t))) t.assume(text, holds);
  t.assume("0 < share <= 1", t.number("share") > 0 && t.number("share") <= 1);
}

/// The reward g is this case's "share" of the largest one.
void conclude(Trial& t, const Rational& kept) {
  const SpanTargets x = targets(t);
  const Rational g = t.number("share") * span_independence_reward(x);
  Analysis instance(to_model(rows_of(x, g, kept)));
  t.require("rewards lie in [0, 1]", instance.has_unit_rewards());
  t.require("Assumption 1 (unichain)", instance.unichain());
  t.at_most("largest radius ≤ σ", instance.radius(), x.sigma);
  t.equal("nominal span", instance.nominal_span(), x.h0);
  t.equal("robust span", instance.robust_span(), x.h_sigma);
  t.nontrivial_if(x.h0 != x.h_sigma && std::min(x.h0, x.h_sigma) > 1);
}

const bool registered = register_claim(
    {.id = "proposition-1",
     .title = "Any pair of spans occurs",
     .statement = "For any σ > 0, H0 ≥ 1 and Hσ ≥ 1, some unichain model with radii at most σ has "
                  "nominal span exactly H0 and robust span exactly Hσ. The two-state construction "
                  "is one, for every reward 0 < g ≤ min(1, σ/|1/H0 − 1/Hσ|).",
     .twin = "0.99 of the construction's radius will do",
     .nontrivial = "the two spans differ, and both are above their floor of 1"},
    {.generator = generate,
     .hypotheses = hypotheses,
     .conclusion = [](Trial& t) { conclude(t, 1); },
     .twin_conclusion = [](Trial& t) { conclude(t, Rational(99, 100)); }});

}  // namespace
}  // namespace rmdp::properties::span_independence
