#include "properties/lower_bound/proofs.hpp"

#include <fmt/format.h>

#include "properties/lower_bound/displayed.hpp"

namespace rmdp::properties::lower_bound {
namespace {

constexpr Index kDecision = kPaddedStates - 1;

/// One instance, with its nominal rows and those that nature is said to choose.
struct Instance {
  Instance(const LowerBoundTemplate<Term>& chosen, int favoured, const Construction& built)
      : parameters(chosen),
        phi(favoured),
        rows(built.rows(chosen, {favoured, kPaddedStates, kPaddedActions})),
        delayed(delay_kernel(rows)) {}

  [[nodiscard]] ActionValues<Term> values(Index a) const {
    return closed_forms(parameters, phi, a);
  }
  [[nodiscard]] std::string named(const std::string& step) const {
    return fmt::format("φ = {}, {}", phi, step);
  }

  LowerBoundTemplate<Term> parameters;
  int phi;
  SymbolicModel rows;
  SymbolicModel delayed;
};

LowerBoundTargets<Term> any_targets() {
  return {Term::variable("h0"), Term::variable("h_sigma"), Term::variable("sigma"),
          Term::variable("epsilon")};
}

/// Assumes the range of the case, and gives its two instances.
std::vector<Instance> given_case(Proof& proof, LowerBoundCase which, const Construction& built) {
  proof.given(case_name(which), formulas_of(lower_bound_range(which, any_targets())));
  const LowerBoundTemplate<Term> parameters = built.parameters(which, any_targets());
  proof.show("the parameters are in the template's range",
             all_of(formulas_of(lower_bound_template_range(parameters))));
  return {{parameters, 2, built}, {parameters, 3, built}};
}

/// A guess at the bias: what the policy earns above the gain before it is at the decision state.
Terms bias_of(const SymbolicModel& rows, const std::vector<Index>& policy, const Term& gain) {
  Terms h(kPaddedStates);
  for (Index s = 0; s < kDecision; ++s) {
    const SymbolicRow& row = rows[s][policy[s]];
    h[s] = (row.reward - gain) / probability_of(row, kDecision);
  }
  return h;
}

Formula solves(const SymbolicModel& kernel, const std::vector<Index>& policy, const Term& gain,
               const Terms& h) {
  std::vector<Formula> parts(kPaddedStates);
  for (Index s = 0; s < kPaddedStates; ++s) {
    parts[s] = advantage(kernel, s, policy[s], gain, h) == 0;
  }
  return all_of(parts);
}

/// condition(s, a) for each action of each state below `states`.
Formula for_rows(Index states, const std::function<Formula(Index, Index)>& condition) {
  std::vector<Formula> parts;
  for (Index s = 0; s < states; ++s) {
    for (Index a = 0; a < kPaddedActions; ++a) parts.push_back(condition(s, a));
  }
  return all_of(parts);
}

Formula delay_is_worst(const Instance& m, Index s, Index a, const Terms& h) {
  return is_worst_row(m.delayed[s][a], m.rows[s][a], h, h[a], h[kDelayState]);
}

/// The times to reach the decision state solve their equations, and give this time to return.
Formula returns_in(const SymbolicModel& kernel, Index a, const Term& time) {
  Terms to_reach(kPaddedStates);
  for (Index s = 0; s < kDecision; ++s) to_reach[s] = 1 / probability_of(kernel[s][a], kDecision);
  std::vector<Formula> parts(kPaddedStates);
  for (Index s = 0; s < kPaddedStates; ++s) {
    parts[s] = 1 + expectation(kernel[s][a], to_reach) == (s == kDecision ? time : to_reach[s]);
  }
  return all_of(parts);
}

void show_closed_forms(Proof& proof, const Instance& m, int steps_of_delay) {
  for (Index a = 0; a < kPaddedActions; ++a) {
    const auto [nominal, robust, time] = closed_forms(m.parameters, m.phi, a, steps_of_delay);
    const std::vector<Index> always(kPaddedStates, a);
    const Terms h = bias_of(m.rows, always, robust);
    std::vector<Formula> worst(kPaddedStates);
    for (Index s = 0; s < kPaddedStates; ++s) worst[s] = delay_is_worst(m, s, a, h);
    proof.show(m.named(fmt::format("action {}: both gains and the return time solve their "
                                   "equations, and P̄ is worst",
                                   a + 1)),
               all_of({solves(m.rows, always, nominal, bias_of(m.rows, always, nominal)),
                       solves(m.delayed, always, robust, h), all_of(worst),
                       returns_in(m.delayed, a, time)}));
  }
}

void show_class(Proof& proof, const Instance& m, const Term& sigma) {
  proof.show(m.named("rows are distributions, rewards lie in [0, 1], and radii are at most σ"),
             is_valid_model(m.rows, sigma));
  proof.show(m.named("Assumption 1: every state reaches the decision state"),
             always_reaches(m.rows, kDecision));
}

void show_gaps(Proof& proof, const Instance& m, const Term& least) {
  const ActionValues<Term> best = m.values(best_action(m.phi));
  const Term runner_up = m.values(best_action(5 - m.phi)).robust_gain;
  proof.show(m.named("the robust gains are in order, and below both rewards"),
             all_of({m.values(0).robust_gain < runner_up, runner_up < best.robust_gain,
                     best.robust_gain < m.parameters.r0, best.robust_gain < m.parameters.r1}));
  for (Index a = 0; a < kPaddedActions; ++a) {
    if (a == best_action(m.phi)) continue;
    proof.show(m.named(fmt::format("the gap to action {}", a + 1)),
               weighted_gap(best, m.values(a)) > least);
  }
}

/// Shows that this action is optimal under the kernel, and gives the bias.
Terms show_optimal(Proof& proof, const Instance& m, const std::string& kind,
                   const SymbolicModel& kernel, Index action, const Term& gain) {
  const std::vector<Index> policy = staying_policy(kPaddedStates, action);
  Terms h = bias_of(kernel, policy, gain);
  proof.show(m.named(fmt::format("the {} bias solves the optimality equation", kind)),
             solves(kernel, policy, gain, h) && for_rows(kPaddedStates, [&](Index s, Index a) {
               return advantage(kernel, s, a, gain, h) <= 0;
             }));
  return h;
}

/// The delay state has the least entry, and no other is more than `span` above it.
Formula has_span_within(const Terms& h, const Term& span) {
  Formula within;
  for (const Term& entry : h) {
    within = within && h[kDelayState] <= entry && entry - h[kDelayState] <= span;
  }
  return within;
}

void show_spans(Proof& proof, const Instance& m, LowerBoundCase which, const SpanBounds& bounds) {
  const Index best = best_action(m.phi);
  const Index nominal_best = which == LowerBoundCase::small_radius ? 0 : best;
  const Terms nominal =
      show_optimal(proof, m, "nominal", m.rows, nominal_best, m.values(nominal_best).nominal_gain);
  const Terms h = show_optimal(proof, m, "robust", m.delayed, best, m.values(best).robust_gain);
  proof.show(m.named("P̄ is worst against the robust bias"),
             for_rows(kPaddedStates, [&](Index s, Index a) { return delay_is_worst(m, s, a, h); }));
  proof.show(m.named("the nominal span is within its bound"),
             has_span_within(nominal, bounds.nominal));
  proof.show(m.named("the robust span is within its bound"), has_span_within(h, bounds.robust));
}

/// Both instances lie in the class.
void show_membership(Proof& proof, const std::vector<Instance>& pair, LowerBoundCase which,
                     const SpanBounds& bounds) {
  const LowerBoundTargets<Term> x = any_targets();
  proof.show("the bounds on the spans are at most H0 and Hσ",
             bounds.nominal <= x.h0 && bounds.robust <= x.h_sigma);
  for (const Instance& m : pair) {
    show_class(proof, m, x.sigma);
    show_spans(proof, m, which, bounds);
  }
}

/// Against the gain ρ* − ε under P̄, no action has an advantage away from the decision state. There,
/// any other action has a disadvantage that outweighs the advantage of φ.
void show_loss(Proof& proof, const Instance& m, const Term& epsilon) {
  const Index best = best_action(m.phi);
  const Term gain = m.values(best).robust_gain - epsilon;
  const Terms h = bias_of(m.delayed, staying_policy(kPaddedStates, best), gain);
  const auto of = [&](Index s, Index a) { return advantage(m.delayed, s, a, gain, h); };
  Formula loses = for_rows(kDecision, [&](Index s, Index a) { return of(s, a) <= 0; });
  for (Index a = 0; a < kPaddedActions; ++a) {
    if (a == best) continue;
    loses = loses && of(kDecision, a) < 0 && of(kDecision, a) + of(kDecision, best) < 0;
  }
  proof.show(m.named("a policy that plays φ at most half of the time loses more than ε"), loses);
}

/// The sum of (p − q) log(p/q) over a row and its counterpart, with log x ≤ x − 1.
void show_divergence(Proof& proof, const std::vector<Instance>& pair,
                     const SampleBounds<Term>& paper) {
  const SymbolicModel& first = pair[0].rows;
  const SymbolicModel& second = pair[1].rows;
  const Term high = probability_of(first[kDecision][1], 1);
  const Term low = probability_of(second[kDecision][1], 1);
  const auto is_coin = [](const SymbolicModel& rows, Index a, const Term& heads) {
    return probability_of(rows[kDecision][a], a) == heads &&
           probability_of(rows[kDecision][a], kDecision) == 1 - heads;
  };
  const auto same = [&](Index s, Index a) {
    Formula equal =
        first[s][a].reward == second[s][a].reward && first[s][a].radius == second[s][a].radius;
    if (s == kDecision && (a == 1 || a == 2)) return equal;
    for (Index next = 0; next < kPaddedStates; ++next) {
      equal = equal && probability_of(first[s][a], next) == probability_of(second[s][a], next);
    }
    return equal;
  };
  proof.show("the instances differ only by exchanging two coins",
             all_of({for_rows(kPaddedStates, same), is_coin(first, 1, high), is_coin(first, 2, low),
                     is_coin(second, 1, low), is_coin(second, 2, high), low < high}));
  const Term odds_ratio = high * (1 - low) / (low * (1 - high));
  proof.show("the KL divergence is within its bound",
             (high - low) * (odds_ratio - 1) <= paper.divergence);
  proof.show("at the threshold, N times the bound is at most 1/4",
             4 * paper.samples * paper.divergence <= 1);
}

void show_pair(Proof& proof, LowerBoundCase which, const Construction& built) {
  const LowerBoundTargets<Term> x = any_targets();
  const std::vector<Instance> pair = given_case(proof, which, built);
  show_displayed(proof, which, x, pair[0].parameters);
  show_membership(proof, pair, which, displayed_spans(which, x));
  for (const Instance& m : pair) {
    show_gaps(proof, m, x.epsilon);
    show_loss(proof, m, x.epsilon);
  }
  show_divergence(proof, pair, paper_bounds(which, x));
}

void show_cover(Proof& proof, int divisor) {
  const LowerBoundTargets<Term> x = any_targets();
  const auto covered = [&](const Term& samples) {
    std::vector<Formula> cases;
    cases.reserve(kCases.size());
    for (const LowerBoundCase which : kCases) {
      cases.push_back(all_of(formulas_of(lower_bound_range(which, x))) &&
                      samples <= paper_bounds(which, x).samples);
    }
    return any_of(cases);
  };
  proof.given("the whole range", {x.epsilon > 0, x.epsilon <= Rational(1, 100), x.h0 >= 4,
                                  x.h_sigma >= 4, x.sigma > 0, x.sigma <= Rational(1, 2)});
  proof.show("where part (b) applies and only the min-span pair does, σHσ² ≤ m",
             !part_b_applies(x) || 100 * x.epsilon <= x.sigma * x.smaller_span() ||
                 x.sigma * x.h_sigma * x.h_sigma <= x.smaller_span());
  proof.show(fmt::format("some case covers part (a) with C = 1/{}", kDivisorOfPartA),
             covered(rate_of_part_a(x) / kDivisorOfPartA));
  proof.show(fmt::format("some case covers part (b) with C = 1/{}", divisor),
             !part_b_applies(x) || covered(rate_of_part_b(x) / divisor));
}

/// A cycle from the decision state, for a policy that stays in the reward state with probability β.
void show_cycle_dominance(Proof& proof) {
  const auto free = Term::variable;
  const LowerBoundTemplate<Term> t{free("p"), free("q"), free("radius"), 0, 1, 0, 0, free("r"), 0};
  const Term beta = free("beta");
  const Term gain = free("gain");
  std::vector<Formula> range = formulas_of(lower_bound_template_range(t));
  range.insert(range.end(), {beta >= 0, beta <= 1, gain <= t.r0});
  proof.given("a cycle of any policy", range);
  const ActionValues<Term> staying = closed_forms(t, 2, 0);
  const Term visits = t.p0 / (1 - beta * (1 - t.q0));
  const Term time = 1 + t.sigma0 + visits;
  proof.show("it is no longer than the staying policy's, and loses no less against the best gain",
             time <= staying.return_time &&
                 gain * time - visits * t.r0 >= staying.return_time * (gain - staying.robust_gain));
}

}  // namespace

Proof closed_forms_proof(int steps_of_delay, const Construction& built) {
  const auto free = Term::variable;
  const LowerBoundTemplate<Term> parameters{free("p0"),    free("q0"), free("sigma0"),
                                            free("p1"),    free("q1"), free("sigma1"),
                                            free("delta"), free("r0"), free("r1")};
  Proof proof;
  show_dual_bound(proof);
  proof.given("the template", formulas_of(lower_bound_template_range(parameters)));
  for (const int phi : kPhis) {
    const Instance m(parameters, phi, built);
    show_class(proof, m, max(parameters.sigma0, parameters.sigma1));
    show_closed_forms(proof, m, steps_of_delay);
  }
  return proof;
}

Proof gap_proof(LowerBoundCase which, const Rational& factor, const Construction& built) {
  Proof proof;
  show_dual_bound(proof);
  for (const Instance& m : given_case(proof, which, built)) {
    show_closed_forms(proof, m, 1);
    show_gaps(proof, m, factor * any_targets().epsilon);
  }
  return proof;
}

Proof span_proof(LowerBoundCase which, const SpanShares& shares, const Construction& built) {
  SpanBounds bounds = displayed_spans(which, any_targets());
  if (shares.nominal) bounds.nominal = max(*shares.nominal * any_targets().h0, 1);
  if (shares.robust) bounds.robust = *shares.robust * any_targets().h_sigma;
  Proof proof;
  show_dual_bound(proof);
  show_membership(proof, given_case(proof, which, built), which, bounds);
  return proof;
}

Proof pair_proof(LowerBoundCase which, const Construction& built) {
  Proof proof;
  show_pair(proof, which, built);
  return proof;
}

Proof cover_proof(int divisor) {
  Proof proof;
  show_cover(proof, divisor);
  return proof;
}

Proof theorem_proof() {
  Proof proof;
  show_dual_bound(proof);
  for (const LowerBoundCase which : kCases) show_pair(proof, which, {});
  show_cover(proof, kDivisorOfPartB);
  show_cycle_dominance(proof);

  const Term weight = Term::variable("weight");
  const Term best = Term::variable("best");
  const Term others = Term::variable("others");
  proof.given("a randomised policy", {weight >= 0, 2 * weight <= 1, others < 0, others + best < 0});
  proof.show("with at most half its weight on φ, its mean advantage is negative",
             weight * best + (1 - weight) * others < 0);

  const Term distance = Term::variable("distance");
  const Term divergence = Term::variable("divergence");
  proof.given("Le Cam and Pinsker", {2 * distance * distance <= divergence, 4 * divergence <= 1});
  proof.show("a total divergence of at most 1/4 leaves an error above 1/4",
             (1 - distance) / 2 > Rational(1, 4));
  return proof;
}

}  // namespace rmdp::properties::lower_bound
