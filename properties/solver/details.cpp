// What lies behind an answer, against the vertices of each set and a trial of every earlier policy.
#include "rmdp/details.hpp"

#include "properties/frame/property.hpp"
#include "properties/frame/referee.hpp"
#include "properties/solver/problems.hpp"
#include "rmdp/io.hpp"
#include "rmdp/objective/posed_model.hpp"
#include "rmdp/solve/entry_size.hpp"
#include "verify/certificate.hpp"

namespace rmdp::properties::behind {
namespace {

/// The sign of an infinity, and else the number.
using Extended = std::pair<int, Rational>;

Case generate(Draw& draw) {
  Case given = draw_problem(draw, 4, 3);
  given.numbers["arithmetic"] = draw.pick({0, 0, 2, 1});
  return given;
}

/// The exact values that follow the first step.
Result sequel_of(const Model& model, Problem problem) {
  if (problem.horizon > 0) {
    std::vector<Policy> later;
    for (Index step = 1; problem.policy && step < problem.horizon; ++step)
      later.push_back(problem.policy->at_step(step));
    problem.policy = later.empty() ? std::nullopt : std::optional(Policy::by_step(later));
    problem.horizon = *problem.horizon - 1;
  }
  return solve_exact(model, problem);
}

/// The infinite totals must have one sign.
Extended by_vertices(const PosedModel& posed, const Result& next, Index s, Index a) {
  const Problem& problem = posed.problem();
  if (!posed.plays(s) || problem.horizon == 0) return {0, next.value[s]};
  std::vector<Extended> worths;
  for (const auto& [row, reward] : vertex_moves(posed.model(), s, a)) {
    Extended worth(0, posed.objective().earns_rewards() ? reward : Rational(0));
    for (Index t = 0; t < row.size(); ++t) {
      worth.second += posed.objective().discount() * row[t] * next.value[t];
      if (row[t] > 0 && infinity_at(next, t) != 0) worth.first = infinity_at(next, t);
    }
    worths.push_back(worth.first == 0 ? worth : Extended(worth.first, 0));
  }
  return problem.minimize == problem.nature_helps ? std::ranges::min(worths)
                                                  : std::ranges::max(worths);
}

void compare_q(Trial& t, const Result& result, const Details& found, const Result& next) {
  const PosedModel posed(t.model(), result.problem);
  t.each_state([&](Index s) {
    std::vector<Extended> truth;
    for (Index a = 0; a < t.model().actions(s); ++a) {
      const auto& [infinite, value] = truth.emplace_back(by_vertices(posed, next, s, a));
      t.require("the same Q-values are infinite", found.q[s][a].infinite == infinite);
      t.in_order("Q's error ≤ its bound", abs(found.q[s][a].value - value), found.q_error_bound);
    }
    const Extended best =
        result.problem.minimize ? std::ranges::min(truth) : std::ranges::max(truth);
    std::vector<Index> tied;
    for (Index a = 0; a < truth.size(); ++a) {
      if (truth[a] == best) tied.push_back(a);
    }
    t.require("the optimal actions hold the tied ones, and after an exact solve no other",
              result.arithmetic == Arithmetic::exact
                  ? found.optimal_actions[s] == tied
                  : std::ranges::includes(found.optimal_actions[s], tied));
    t.nontrivial_if(posed.plays(s) && posed.has_nature() && tied.size() < truth.size());
  });
}

/// The plain model in which nature always plays these rows.
Model played(const Model& model, const Details& found) {
  ModelBuilder builder(model.states());
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) {
      const Row own = model.row(s, a);
      std::vector<Rational> mass(model.states());
      Row row{own.reward};
      for (const auto& [next, probability] : found.worst_rows[s][a])
        row.transitions.push_back({next, mass[next] = probability});
      for (const Transition& move : own.transitions) {
        const bool is_seen = move.interval || model.support() == Support::nominal;
        row.reward += move.reward * (is_seen ? mass[move.next] : move.probability);
      }
      builder.add(s, std::move(row));
    }
  }
  return builder.build();
}

