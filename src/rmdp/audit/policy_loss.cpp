// What a policy loses, and in which states it goes wrong.
//
// With a discount, an action is wrong if its value at the optimum is below the state's. On average
// reward, it is wrong if it lowers the expected optimal gain; or if it keeps that gain but falls
// short in reward plus bias, in a state that the policy revisits for ever at a loss. Falling short
// in a state that is left for good costs no gain. A policy that loses has one fault or the other.
#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/audit/judges.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/propose/advantage.hpp"
#include "rmdp/propose/greedy_chain.hpp"
#include "rmdp/solve/entry_size.hpp"
#include "rmdp/support/components.hpp"
#include "rmdp/support/state_set.hpp"

namespace rmdp::auditing {
namespace {

/// Where the policy may differ, at any step, from the one found, which is deterministic.
std::vector<Index> departures(const Policy& policy, const Policy& found) {
  std::vector<Index> states;
  for (Index s = 0; s < policy.states(); ++s) {
    if (policy.actions()[s] != found.actions()[s] ||
        (!policy.is_deterministic() && policy.choices(s).size() > 1)) {
      states.push_back(s);
    }
  }
  const auto before = [](const Policy::Change& a, const Policy::Change& b) {
    return std::tuple(a.step, a.state, a.action, a.mix.size()) <
           std::tuple(b.step, b.state, b.action, b.mix.size());
  };
  std::vector<Policy::Change> unshared;
  std::ranges::set_symmetric_difference(policy.changes(), found.changes(),
                                        std::back_inserter(unshared), before);
  for (const Policy::Change& change : unshared) states.push_back(change.state);
  return as_set(std::move(states));
}

/// A relative loss is a share of the larger of the two values.
void add_loss(Measure& loss, const Tolerance& tolerance, const Result& truth, Index state,
              const Rational& own, const Rational& own_error) {
  const Rational& best = truth.value[state];
  const Rational lost = truth.problem.minimize ? own - best : best - own;
  const Rational doubt = error_at(truth, state) + own_error;
  if (!truth.problem.relative) return loss.add(tolerance, truth, state, lost - doubt, lost + doubt);
  if (const Rational unit = std::max(abs(best), abs(own)); unit > 0)
    loss.add(tolerance, truth, state, (lost - doubt) / unit, (lost + doubt) / unit);
}

Measure loss_against(const Result& truth, const std::vector<Rational>& own,
                     const Rational& own_error, const Tolerance& tolerance) {
  Measure loss;
  for (Index s = 0; s < own.size(); ++s) add_loss(loss, tolerance, truth, s, own[s], own_error);
  return loss;
}

/// From a bound for each state.
template <class Bound>
Measure loss_within(const Result& truth, const Tolerance& tolerance, Bound most) {
  Measure loss;
  for (Index s = 0; s < truth.value.size(); ++s) loss.add(tolerance, truth, s, 0, most(s));
  return loss;
}

Potential<Rational> potential_of(const Result& result) {
  auto [gain, bias] = solution_of(result);
  return {std::move(gain), std::move(bias)};
}

/// The recurrent states of an exactly evaluated policy, under nature's best reply.
std::vector<bool> recurrent_states(const Mdp<Rational>& mdp, const Result& own) {
  const objective::Solution solution = solution_of(own);
  const SparseRows<Rational> rows =
      chain_at(mdp, {&solution.bias, &solution.gain}, std::vector<Index>(mdp.states()));
  const Components classes = strong_components(rows.first, rows.column);
  const std::vector<bool> closed = closed_components(classes, rows.first, rows.column);
  std::vector<bool> recurrent(mdp.states());
  for (Index s = 0; s < mdp.states(); ++s) recurrent[s] = closed[classes.of[s]];
  return recurrent;
}

PolicyFinding judge_exactly(const Model& model, const Result& truth, const Problem& problem,
                            const std::vector<Index>& departed, const Tolerance& tolerance) {
  const Mdp<Rational> mdp = lower<Rational>(model, problem);
  const Objective objective(problem);
  const bool only_recurrence_counts = objective.has_bias();
  const Potential<Rational> optimum = potential_of(truth);
  Advantages<Rational> advantages(mdp, optimum, Discounting<Rational>::of(objective.leak()));
  PolicyFinding finding;
  std::vector<Index> short_of_bias;
  for (const Index s : departed) {
    const Advantage<Rational> own = advantages.of(s, 0);
    if (own.gain < 0 || own.bias.value < 0)
      (only_recurrence_counts && own.gain == 0 ? short_of_bias : finding.wrong).push_back(s);
  }
  // Then the policy attains the optimality equation.
  if (finding.wrong.empty() && short_of_bias.empty()) return finding;

  const Result own = solve_exact(model, problem);
  finding.loss = loss_against(truth, own.value, 0, tolerance);
  if (finding.loss.largest.upper == 0 || short_of_bias.empty()) return finding;
  const std::vector<bool> recurrent = recurrent_states(mdp, own);
  for (const Index s : short_of_bias) {
    if (recurrent[s] && own.value[s] != truth.value[s]) finding.wrong.push_back(s);
  }
  std::sort(finding.wrong.begin(), finding.wrong.end());
  return finding;
}

Measure evaluated_loss(const Model& model, const Result& truth, const Problem& problem,
                       SolveOptions options, const Tolerance& tolerance) {
  if (truth.arithmetic == Arithmetic::binary64) {
    const DoubleResult own = solve_double(model, problem, to_double(options.tolerance));
    if (is_finite(own.error_bound) && all_finite(own.value)) {
      return loss_against(truth, convert_all<Rational>(own.value), Rational(own.error_bound),
                          tolerance);
    }
  }
  options.arithmetic = options.arithmetic.value_or(Arithmetic::binary64);
  const Result own = solve(model, problem, options);
  return loss_against(truth, own.value, own.error_bound, tolerance);
}

/// In a KL or χ² ball nature's reply is only some row of the ball. Its worth is at least the truth
/// if nature opposes, and else bounds it from the wrong side.
bool one_step_can_prove(const Model& model, const Problem& problem) {
  return !problem.horizon && !(problem.nature_helps && is_irrational(model));
}

/// Of these states, those whose action is provably worse for one step than the optimum.
std::vector<Index> falling_short(const Model& model, const Result& truth, const Problem& problem,
                                 const std::vector<Index>& states) {
  // The sign of a gain does not show how it moves, nor do the first step's values show the next's.
  if (!truth.infinite.empty() || !one_step_can_prove(model, problem)) return {};
  const Objective objective(problem);
  const Mdp<Rational> mdp = lower<Rational>(model, problem);
  const Potential<Rational> optimum = potential_of(truth);
  Advantages<Rational> advantages(mdp, optimum, Discounting<Rational>::of(objective.leak()));
  const Rational doubt = 2 * absolute_error(truth) * advantages.scale();
  std::vector<Index> found;
  for (const Index s : states) {
    const Advantage<Rational> own = advantages.of(s, 0);
    if ((objective.value_is_gain() ? own.gain : own.bias.value) < -doubt) found.push_back(s);
  }
  return found;
}

/// A policy held against an inexact result, in the sign of an Mdp. One sweep from the result's
/// witness bounds the loss. The policy is evaluated only if that bound is past the tolerance.
class InexactJudge {
 public:
  InexactJudge(const Model& model, const Result& truth, const Problem& problem,
               const std::vector<Index>& departed)
      : model_(model),
        truth_(truth),
        problem_(problem),
        departed_(departed),
        best_(negated_if_costs(truth.value, problem)),
        witness_(truth.witness.lower.bias.empty()
                     ? std::vector<Rational>(best_.size())
                     : negated_if_costs(truth.witness.lower.bias, problem)),
        swept_(residual(model, problem, witness_, truth.arithmetic)) {}

