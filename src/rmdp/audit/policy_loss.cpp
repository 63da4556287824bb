// What a policy loses, and in which states it goes wrong.
//
// With a discount, an action is wrong if its value at the optimum is below the state's. On average
// reward, it is wrong if it lowers the expected optimal gain; or if it keeps that gain but falls
// short in reward plus bias, in a state that the policy revisits for ever at a loss. Falling short
// in a state that is left for good costs no gain. A policy that loses has one fault or the other.
#include "rmdp/audit/judges.hpp"
#include "rmdp/solve/appraisal.hpp"
#include "rmdp/solve/result.hpp"
#include "rmdp/support/components.hpp"

namespace rmdp::auditing {
namespace {

Problem evaluation_of(const Policy& policy, Problem problem) {
  problem.policy = policy;
  return problem;
}

/// Where the policy may differ from the one found, which is deterministic.
std::vector<Index> departures(const Policy& policy, const Policy& found) {
  std::vector<Index> states;
  for (Index s = 0; s < policy.states(); ++s) {
    if (policy.actions()[s] != found.actions()[s] ||
        (!policy.is_deterministic() && policy.choices(s).size() > 1)) {
      states.push_back(s);
    }
  }
  return states;
}

Audit::Error loss_against(const Result& truth, const std::vector<Rational>& own,
                          const Rational& own_error) {
  return largest(negated_if_costs(difference(truth.value, own), truth.problem),
                 truth.error_bound + own_error);
}

/// The recurrent states of an exactly evaluated policy, under nature's best reply.
std::vector<bool> recurrent_states(const Mdp<Rational>& mdp, const Result& own) {
  Appraisal<Rational> appraisal(mdp, negated_if_costs(own.value, own.problem),
                                negated_if_costs(own.bias, own.problem), 1);
  Chain<Rational> chain;
  for (Index s = 0; s < mdp.states(); ++s) appraisal.append(s, 0, chain);
  const SparseRows<Rational>& rows = chain.rows;
  const Components classes = strong_components(rows.first, rows.column);
  const std::vector<bool> closed = closed_components(classes, rows.first, rows.column);
  std::vector<bool> recurrent(mdp.states());
  for (Index s = 0; s < mdp.states(); ++s) recurrent[s] = closed[classes.of[s]];
  return recurrent;
}

PolicyFinding judge_exactly(const Model& model, const Result& truth, const Problem& problem,
                            const std::vector<Index>& departed) {
  const Mdp<Rational> mdp = lower<Rational>(model, problem);
  const bool average = !problem.discount;
  Appraisal<Rational> appraisal(
      mdp, average ? negated_if_costs(truth.value, problem) : std::vector<Rational>(model.states()),
      negated_if_costs(average ? truth.bias : truth.value, problem), problem.discount.value_or(1));
  PolicyFinding finding;
  std::vector<Index> short_of_bias;
  for (const Index s : departed) {
    const auto [drift, excess] = appraisal.outlook(s, 0);
    if (drift < 0 || excess < 0)
      (average && drift == 0 ? short_of_bias : finding.wrong).push_back(s);
  }
  // Then the policy attains the optimality equation.
  if (finding.wrong.empty() && short_of_bias.empty()) return finding;

  const Result own = solve_exact(model, problem);
  finding.loss = loss_against(truth, own.value, 0);
  if (finding.loss.upper == 0 || short_of_bias.empty()) return finding;
  const std::vector<bool> recurrent = recurrent_states(mdp, own);
  for (const Index s : short_of_bias) {
    if (recurrent[s] && own.value[s] != truth.value[s]) finding.wrong.push_back(s);
  }
  std::sort(finding.wrong.begin(), finding.wrong.end());
  return finding;
}

Audit::Error evaluated_loss(const Model& model, const Result& truth, const Problem& problem,
                            SolveOptions options) {
  if (truth.arithmetic == Arithmetic::binary64) {
    const DoubleResult own = solve_double(model, problem, to_double(options.tolerance));
    if (is_finite(own.error_bound) && all_finite(own.value)) {
      return loss_against(truth, convert_all<Rational>(own.value), Rational(own.error_bound));
    }
  }
  options.arithmetic = options.arithmetic.value_or(Arithmetic::binary64);
  const Result own = solve(model, problem, options);
  return loss_against(truth, own.value, own.error_bound);
}

/// The states whose action provably lowers the expected optimal gain.
std::vector<Index> drifting_down(const Model& model, const Result& truth, const Problem& problem,
                                 const std::vector<Index>& departed) {
  if (span(truth.value) <= 2 * truth.error_bound) return {};
  const Mdp<Rational> mdp = lower<Rational>(model, problem);
  Appraisal<Rational> appraisal(mdp, negated_if_costs(truth.value, problem),
                                std::vector<Rational>(model.states()), 1);
  const Rational doubt = 2 * truth.error_bound * appraisal.scale();
  std::vector<Index> states;
  for (const Index s : departed) {
    if (appraisal.outlook(s, 0).drift < -doubt) states.push_back(s);
  }
  return states;
}

}  // namespace

PolicyFinding judge_policy(const Model& model, const Result& truth, const SolveOptions& options,
                           const Policy& policy, const Rational& tolerance) {
  const std::vector<Index> departed = departures(policy, truth.policy);
  if (departed.empty()) return {{0, truth.policy_loss_bound.value()}};
  const Problem problem = evaluation_of(policy, truth.problem);
  if (truth.arithmetic == Arithmetic::exact) return judge_exactly(model, truth, problem, departed);

  const std::vector<Rational> best = negated_if_costs(truth.value, problem);
  const std::vector<Rational> w = negated_if_costs(truth.witness.vector, problem);
  const Residual swept = residual(model, problem, w, truth.arithmetic);
  const Rational floor = least(swept.of) - swept.error;
  PolicyFinding finding;
  if (problem.discount) {
    // The optimum lies between w + low and w + high, and the policy earns w + floor / (1 − γ).
    const std::vector<Rational> offset = difference(best, w);
    const Rational low = least(offset) - truth.error_bound;
    const Rational high = greatest(offset) + truth.error_bound;
    const Rational par = low - *problem.discount * high - swept.error;
    for (const Index s : departed) {
      if (swept.of[s] < par) finding.wrong.push_back(s);
    }
    finding.loss = {std::max<Rational>(par - least(swept.of), 0),
                    high - floor / (1 - *problem.discount)};
  } else {
    finding.loss = {0, greatest(best) + truth.error_bound - floor};
  }
  finding.loss.state = static_cast<Index>(&least(swept.of) - swept.of.data());
  if (finding.loss.upper <= tolerance) return finding;

  finding.loss = evaluated_loss(model, truth, problem, options);
  if (problem.discount || finding.loss.lower == 0) return finding;
  finding.wrong = drifting_down(model, truth, problem, departed);
  // One change that alone makes a nearly optimal policy lose is wrong, whatever the bias.
  if (departed.size() == 1 && finding.loss.lower > truth.policy_loss_bound.value()) {
    finding.wrong = departed;
  }
  for (const Index s : departed) {
    if (swept.of[s] + swept.error < best[s] - truth.error_bound &&
        !std::binary_search(finding.wrong.begin(), finding.wrong.end(), s)) {
      finding.doubtful.push_back(s);
    }
  }
  return finding;
}

}  // namespace rmdp::auditing
