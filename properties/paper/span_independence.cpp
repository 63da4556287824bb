// Proposition 1. With two states a ball is an interval of probabilities and a bias is one
// difference d, so the proof can speak of every solution of the Bellman equation, not only of one.
#include "instances/span_independence.hpp"

#include "properties/proof/bellman.hpp"
#include "properties/proof/proved_claim.hpp"

namespace rmdp::properties::span_independence {
namespace {

using instances::SpanTargets;

/// The twin keeps only a share of each radius, which leaves a valid model.
template <class T>
instances::Blueprint<T> rows_of(const SpanTargets<T>& x, const T& g, const Rational& kept) {
  instances::Blueprint<T> rows = span_independence_rows(x, g);
  for (auto& state : rows) state[0].radius = state[0].radius * T(kept);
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

SpanTargets<Rational> targets(const Trial& t) {
  return {t.number("sigma"), t.number("h0"), t.number("h_sigma")};
}

void hypotheses(Trial& t) {
  for (const auto& [text, holds] : span_independence_range(targets(t))) t.assume(text, holds);
  t.assume("0 < share <= 1", t.number("share") > 0 && t.number("share") <= 1);
}

/// The reward g is this case's "share" of the largest one.
void conclude(Trial& t, const Rational& kept) {
  const SpanTargets<Rational> x = targets(t);
  const Rational g = t.number("share") * span_independence_reward(x);
  Analysis instance(to_model(rows_of(x, g, kept)));
  t.require("rewards lie in [0, 1]", instance.has_unit_rewards());
  t.require("Assumption 1 (unichain)", instance.unichain());
  t.at_most("largest radius ≤ σ", instance.radius(), x.sigma);
  t.equal("nominal span", instance.nominal_span(), x.h0);
  t.equal("robust span", instance.robust_span(), x.h_sigma);
  t.nontrivial_if(x.h0 != x.h_sigma && std::min(x.h0, x.h_sigma) > 1);
}

/// r + min p·h − h(s) for h = (d, 0), which the Bellman equation sets equal to the gain.
Term gain_at(const SymbolicModel& model, Index s, const Term& d, bool robust) {
  const SymbolicRow& row = model[s][0];
  const Term radius = robust ? row.radius : 0;
  const Term least = max(probability_of(row, 0) - radius, 0);
  const Term most = min(probability_of(row, 0) + radius, 1);
  return row.reward + min(least * d, most * d) - (s == 0 ? d : 0);
}

Proof prove(const Rational& kept) {
  const SpanTargets<Term> x{Term::variable("sigma"), Term::variable("h0"),
                            Term::variable("h_sigma")};
  const Term g = Term::variable("g");
  const Term d = Term::variable("d");
  const Term most = span_independence_reward(x);
  const SymbolicModel model = rows_of(x, g, kept);
  std::vector<Formula> range = formulas_of(span_independence_range(x));

  Proof proof;
  proof.given("any σ, H0 and Hσ", range);
  proof.show("the largest reward lies in (0, 1]", most > 0 && most <= 1);
  range.insert(range.end(), {g > 0, g <= most});
  proof.given("any reward g up to the largest", range);
  proof.show("rows are distributions, rewards lie in [0, 1], and radii are at most σ",
             is_valid_model(model, x.sigma));
  proof.show("Assumption 1: the second state reaches the first", always_reaches(model, 0));
  for (const bool robust : {false, true}) {
    const auto solves = [&](const Term& difference) {
      return gain_at(model, 0, difference, robust) == gain_at(model, 1, difference, robust);
    };
    const Term& span = robust ? x.h_sigma : x.h0;
    const std::string equation = robust ? "robust" : "nominal";
    proof.show("the " + equation + " equation has a solution of the span asked for", solves(span));
    proof.show("the " + equation + " equation has no other", !solves(d) || d == span);
  }
  return proof;
}

const bool registered = register_claim(
    {.id = "proposition-1",
     .title = "Any pair of spans occurs",
     .statement = "For any σ > 0, H0 ≥ 1 and Hσ ≥ 1, some unichain model with radii at most σ has "
                  "nominal span exactly H0 and robust span exactly Hσ. The two-state construction "
                  "is one, for every reward 0 < g ≤ min(1, σ/|1/H0 − 1/Hσ|).",
     .twin = "0.99 of the construction's radius will do",
     .nontrivial = "the two spans differ, and both are above their floor of 1",
     .evidence = Evidence::proved},
    {.generator = generate,
     .hypotheses = hypotheses,
     .conclusion = [](Trial& t) { conclude(t, 1); },
     .twin_conclusion = [](Trial& t) { conclude(t, Rational(99, 100)); }},
    {.proof = [] { return prove(1); },
     .twin_proofs = {[] { return prove(Rational(99, 100)); }},
     .leaves_out = "that a linear function on an interval is least at one of its ends, and that a "
                   "solution of the Bellman equation has the optimal gain (Lemma 1).",
     .rest_of_case = {.numbers = {{"share", 1}}}});

}  // namespace
}  // namespace rmdp::properties::span_independence