  PolicyFinding run(const SolveOptions& options, const Tolerance& tolerance) && {
    const Objective objective(problem_);
    Audit::Error swept =
        objective.has_bias() ? bound_gain_loss() : bound_value_loss(objective.discount());
    swept.state = static_cast<Index>(&least(swept_.of) - swept_.of.data());
    finding_.loss = loss_within(truth_, tolerance, [&](Index) { return swept.upper; });
    finding_.loss.largest = std::move(swept);
    if (finding_.loss.verdict != Audit::Verdict::pass) {
      finding_.loss = evaluated_loss(model_, truth_, problem_, options, tolerance);
      if (objective.has_bias()) place_gain_loss();  // With a discount the sweep has placed it.
    }
    return std::move(finding_);
  }

 private:
  [[nodiscard]] Rational floor() const { return least(swept_.of) - swept_.error; }

  [[nodiscard]] Audit::Error bound_gain_loss() const {
    return {0, greatest(best_) + truth_.error_bound - floor()};
  }

  /// The optimum lies between w + low and w + high, and the policy earns w + floor / (1 − γ).
  Audit::Error bound_value_loss(const Rational& discount) {
    const std::vector<Rational> offset = difference(best_, witness_);
    const Rational low = least(offset) - truth_.error_bound;
    const Rational high = greatest(offset) + truth_.error_bound;
    const Rational par = low - discount * high - swept_.error;
    for (const Index s : departed_) {
      if (swept_.of[s] < par) finding_.wrong.push_back(s);
    }
    return {std::max<Rational>(par - least(swept_.of), 0), high - floor() / (1 - discount)};
  }

