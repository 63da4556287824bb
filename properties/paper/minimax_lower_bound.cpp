// Theorem 1. Its algebra is proved for all parameters. Each exact case then goes through the whole
// chain, logarithms and the least error included, with one more policy drawn at random.
#include <fmt/format.h>

#include <numeric>

#include "properties/lower_bound/chain.hpp"
#include "properties/lower_bound/proofs.hpp"
#include "properties/proof/proved_claim.hpp"
#include "rmdp/error.hpp"

namespace rmdp::properties::lower_bound::minimax {
namespace {

/// The vector "weights" has, state by state, each action's share in the policy.
Case generate(Draw& draw) {
  Case given = draw_targets(draw, kCases.at(draw.index(kCases.size())));
  const auto states = numerator(given.numbers["states"]).convert_to<Index>();
  const auto actions = numerator(given.numbers["actions"]).convert_to<Index>();
  // Little noise leaves the policy near the hardest one: even between actions 2 and 3, and staying.
  const Rational noise = draw.nasty_fraction();
  for (Index s = 0; s < states; ++s) {
    for (Index a = 0; a < actions; ++a) {
      const bool hardest = s + 1 == states ? a == 1 || a == 2 : a == s % 3;
      const Rational drawn = noise * draw.part(s).part(a).fraction();
      given.vectors["weights"].push_back(hardest ? 1 - drawn / 2 : drawn);
    }
  }
  return given;
}

Policy weighted_policy(const std::vector<Rational>& weights, const LowerBoundShape& shape) {
  if (weights.size() != std::size_t{shape.states} * shape.actions) {
    throw InputError("the vector 'weights' needs an entry for each state and action");
  }
  std::vector<std::vector<Policy::Choice>> choices(shape.states);
  auto row = weights.begin();
  for (auto& of_state : choices) {
    const Rational total = std::accumulate(row, row + shape.actions, Rational(0));
    if (total <= 0) throw InputError("the vector 'weights' gives a state no action");
    for (Index a = 0; a < shape.actions; ++a) of_state.push_back({a, *row++ / total});
  }
  return Policy::randomised(std::move(choices));
}

/// The mean of ρφ − ρa over the decision state's actions, each weighted by its return time.
Rational policy_gap(const LowerBoundTemplate<Rational>& parameters, int phi, const Policy& policy) {
  const Rational best = closed_forms(parameters, phi, best_action(phi)).robust_gain;
  Rational lost = 0;
  Rational time = 0;
  for (const auto& [action, weight] : policy.choices(policy.states() - 1)) {
    const ActionValues<Rational> values = closed_forms(parameters, phi, action);
    lost += weight * values.return_time * (best - values.robust_gain);
    time += weight * values.return_time;
  }
  return lost / time;
}

void conclude(Trial& t) {
  const Targets x = targets_of(t);
  const LowerBoundShape shape = shape_of(t, 2);
  for (const LowerBoundCase which : cases_for(x)) {
    const std::string prefix = case_name(which) + ", ";
    Pair pair(which, x, shape.states, shape.actions);
    pair.check(t, prefix);
    if (!t.has("weights")) continue;
    const Policy policy = weighted_policy(t.vector("weights"), shape);
    const std::array<Interval, 2> losses = pair.losses(policy);
    t.below(prefix + "ε < a drawn policy's loss on one instance", x.epsilon,
            max(losses[0], losses[1]));
    for (const int phi : kPhis) {
      t.in_order(prefix + "the policy-gap bound ≤ a drawn policy's loss",
                 policy_gap(lower_bound_parameters(which, x), phi, policy), losses.at(phi - 2));
    }
  }
  check_cover(t, x);
}

void conclude_twin(Trial& t) {
  for (const LowerBoundCase which : cases_for(targets_of(t))) {
    const Pair pair(which, targets_of(t), kPaddedStates, kPaddedActions);
    t.at_most(case_name(which) + ", 1/4 ≤ least error", Rational(1, 4),
              least_error(pair.coins(), 6 * pair.paper_samples()));
  }
}

const bool registered = register_claim(
    {.id = "theorem-1",
     .theorem = "theorem_1",
     .title = "The minimax lower bound",
     .statement = fmt::format(
         "Let 0 < ε ≤ 1/100, S ≥ 5, A ≥ 3, m = min(H0, Hσ) ≥ 4 and 0 < σ ≤ 1/2. With N samples of "
         "each "
         "row, every learner returns a policy that loses more than ε with probability at least 1/4 "
         "on some unichain model with radii at most σ and spans at most H0 and Hσ, if (a) "
         "N ≤ Cm/ε², or (b) ε ≤ σH0/100 and N ≤ C(m + σHσ²)/ε². The paper leaves C open; it is "
         "checked with 1/{} in (a) and 1/{} in (b).",
         kDivisorOfPartA, kDivisorOfPartB),
     .twin = "no test between a pair errs less than 1/4 even with six times the paper's N"},
    {.generator = generate,
     .hypotheses = [](Trial& t) { assume_range(t, LowerBoundCase::min_span); },
     .conclusion = conclude,
     .twin_conclusion = conclude_twin,
     .cases = 160},
    {.proof = theorem_proof,
     .leaves_out = fmt::format(
         "{} Also taken as known are log x ≤ x − 1, that KL divergence adds over independent "
         "samples, and the inequalities of Le Cam and Pinsker. Policies are stationary.",
         kShapeLeftOut),
     .rest_of_case = shape_case()});

}  // namespace
}  // namespace rmdp::properties::lower_bound::minimax
