// Lemma 18, with C = 2 + 2√2. Nothing in it is random. The kernel P is the worst for the vector
// "direction", around the case's empirical kernel, which may be the true one. The right side grows
// with R and with both envelopes, so they are the least allowed.
//
// The constant follows the paper's proof. Let ν be a row of G_P, and M what stands under the root
// on the right side. Every vector f has
//
//     ν Var_P(f) ≤ [(1−γ) span(f)² + 2 span(f) ν(f − Pf)₊]/γ.
//
// - f = −h̄ has a span of at most H_anc, and ν(f − Pf)₊ ≤ 1 + β + σH_anc + ‖G_P|ξ_h|‖. So
//   ν Var_P(f) ≤ 2M/γ.
// - f = V − h̄ has a span of at most 2R, and ν(f − Pf)₊ ≤ β + σH_anc + ‖G_P|ξ_V|‖ + ‖G_P|ξ_h|‖. So
//   ν Var_P(f) ≤ 4M/γ.
//
// The paper doubles the sum of the two variances, which gives C = √(12/γ). Adding the two roots, by
// the triangle inequality, gives (2 + √2)/√γ, and that is 2 + 2√2 at γ = 1/2. C_res = 1 suffices
// for the paper's uses: a move of σ in total variation changes the mean of h̄ by at most σH_anc.
#include "properties/frame/dual_operator.hpp"
#include "properties/frame/elementary.hpp"
#include "properties/frame/property.hpp"
#include "properties/generators/empirical.hpp"
#include "properties/generators/models.hpp"
#include "properties/paper/worst_chain.hpp"
#include "rmdp/numbers/scalar.hpp"