/// Both rows sum to 1.
bool lies_in_set(const Model& model, const Row& set, const Row& row) {
  std::vector<Rational> mass(model.states());
  for (const Transition& move : row.transitions) mass[move.next] = move.probability;
  Rational listed = 0;
  Rational taken = 0;
  for (const auto& [next, probability, reward, interval] : set.transitions) {
    listed += mass[next];
    if (interval && (mass[next] < interval->lower || mass[next] > interval->upper)) return false;
    if (model.set() == SetKind::contamination && mass[next] < (1 - set.radius) * probability)
      return false;
    if (!interval) taken += std::max<Rational>(probability - mass[next], 0);
  }
  const bool may_leave = model.support() == Support::full && set.radius > 0;
  return taken <= set.radius && (may_leave || listed == 1);
}

void compare_rows(Trial& t, const Result& result, const Details& found) {
  const Model plain = played(t.model(), found);
  t.each_state([&](Index s) {
    for (Index a = 0; a < plain.actions(s); ++a) {
      t.require("nature's row lies in its set",
                lies_in_set(t.model(), t.model().row(s, a), plain.row(s, a)));
    }
  });
  if (result.problem.horizon) return;
  const Result outcome = solve_exact(plain, result.problem);
  t.require("nature's rows give the same infinities", outcome.infinite == result.infinite);
  t.each_state([&](Index s) {
    t.in_order("nature's rows give the value", abs(outcome.value[s] - result.value[s]),
               error_at(result, s));
  });
}

void compare_policy(Trial& t, const Result& result) {
  const Model& model = t.model();
  std::vector<Index> actions(model.states());
  while (actions != result.policy.actions()) {
    const Result own =
        solve_exact(model, with_policy(result.problem, Policy::deterministic(actions)));
    t.require("no earlier policy attains the value",
              own.value != result.value || own.infinite != result.infinite);
    for (Index s = model.states(); s-- > 0 && ++actions[s] == model.actions(s);) actions[s] = 0;
  }
}

void conclude(Trial& t, bool from_own_values) {
  const Result result = solve_as_asked(t);
  const Details found = details(t.model(), result);
  const Problem& problem = result.problem;
  t.require("the checker accepts it",
            verify::check(to_json(t.model()), to_json(t.model(), result, found)).status ==
                verify::Status::accepted);
  compare_rows(t, result, found);
  if (Objective(problem).has_bias()) {
    t.require("an average has no Q-values", found.q.empty());
    if (problem.policy || result.arithmetic != Arithmetic::exact) return;
    return t.each_state([&](Index s) {
      t.require("the policy takes the first optimal action",
                result.policy.actions()[s] == found.optimal_actions[s].front());
    });
  }
  const Result next =
      from_own_values ? solve_exact(t.model(), problem) : sequel_of(t.model(), problem);
  if (std::ranges::count(next.infinite, 1) == 0 || std::ranges::count(next.infinite, -1) == 0)
    compare_q(t, result, found, next);
  if (result.arithmetic == Arithmetic::exact && !problem.policy && !problem.horizon)
    compare_policy(t, result);
}

const bool registered = register_claim(
    {.id = "solver-details",
     .title = "Q-values, optimal actions and nature's rows are right",
     .statement =
         "For any problem, in each arithmetic, each Q-value is within its bound of the one that "
         "the set's vertices give, and no tied action is ruled out. Nature's rows lie in their "
         "sets, and bring about the value. No policy before an exact one attains that value.",
     .twin = "under a horizon, a Q-value is the backup of the result's own values",
     .nontrivial = "nature has a choice, and some action is not optimal"},
    {.generator = generate,
     .conclusion = [](Trial& t) { conclude(t, false); },
     .twin_conclusion = [](Trial& t) { conclude(t, true); }});

}  // namespace
}  // namespace rmdp::properties::behind
