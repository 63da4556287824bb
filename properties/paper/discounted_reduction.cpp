// Lemma 10 and Corollary 1. As in Lemma 9, Hσ can stand in place of 2Hσ. So the lemma's second part
// reaches 1/2 and the corollary 2/3, both where a policy stays put at a reward that looks as good
// as a slow climb.
#include "properties/frame/property.hpp"
#include "properties/generators/models.hpp"
#include "properties/paper/handful.hpp"
#include "rmdp/error.hpp"

namespace rmdp::properties::discounted_reduction {
namespace {

/// State 0 climbs to the rich state 1 at the rate `up`, and falls back at the rate `back`, so that
/// Hσ = 1/(up + back). The policy stays, and so falls short of V*σ by at most `gap`.
Case stay_put(const Rational& up, const Rational& back, const Rational& leak, const Rational& gap) {
  const Rational climbing = (1 - leak) * up / (leak + (1 - leak) * (up + back));
  return {.model = ModelBuilder(2)
                       .add(0, {std::max(climbing - leak * gap, Rational(0)), {{0, 1}}})
                       .add(0, {0, {{0, 1 - up}, {1, up}}})
                       .add(1, {1, {{0, back}, {1, 1 - back}}})
                       .build(),
          .policy = Policy::deterministic({0, 0})};
}

/// The least ε_γ with V*σ − V(π,σ) ≤ ε_γ.
Interval discounted_gap(Analysis& model, const Rational& discount, const Policy& policy) {
  Intervals gap = model.robust_values({.discount = discount});
  const Intervals own = model.robust_values({.discount = discount, .policy = policy});
  for (std::size_t s = 0; s < gap.size(); ++s) gap[s] = gap[s] - own[s];
  return max_of(gap);
}

Interval gain_loss(Trial& t) {
  Intervals loss = t.analysis().robust_values();
  const Intervals own = t.analysis().robust_values({.policy = t.policy()});
  for (std::size_t s = 0; s < loss.size(); ++s) loss[s] = loss[s] - own[s];
  return max_of(loss);
}

void assume_setting(Trial& t) {
  t.assume_paper_setting();
  t.assume_unichain();
}

Case generate_for_lemma(Draw& draw) {
  if (draw.one_in(10)) {
    const Rational up = draw.proper_fraction() / 2;
    const Rational back = up * draw.tiny(4);
    const Rational leak = up * draw.tiny(4);
    Case given = stay_put(up, back, leak, draw.fraction());
    given.numbers["discount"] = 1 - leak;
    return given;
  }
  const Model model = draw_paper_model(draw);
  const Rational discount = draw.discount(true);
  return {.model = model,
          .policy = draw.one_in(3) ? solve_exact(model, {.discount = discount}).policy
                                   : draw_policy(draw, model, true),
          .numbers = {{"discount", discount}}};
}

void conclude_lemma(Trial& t, const Rational& factor) {
  const Rational& discount = t.discount();
  t.at("γ = " + exact_text(discount));
  const Interval span_term = factor * (1 - discount) * t.analysis().robust_span();
  const Interval gap_term = (1 - discount) * discounted_gap(t.analysis(), discount, t.policy());
  const Interval loss = gain_loss(t);
  t.at_most("ρ*σ − ρ(π,σ) ≤ (1−γ)(2Hσ + ε_γ)", loss, span_term + gap_term);
  t.at_most("ρ*σ − ρ(π,σ) − (1−γ)ε_γ ≤ 2(1−γ)Hσ", loss - gap_term, span_term);
  t.nontrivial_if(exceeds(loss, gap_term));
}

const bool lemma_registered = register_claim(
    {.id = "lemma-10",
     .title = "A discounted error bounds the loss of gain",
     .statement = "Under Assumption 1, if a stationary policy π has V*σ − V(π,σ) ≤ ε_γ in every "
                  "state at a discount γ, then ρ*σ − ρ(π,σ) ≤ (1−γ)(2Hσ + ε_γ). The ε_γ tried is "
                  "the least such.",
     .twin = "0.99 Hσ in place of 2Hσ",
     .nontrivial = "the loss exceeds (1−γ)ε_γ, so that the bound needs its term in Hσ",
     .tried = kSomeDiscountsAndPolicies},
    {.generator = generate_for_lemma,
     .hypotheses = assume_setting,
     .conclusion = [](Trial& t) { conclude_lemma(t, 2); },
     .twin_conclusion = [](Trial& t) { conclude_lemma(t, Rational(99, 100)); },
     .cases = 500,
     .instance_cases = some_discounts_and_policies});

/// If Hσ is only bounded, the greatest that it can be.
Rational chosen_discount(Analysis& model, const Rational& epsilon) {
  return 1 - epsilon / (3 * model.robust_span().upper());
}

/// With rewards in [0, 1], a value rises with the horizon 1/(1−γ), and no faster. So the gap at the
/// statement's discount is near that at the chosen one.
Truth is_near_optimal(Analysis& model, const Rational& epsilon, const Policy& policy) {
  const Interval span = model.robust_span();
  if (!span.is_point() && !model.has_unit_rewards()) {
    throw LimitError("Hσ is only bounded, so the discount is unknown");
  }
  const Interval horizons = Interval::around(0, 3 * (span.upper() - span.lower()) / epsilon);
  return compare(discounted_gap(model, chosen_discount(model, epsilon), policy) + horizons,
                 Relation::at_most, span);
}

/// Plays `stray` with probability `share`, and else the deterministic `best`.
Policy mixture(const Policy& best, const Policy& stray, const Rational& share) {
  std::vector<std::vector<Policy::Choice>> choices(best.states());
  for (Index s = 0; s < best.states(); ++s) {
    Rational rest = 1;
    for (const auto& [action, probability] : stray.choices(s)) {
      if (action == best.actions()[s]) continue;
      choices[s].push_back({action, share * probability});
      rest -= share * probability;
    }
    choices[s].push_back({best.actions()[s], rest});
  }
  return Policy::randomised(std::move(choices));
}

Case generate_for_corollary(Draw& draw) {
  const Rational epsilon = draw.one_in(2) ? draw.tiny(4) : 1 - draw.fraction() * Rational(9, 10);
  if (draw.one_in(6)) {
    const Rational up = draw.proper_fraction() / 2;
    const Rational back = up * draw.tiny(4);
    Case given = stay_put(up, back, epsilon * (up + back) / 3, 1 / (up + back));
    given.numbers["epsilon"] = epsilon;
    return given;
  }
  Analysis model(draw_paper_model(draw, 4));
  const Policy best = model.robust({.discount = chosen_discount(model, epsilon)}).policy;
  const Policy stray = draw_policy(draw, model.model());
  Policy policy = stray;
  for (Rational share = 1; is_near_optimal(model, epsilon, policy) != Truth::yes;) {
    share /= 4;
    policy = mixture(best, stray, share);
  }
  return {.model = model.model(), .policy = policy, .numbers = {{"epsilon", epsilon}}};
}

/// Only policies that are near enough: the conclusion says nothing of the others.
std::vector<Case> near_optimal_policies(Analysis& model, const std::optional<Rational>& asked) {
  const Rational epsilon = asked.value_or(Rational(1, 100));
  std::vector<Policy> policies = {model.robust().policy};
  try {
    const Problem discounted{.discount = chosen_discount(model, epsilon)};
    policies = some_policies(model);
    policies.push_back(model.robust_policy(discounted));
    std::erase_if(policies, [&](const Policy& policy) {
      return is_near_optimal(model, epsilon, policy) != Truth::yes;
    });
    if (policies.empty()) policies = {model.robust_policy(discounted)};  // It stays undecided.
  } catch (const LimitError&) {
    policies.resize(1);  // The trial meets the same limit, and reports it.
  }
  std::vector<Case> cases;
  cases.reserve(policies.size());
  for (const Policy& policy : policies) {
    cases.push_back({.policy = policy, .numbers = {{"epsilon", epsilon}}});
  }
  return cases;
}

void assume_for_corollary(Trial& t) {
  assume_setting(t);
  const Rational& epsilon = t.number("epsilon");
  const bool in_range = epsilon > 0 && epsilon <= 1;
  t.assume("0 < ε ≤ 1", in_range);
  if (in_range) t.assume("V*σ − V(π,σ) ≤ Hσ", is_near_optimal(t.analysis(), epsilon, t.policy()));
}

void conclude_corollary(Trial& t, const Rational& factor) {
  const Rational& epsilon = t.number("epsilon");
  t.at("1 − γ = " + to_short(1 - chosen_discount(t.analysis(), epsilon)));
  const Interval loss = gain_loss(t);
  t.at_most("ρ*σ − ρ(π,σ) ≤ ε", loss, factor * epsilon);
  t.nontrivial_if(exceeds(loss, Interval(epsilon) / 4));
}

const bool corollary_registered = register_claim(
    {.id = "corollary-1",
     .title = "The discount 1 − ε/(3Hσ) gives an ε-optimal policy",
     .statement = "Under Assumption 1, let 0 < ε ≤ 1 and γ = 1 − ε/(3Hσ). If a stationary policy "
                  "π has V*σ − V(π,σ) ≤ Hσ in every state, then ρ*σ − ρ(π,σ) ≤ ε.",
     .twin = "0.65 ε in place of ε in the conclusion",
     .nontrivial = "π loses more than ε/4",
     .tried =
         "Tried at the accuracy of --epsilon, or at 0.01 without it. The first policy tried is "
         "optimal at the discount that the statement names. The robust optimal, nominal optimal "
         "and uniform policies were tried too, if they lose at most Hσ at that discount."},
    {.generator = generate_for_corollary,
     .hypotheses = assume_for_corollary,
     .conclusion = [](Trial& t) { conclude_corollary(t, 1); },
     .twin_conclusion = [](Trial& t) { conclude_corollary(t, Rational(65, 100)); },
     .cases = 500,
     .instance_cases = near_optimal_policies});

}  // namespace
}  // namespace rmdp::properties::discounted_reduction
