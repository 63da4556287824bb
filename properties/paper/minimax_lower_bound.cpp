// Theorem 1. Each exact case goes through the whole chain of the paper's argument, logarithms and
// the least error included, with one more policy drawn at random.
#include <fmt/format.h>

#include <numeric>

#include "properties/frame/property.hpp"
#include "properties/lower_bound/chain.hpp"
#include "properties/lower_bound/exact_pairs.hpp"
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
  // The term σHσ² of part (b) leads only where Hσ is far above m.
  if (draw.one_in(2)) {
    auto& x = given.numbers;
    x["h0"] = std::min(x["h0"], x["h_sigma"]);
    x["h_sigma"] *= 4 / x["sigma"];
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
Rational policy_gap(const LowerBoundTemplate& parameters, int phi, const Policy& policy) {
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

void conclude(Trial& t, const Demands& demands) {
  const Targets x = targets_of(t);
  const LowerBoundShape shape = shape_of(t, 2);
  for (const LowerBoundCase which : cases_for(x)) {
    const std::string prefix = case_name(which) + ", ";
    Pair pair(which, x, shape.states, shape.actions, demands);
    pair.check(t, prefix);
    t.nontrivial_if(paper_bounds(which, x).samples >
                    paper_bounds(LowerBoundCase::min_span, x).samples);
    if (!t.has("weights")) continue;
    const Policy policy = weighted_policy(t.vector("weights"), shape);
    const std::array<Interval, 2> losses = pair.losses(policy);
    t.below(prefix + "ε < a drawn policy's loss on one instance", demands.loss * x.epsilon,
            max(losses[0], losses[1]));
    for (const int phi : kPhis) {
      t.in_order(prefix + "the policy-gap bound ≤ a drawn policy's loss",
                 policy_gap(lower_bound_parameters(which, x), phi, policy), losses.at(phi - 2));
    }
  }
  check_cover(t, x);
}

const bool registered = register_claim(
    {.id = "theorem-1",
     .title = "The minimax lower bound",
     .statement = fmt::format(
         "Let 0 < ε ≤ 1/100, S ≥ 5, A ≥ 3, m = min(H0, Hσ) ≥ 4 and 0 < σ ≤ 1/2. With N samples of "
         "each "
         "row, every learner returns a policy that loses more than ε with probability at least 1/4 "
         "on some unichain model with radii at most σ and spans at most H0 and Hσ, if (a) "
         "N ≤ Cm/ε², or (b) ε ≤ σH0/100 and N ≤ C(m + σHσ²)/ε². The paper leaves C open; it is "
         "checked with 1/{} in (a) and 1/{} in (b).",
         kDivisorOfPartA, kDivisorOfPartB),
     .twin =
         "(1) every link holds at 1.5 times the paper's N; (2) a wrong policy loses more than 1.6ε",
     .nontrivial = "a pair with radii applies, and has a larger N than the min-span pair"},
    {.generator = generate,
     .hypotheses = [](Trial& t) { assume_range(t, LowerBoundCase::min_span); },
     .conclusion = [](Trial& t) { conclude(t, {}); },
     .twin_conclusion = [](Trial& t) { conclude(t, {.samples = Rational(3, 2)}); },
     .further_twins = {[](Trial& t) { conclude(t, {.loss = Rational(8, 5)}); }},
     .cases = 160});

}  // namespace
}  // namespace rmdp::properties::lower_bound::minimax