namespace rmdp::properties::resolvent_variance {
namespace {

using Vector = std::vector<Rational>;

/// A poor and a rich state that are slow to leave, at a horizon that is longer still. A step's
/// variance is then of the order of the span. The sample may make both look far slower.
Case slow_pair(Draw& draw) {
  const Rational climb = draw.tiny(4);
  const Rational fall = climb * draw.proper_fraction();
  const Rational pace = draw.one_in(4) ? draw.tiny(4) : Rational(1);
  const Rational leak = pace * climb * draw.tiny(4);
  const Rational radius = draw.one_in(4) ? climb * draw.fraction() : Rational(0);
  Case given{.model = ModelBuilder(2)
                          .add(0, {0, {{0, 1 - climb}, {1, climb}}, radius})
                          .add(1, {1, {{0, fall}, {1, 1 - fall}}})
                          .build(),
             .numbers = {{"discount", 1 - leak}}};
  if (pace < 1) {
    given.vectors = {{empirical_row(0, 0), {1 - pace * climb, pace * climb}},
                     {empirical_row(1, 0), {pace * fall, 1 - pace * fall}}};
  }
  return given;
}

Case generate(Draw& draw) {
  Case given = draw.one_in(3) ? slow_pair(draw) : draw_sampled_model(draw);
  const Model model = given.model.value();
  given.policy = draw_policy(draw, model);
  given.vectors["direction"] = draw_vector(draw, model.states());

  Vector anchor(model.states());
  if (draw.one_in(2)) anchor = solve_exact(model.with_radius(0)).bias;
  if (draw.one_in(8)) anchor = draw_vector(draw, model.states());
  given.numbers["anchor level"] = least_anchor_level(model, anchor);
  given.vectors["anchor"] = std::move(anchor);

  const Rational scale = draw.pick({1, 100, 10'000});
  const Rational lowest = (1 - draw.fraction()) / (1 - given.numbers.at("discount"));
  Vector v = draw_vector(draw, model.states());
  const Rational origin = least(v);
  for (Rational& entry : v) entry = lowest + scale * (entry - origin);
  given.vectors["v"] = std::move(v);
  return given;
}

void hypotheses(Trial& t) {
  assume_discounted_setting(t);
  t.assume("a nominal anchor",
           t.number("anchor level") >= least_anchor_level(t.model(), t.state_vector("anchor")));
  t.assume("(1−γ) min V ≤ 1", (1 - t.discount()) * least(t.state_vector("v")) <= 1);
}

std::vector<Row> kernel_of(const Trial& t) {
  return worst_chain(empirical_model(t.given()), t.policy(), t.state_vector("direction"));
}

/// (I − γP)⁻¹ f.
Vector resolvent(const Trial& t, std::vector<Row> kernel, const Vector& f) {
  for (std::size_t s = 0; s < kernel.size(); ++s) kernel[s].reward = f[s];
  return solve_exact(one_action_model(std::move(kernel)), {.discount = t.discount()}).value;
}

/// ‖G_P √Var_P(V)‖. G_P has no negative entry, so it maps the ends of the roots to the ends.
Interval mean_deviation(const Trial& t, const std::vector<Row>& kernel, const Vector& v) {
  Vector lower;
  Vector upper;
  for (const Row& row : kernel) {
    const Rational mean = expectation(row, v);
    Rational variance = 0;
    for (const Transition& move : row.transitions) {
      variance += move.probability * (v[move.next] - mean) * (v[move.next] - mean);
    }
    const Interval root = sqrt(Interval(variance));
    lower.push_back(root.lower());
    upper.push_back(root.upper());
  }
  return (1 - t.discount()) * Interval::between(greatest(resolvent(t, kernel, lower)),
                                                greatest(resolvent(t, kernel, upper)));
}

/// A term under the root, for a twin to drop.
enum class Term { none, anchor, defect, residual, anchor_residual };

void bound(Trial& t, const std::string& part, const std::vector<Row>& kernel, const Vector& v,
           const Interval& constant, Term dropped) {
  const Rational leak = 1 - t.discount();
  const Rational sigma = t.analysis().radius();
  const Vector& anchor = t.state_vector("anchor");
  const Rational anchor_span = std::max(Rational(1), span(anchor));
  const Rational r = std::max(anchor_span, span(v));
  const Rational defect = std::max(Rational(0), t.number("anchor level") - leak * least(v));

  const std::vector<Row> nominal = worst_chain(t.model().with_radius(0), t.policy(), anchor);
  Vector residual(v.size());
  Vector anchor_residual(v.size());
  for (std::size_t s = 0; s < v.size(); ++s) {
    residual[s] = abs(v[s] - kernel[s].reward - t.discount() * expectation(kernel[s], v));
    const Rational moved = abs(expectation(kernel[s], anchor) - expectation(nominal[s], anchor));
    anchor_residual[s] = std::max(Rational(0), moved - sigma * anchor_span);
  }
  const auto kept = [&](Term term, const Rational& value) {
    return term == dropped ? Rational(0) : value;
  };
  const auto mean = [&](const Vector& f) { return leak * greatest(resolvent(t, kernel, f)); };
  const Rational budget = kept(Term::anchor, anchor_span) + kept(Term::defect, r * defect) +
                          (sigma + leak) * r * r + kept(Term::residual, r * mean(residual)) +
                          kept(Term::anchor_residual, r * mean(anchor_residual));

  const Interval left = mean_deviation(t, kernel, v);
  const Interval right = constant * sqrt(Interval(budget));
  t.at_most(part, left, right);
  t.nontrivial_if(10 * left.lower() >= right.upper());
}

Interval proved_constant() { return 2 + 2 * sqrt(Interval(2)); }

void on_the_value(Trial& t, const Interval& constant, Term dropped = Term::none) {
  const std::vector<Row> kernel = kernel_of(t);
  const Vector value = solve_exact(one_action_model(kernel), {.discount = t.discount()}).value;
  bound(t, "V is the policy's value under P", kernel, value, constant, dropped);
}

void on_any_vector(Trial& t, Term dropped = Term::none) {
  bound(t, "V is any vector", kernel_of(t), t.state_vector("v"), proved_constant(), dropped);
}

void conclude(Trial& t) {
  on_the_value(t, proved_constant());
  on_any_vector(t);
}

const bool registered = register_claim(
    {.id = "lemma-18",
     .title = "The anchored resolvent-variance bound",
     .statement =
         "At a discount 1/2 ≤ γ < 1, let V = r^π + γPV + b, with P in the true or the empirical "
         "uncertainty set, (1−γ) min V ≤ 1 and R ≥ max(H_anc, span V). If |b| ≤ |ξ_V| and "
         "|(P − P^{0,π})h̄| ≤ σH_anc + |ξ_h|, then ‖(I − γP)⁻¹ √Var_P(V)‖ ≤ "
         "C √(B(R, β) + R‖G_P|ξ_V|‖ + R‖G_P|ξ_h|‖)/(1−γ). The paper leaves C open; its proof "
         "yields 2 + 2√2.",
     .twin = "where V is the policy's value, (1) C = 1.1; (2) no H_anc; (3) no Rβ; (4) no term in "
             "ξ_h; and for any V, (5) no term in ξ_V",
     .nontrivial = "a left side reaches a tenth of its right side"},
    {.generator = generate,
     .hypotheses = hypotheses,
     .conclusion = conclude,
     .twin_conclusion = [](Trial& t) { on_the_value(t, Rational(11, 10)); },
     .further_twins = {[](Trial& t) { on_the_value(t, proved_constant(), Term::anchor); },
                       [](Trial& t) { on_the_value(t, proved_constant(), Term::defect); },
                       [](Trial& t) { on_the_value(t, proved_constant(), Term::anchor_residual); },
                       [](Trial& t) { on_any_vector(t, Term::residual); }},
     .cases = 600});

}  // namespace
}  // namespace rmdp::properties::resolvent_variance
