#include "properties/solver/problems.hpp"

#include "properties/generators/models.hpp"
#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/bellman/mdp.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/support/limits.hpp"

namespace rmdp::properties {
namespace {

constexpr int kMostSteps = 10'000;

std::vector<Rational> draw_set(Draw& draw, Index states, bool with_first) {
  Draw own = draw.next();
  std::vector<Rational> marks(states);
  for (Index s = 0; s < states; ++s)
    marks[s] = own.part(s).one_in(5) || (s == 0 && with_first) ? 1 : 0;
  return marks;
}

/// Each reward and transition reward becomes changed(state, action, reward).
template <class Change>
Model with_rewards(const Model& model, Change changed) {
  ModelBuilder builder(model.states());
  for (Index s = 0; s < model.states(); ++s) {
    for (Index a = 0; a < model.actions(s); ++a) {
      Row row = model.row(s, a);
      row.reward = changed(s, a, row.reward);
      for (Transition& move : row.transitions) move.reward = changed(s, a, move.reward);
      builder.add(s, std::move(row));
    }
  }
  return builder.build().with_support(model.support());
}

/// Most rows then pay nothing, which gives cycles that earn 0 and totals that are finite.
Model with_idle_rows(Draw& draw, const Model& model) {
  const Draw own = draw.next();
  return with_rewards(model, [&](Index s, Index a, const Rational& reward) {
    return own.part(s).part(a).one_in(3) ? reward : Rational(0);
  });
}

/// From this step on, every state takes the action after its first one.
Policy switching_at(Index step, const Model& model, const Policy& policy) {
  std::vector<Policy::Change> changes;
  for (Index s = 0; s < std::min(model.states(), policy.states()); ++s)
    changes.push_back({step, s, (policy.actions()[s] + 1) % model.actions(s)});
  return policy.with_changes(std::move(changes));
}

/// A step-dependent policy is the given one until the step "switch".
void draw_horizon(Draw draw, Case& given) {
  const int steps = draw.pick({1, 2, 0, 3, 5, 9, 20});
  given.numbers["horizon"] = steps;
  if (given.policy && steps > 1 && !draw.one_in(3))
    given.numbers["switch"] = draw.integer(1, steps - 1);
}

/// Asks for a cost to arrive, or the chance of staying in a set or of being there.
void draw_set_question(Draw draw, Case& given) {
  const Index states = given.model.value().states();
  given.numbers.erase("discount");
  const int kind = draw.integer(0, 3);
  std::vector<Rational> set = draw_set(draw, states, kind != 2);
  if (kind < 2) {
    given.model =
        with_rewards(*given.model, [](Index, Index, const Rational& x) { return abs(x); });
    if (!draw.one_in(4)) given.model = with_idle_rows(draw, *given.model);
    if (draw.one_in(3)) given.numbers["minimize"] = 1;
  } else if (kind == 2) {
    for (Rational& mark : set) mark = 1 - mark;
  }
  given.vectors[kind < 2 ? "arrive" : kind == 2 ? "stay within" : "occupy"] = std::move(set);
}

/// Turns a problem of the paper's into any other.
void draw_wider_question(Draw draw, Case& given, bool nasty) {
  const Index states = given.model.value().states();
  const int objective = draw.integer(0, 4);
  Draw newer = draw.part(1);
  const bool of_set = newer.one_in(3);
  if (of_set) {
    draw_set_question(newer.next(), given);
  } else if (objective > 2) {
    given.numbers["discount"] = 1;
    if (!draw.one_in(3)) given.model = with_idle_rows(draw, *given.model);
  } else if (objective > 0) {
    given.numbers.erase("discount");
    given.vectors["reach"] = draw_set(draw, states, true);
    if (Draw own = draw.next(); own.one_in(2))
      given.vectors["avoid"] = draw_set(own, states, false);
  }
  Draw rest = draw.part(0);
  if (Draw own = rest.next(); !of_set && own.one_in(4) != (objective > 2))
    given.vectors["until"] = draw_set(own, states, objective > 2);
  if (Draw own = rest.next(); own.one_in(2)) given.model = draw_intervals(own, *given.model, nasty);
  if (rest.one_in(3)) given.numbers["helps"] = 1;
  if (rest.one_in(4)) given.numbers["relative"] = 1;
  if (newer.one_in(3) && !given.vectors.contains("arrive")) draw_horizon(newer.next(), given);
  if (draw.part(2).one_in(2) && !given.model->has_intervals())
    given.model = given.model->with_set(SetKind::contamination);
}

std::vector<Index> marked(const Trial& t, const std::string& name) {
  std::vector<Index> states;
  for (Index s = 0; t.has(name) && s < t.model().states(); ++s) {
    if (t.state_vector(name)[s] != 0) states.push_back(s);
  }
  return states;
}

/// It stands for an infinite error, and exceeds every bound that a solver gives.
Rational endless() { return {power_of_ten(2 * limits::kExponent)}; }

Problem absolute(Problem problem) {
  problem.relative = false;
  return problem;
}

}  // namespace

Case draw_problem(Draw& draw, Index most_states, Index most_actions) {
  const bool nasty = draw.one_in(2);
  return draw_problem_on(draw, draw_any_model(draw, nasty, most_states, most_actions), nasty);
}

Case draw_problem_on(Draw& draw, const Model& model, bool nasty) {
  Case given{.model = model};
  if (Draw own = draw.next(); own.one_in(2)) given.numbers["discount"] = own.discount(nasty);
  if (Draw own = draw.next(); own.one_in(4)) given.policy = draw_policy(own, *given.model, nasty);
  if (draw.one_in(4)) given.numbers["minimize"] = 1;
  if (!draw.one_in(3)) draw_wider_question(draw.next(), given, nasty);
  return given;
}

Case draw_problem_with_balls(Draw& draw, const Model& model, bool nasty) {
  Case given = draw_problem_on(draw, model, nasty);
  if (given.model.value().has_intervals()) given.model = without_nature(*given.model);
  // Under these balls, no solve gives a total whose rewards cancel.
  const bool is_total = given.numbers.contains("discount") && given.numbers.at("discount") == 1;
  if (Draw own = draw.next(); own.one_in(6) && !is_total)
    given.model = draw_curved(own, *given.model);
  return given;
}

Problem problem_of(const Trial& t) {
  Problem problem{.policy = t.given().policy};
  if (t.has("discount")) problem.discount = t.number("discount");
  const auto flag = [&](const char* name) { return t.has(name) && t.number(name) != 0; };
  problem.minimize = flag("minimize");
  problem.nature_helps = flag("helps");
  problem.relative = flag("relative");
  if (t.has("reach")) problem.reach = marked(t, "reach");
  if (t.has("arrive")) problem.arrive = marked(t, "arrive");
  if (t.has("stay within")) problem.stay = marked(t, "stay within");
  if (t.has("occupy")) problem.occupy = marked(t, "occupy");
  if (t.has("horizon")) problem.horizon = t.whole("horizon", 0, kMostSteps);
  if (t.has("switch") && problem.policy)
    problem.policy = switching_at(t.whole("switch", 1, kMostSteps), t.model(), *problem.policy);
  problem.avoid = marked(t, "avoid");
  problem.until = marked(t, "until");
  validate(t.model(), problem);
  return problem;
}

Arithmetic arithmetic_of(const Trial& t) {
  return static_cast<Arithmetic>(t.whole("arithmetic", 0, 2));
}

Result solve_as_asked(const Trial& t) {
  return solve(t.model(), problem_of(t), {.arithmetic = arithmetic_of(t)});
}

Interval true_error(Analysis& analysis, const Result& result) {
  const Problem problem = absolute(result.problem);
  const Intervals truth = analysis.robust_values(problem);
  const Result& solved = analysis.robust(problem);
  Interval error = 0;
  for (Index s = 0; s < truth.size(); ++s) {
    if (infinity_at(result, s) != infinity_at(solved, s)) return endless();
    if (infinity_at(result, s) != 0) continue;
    const Rational& value = result.value.at(s);
    const Rational unit = !result.problem.relative ? Rational(1)
                          : value != 0             ? abs(value)
                                                   : 1 / endless();
    error = max(error, abs(truth[s] - value) * (1 / unit));
  }
  return error;
}

Interval true_loss(Analysis& analysis, const Problem& problem, const Policy& policy) {
  const Problem free = without_policy(absolute(problem));
  const Problem bound = with_policy(free, policy);
  if (analysis.robust(free).infinite != analysis.robust(bound).infinite) return endless();
  const Intervals best = analysis.robust_values(free);
  const Intervals own = analysis.robust_values(bound);
  Interval loss = 0;
  for (std::size_t s = 0; s < best.size(); ++s) loss = max(loss, abs(best[s] - own[s]));
  return loss;
}

Rational scale_of(const Result& result) {
  return result.problem.relative ? Rational(1) : std::max(Rational(1), sup_norm(result.value));
}

bool strains_bound(Analysis& analysis, const Result& result, std::optional<Arithmetic> asked) {
  return result.arithmetic == asked &&
         exceeds(true_error(analysis, result), Interval(result.error_bound) / 100);
}

void conclude_enclosure(Trial& t, const SolveOptions& options, const Rational& tolerance,
                        const Rational& share) {
  const Problem problem = problem_of(t);
  const Result result = solve(t.model(), problem, options);
  t.at_most("error ≤ error bound", true_error(t.analysis(), result), share * result.error_bound);
  t.at_most("error bound ≤ tolerance × scale", result.error_bound, tolerance * scale_of(result));
  if (!problem.policy || result.policy_loss_bound) {
    t.at_most("policy loss ≤ loss bound", true_loss(t.analysis(), problem, result.policy),
              result.policy_loss_bound.value());
  }
  t.require("a change of arithmetic comes with a notice",
            result.arithmetic == options.arithmetic || !result.notices.empty());
  t.nontrivial_if(strains_bound(t.analysis(), result, options.arithmetic));
}

}  // namespace rmdp::properties