  void place_gain_loss() {
    if (finding_.loss.largest.lower == 0) return;
    if (span(truth_.value) > 2 * truth_.error_bound) {
      finding_.wrong = falling_short(model_, truth_, problem_, departed_);
    }
    // One change that alone makes a nearly optimal policy lose is wrong, whatever the bias.
    if (departed_.size() == 1 && finding_.loss.largest.lower > truth_.policy_loss_bound.value()) {
      finding_.wrong = departed_;
    }
    for (const Index s : departed_) {
      if (swept_.of[s] + swept_.error < best_[s] - truth_.error_bound &&
          !std::binary_search(finding_.wrong.begin(), finding_.wrong.end(), s)) {
        finding_.doubtful.push_back(s);
      }
    }
  }

  const Model& model_;
  const Result& truth_;
  const Problem& problem_;
  const std::vector<Index>& departed_;
  std::vector<Rational> best_;
  std::vector<Rational> witness_;
  Residual swept_;
  PolicyFinding finding_;
};

/// No one step shows that a policy never arrives, so these problems evaluate it.
PolicyFinding judge_by_evaluation(const Model& model, const Result& truth, const Problem& problem,
                                  const std::vector<Index>& departed, SolveOptions options,
                                  const Tolerance& tolerance) {
  options.arithmetic = truth.arithmetic == Arithmetic::exact
                           ? Arithmetic::exact
                           : options.arithmetic.value_or(Arithmetic::binary64);
  const Result own = solve(model, problem, options);
  PolicyFinding finding;
  std::vector<Index> losing;
  for (Index s = 0; s < model.states(); ++s) {
    const Rational own_error = error_at(own, s);
    const Rational doubt = error_at(truth, s) + own_error;
    const Rational loss = (truth.value[s] - own.value[s]) * (problem.minimize ? -1 : 1);
    const bool endless = infinity_at(truth, s) != infinity_at(own, s);
    if (endless && !finding.endless) finding.endless = s;
    if (std::ranges::binary_search(departed, s) && (endless || loss > doubt)) losing.push_back(s);
    if (endless || infinity_at(truth, s) != 0) continue;
    add_loss(finding.loss, tolerance, truth, s, own.value[s], own_error);
    if (loss - doubt > finding.outright.lower) finding.outright = {loss - doubt, loss + doubt, s};
  }
  const std::vector<Index> short_of_best = falling_short(model, truth, problem, losing);
  finding.loses_by_ties = !Objective(problem).shows_solution() &&
                          one_step_can_prove(model, problem) && !losing.empty() &&
                          short_of_best.empty() && truth.infinite.empty();
  const bool alone =
      departed.size() == 1 &&
      (finding.endless ||
       (!problem.relative && finding.loss.largest.lower > truth.policy_loss_bound.value()));
  finding.wrong = alone ? departed : short_of_best;
  if (finding.wrong.empty()) finding.doubtful = std::move(losing);
  return finding;
}

}  // namespace

PolicyFinding judge_policy(const Model& model, const Result& truth, const SolveOptions& options,
                           const Policy& policy, const Tolerance& tolerance) {
  const std::vector<Index> departed = departures(policy, truth.policy);
  const Problem problem = with_policy(truth.problem, policy);
  if (departed.empty() && (!problem.relative || truth.policy_loss_bound == 0)) {
    const auto [lower, upper] = witnessed_ends(truth);
    return {loss_within(truth, tolerance, [&, lower = lower, upper = upper](Index s) -> Rational {
      if (infinity_at(truth, s) != 0) return 0;
      return lower != nullptr ? (*upper)[s] - (*lower)[s] : truth.policy_loss_bound.value();
    })};
  }
  if (problem.relative || !Objective(problem).shows_solution()) {
    return judge_by_evaluation(model, truth, problem, departed, options, tolerance);
  }
  if (truth.arithmetic == Arithmetic::exact)
    return judge_exactly(model, truth, problem, departed, tolerance);
  return InexactJudge(model, truth, problem, departed).run(options, tolerance);
}

}  // namespace rmdp::auditing
