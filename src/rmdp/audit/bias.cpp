// A bias is any solution of the optimality equation, and there may be many. So one that is far from
// ours fails for its distance only if the solution is proved unique up to a constant, or if all
// solutions are enclosed. Otherwise a large residual fails it, with the true gain in the equation.
// A small one proves nothing, so it passes only if a solution is found near it.
#include "rmdp/audit/judges.hpp"
#include "rmdp/certify/bias_bounds.hpp"
#include "rmdp/certify/bias_solutions.hpp"
#include "rmdp/linear/exact/budget.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/propose/advantage.hpp"
#include "rmdp/propose/chain.hpp"
#include "rmdp/structure.hpp"
#include "rmdp/structure/one_gain.hpp"
#include "rmdp/structure/tight.hpp"

namespace rmdp::auditing {
namespace {

/// For an exact result of constant gain.
bool has_one_bias(const Model& model, const Result& truth) {
  // States that stop are not the model's own, and the search for held sets knows only balls.
  if (!truth.problem.until.empty()) return false;
  if (test_unichain(model).verdict == Unichain::Verdict::holds) return true;
  const Mdp<Rational> mdp = lower<Rational>(model, truth.problem);
  return mdp.share.empty() && !model.has_intervals() && !mdp.sets.helps &&
         find_held_sets(mdp, negated_if_costs(truth.bias, truth.problem)).outcome ==
             DisjointSets::Outcome::none;
}

/// Where gains differ, both players choose by gain first and only then by bias.
Index best_option(const Mdp<Rational>& mdp, Advantages<Rational>& advantages, Index state) {
  const auto order = [&](Index option) {
    Advantage<Rational> own = advantages.of(state, option);
    return std::pair(std::move(own.gain), std::move(own.bias.value));
  };
  Index best = 0;
  for (Index option = 1; option < mdp.options(state); ++option) {
    if (order(option) > order(best)) best = option;
  }
  return best;
}

Audit::Error nested_residual(const Model& model, const Result& truth,
                             const std::vector<Rational>& h) {
  const Mdp<Rational> mdp = lower<Rational>(model, truth.problem);
  const Potential<Rational> claimed{negated_if_costs(truth.value, truth.problem), h};
  Advantages<Rational> advantages(mdp, claimed);
  std::vector<Rational> misses(h.size());
  for (Index s = 0; s < mdp.states(); ++s) {
    misses[s] = abs(advantages.of(s, best_option(mdp, advantages, s)).bias.value);
  }
  Audit::Error error = largest(misses, 0);
  error.lower = error.upper /= advantages.scale();
  return error;
}

/// Follows the choices that are greedy for h, and keeps h's own level in each recurrent class. Both
/// vectors are in the sign of an Mdp.
std::optional<std::vector<Rational>> solution_near(const Model& model, const Result& truth,
                                                   std::vector<Rational> h) {
  constexpr int kMostSteps = 16;
  const ExactBudget budget(ExactLimits::of(model));
  const Mdp<Rational> mdp = lower<Rational>(model, truth.problem);
  const std::vector<Rational> gain = negated_if_costs(truth.value, truth.problem);
  for (int step = 0; step < kMostSteps; ++step) {
    Potential<Rational> potential{gain, h};
    Advantages<Rational> advantages(mdp, potential);
    Chain<Rational> chain(mdp.states());
    chain.open({0, mdp.states()});
    for (Index s = 0; s < mdp.states(); ++s)
      advantages.reply(s, best_option(mdp, advantages, s), chain.row(s));
    chain.evaluate(potential, {});
    const std::vector<Rational> bias = potential.bias;
    for (Index s = 0; s < mdp.states(); ++s) chain.row(s).reward = bias[s] - h[s];
    chain.evaluate(potential, {});
    h = difference(bias, potential.gain);
    if (nested_residual(model, truth, h).upper == 0) return h;
  }
  return std::nullopt;
}

Rational median_of(std::vector<Rational> v) {
  const auto middle = v.begin() + std::ssize(v) / 2;
  std::ranges::nth_element(v, middle);
  return *middle;
}

class BiasJudge {
 public:
  BiasJudge(const std::vector<Rational>& bias, const Tolerance& tolerance)
      : bias_(bias), tolerance_(tolerance), median_(median_of(bias)) {}

  /// Against every solution that lies between the bounds, up to a constant.
  [[nodiscard]] BiasFinding distance_to(const BiasBounds& bounds, Index state) const {
    const Between span = span_of_solutions(bounds);
    const Between apart = distance_to_solutions(bias_, bounds);
    const Audit::Error error{apart.least, apart.most, state};
    const Audit::Verdict verdict =
        one_shift_fits(bounds.lower, bounds.upper, span.least)  ? Audit::Verdict::pass
        : one_shift_fits(bounds.upper, bounds.lower, span.most) ? Audit::Verdict::undecided
                                                                : Audit::Verdict::fail;
    return {{error, verdict, error}, Audit::BiasTest::distance};
  }

  [[nodiscard]] BiasFinding distance_to(const std::vector<Rational>& solution) const {
    return distance_to({0, solution, solution}, distance_up_to_constant(bias_, solution).state);
  }

  /// A bias within the tolerance of a solution has at most twice that for its residual.
  [[nodiscard]] BiasFinding of_residual(const Audit::Error& residual, const Result& truth) const {
    if (!tolerance_.follows_size()) return {measured(residual, tolerance_.least())};
    return {
        measured(residual, 2 * tolerance_.at(std::max(span(truth.bias), sup_norm(truth.value))))};
  }

 private:
  /// The constant is arbitrary, so a huge one must not excuse an error. An entry's size counts only
  /// up to the span, and up to a thousand times its distance from the median. One state with a huge
  /// penalty widens the first but not the second. What doubles cannot hold is always excused.
  [[nodiscard]] Rational allowed_in(std::size_t state, const Rational& span) const {
    const Rational from_median = abs(bias_[state] - median_);
    const Rational size = abs(bias_[state]);
    return std::min<Rational>(
        tolerance_.at(std::min(size, span)),
        std::max<Rational>(1000 * tolerance_.at(from_median), rounding_of_doubles() * size));
  }

  /// Whether some c has bias − below − allowed ≤ c ≤ bias − above + allowed in every state.
  [[nodiscard]] bool one_shift_fits(const std::vector<Rational>& below,
                                    const std::vector<Rational>& above,
                                    const Rational& span) const {
    std::vector<Rational> least_shift = difference(bias_, below);
    std::vector<Rational> most_shift = difference(bias_, above);
    for (std::size_t s = 0; s < bias_.size(); ++s) {
      const Rational allowed = allowed_in(s, span);
      least_shift[s] -= allowed;
      most_shift[s] += allowed;
    }
    return greatest(least_shift) <= least(most_shift);
  }

  const std::vector<Rational>& bias_;
  const Tolerance& tolerance_;
  Rational median_;
};

bool passes(const BiasFinding& finding) { return finding.error.verdict == Audit::Verdict::pass; }

BiasFinding left_open(BiasFinding finding) {
  if (passes(finding))
    finding.error = {finding.error.largest, Audit::Verdict::undecided, finding.error.largest};
  return finding;
}

std::optional<BiasFinding> against_exact(const Model& model, const Result& truth,
                                         const std::vector<Rational>& bias, bool estimate,
                                         const BiasJudge& judge) {
  const bool varies = gain_varies(truth);
  BiasFinding apart = judge.distance_to(truth.bias);
  if (passes(apart) || (!estimate && !varies && has_one_bias(model, truth))) return apart;
  const std::vector<Rational> h = negated_if_costs(bias, truth.problem);
  BiasFinding missed = judge.of_residual(nested_residual(model, truth, h), truth);
  if (estimate && varies && !passes(missed)) return std::nullopt;
  if (estimate || !passes(missed) || missed.error.largest.upper == 0) return missed;
  if (const auto near = solution_near(model, truth, h)) {
    apart = judge.distance_to(negated_if_costs(*near, truth.problem));
    if (passes(apart)) return apart;
  }
  return left_open(std::move(missed));
}

}  // namespace

std::optional<BiasFinding> judge_bias(const Model& model, const Result& truth,
                                      const std::vector<Rational>& bias, bool estimate,
                                      const Tolerance& tolerance) {
  const BiasJudge judge(bias, tolerance);
  if (truth.arithmetic == Arithmetic::exact)
    return against_exact(model, truth, bias, estimate, judge);
  if (gain_varies(truth)) return std::nullopt;
  const std::optional<BiasBounds> bounds = enclose_bias(model, truth);
  if (bounds) {
    BiasFinding apart = judge.distance_to(*bounds, distance_up_to_constant(bias, truth.bias).state);
    if (!estimate || passes(apart)) return apart;
  }
  // Gains that differ by less than the error bound would make it another equation too.
  if (!bounds && !has_one_gain(model, truth.problem)) return std::nullopt;
  std::vector<Rational> h = negated_if_costs(bias, truth.problem);
  const Rational centre = (least(h) + greatest(h)) / 2;
  const Residual swept =
      residual(model, truth.problem, shifted(std::move(h), -centre), truth.arithmetic);
  BiasFinding missed =
      judge.of_residual(distance(swept.of, negated_if_costs(truth.value, truth.problem),
                                 swept.error + absolute_error(truth)),
                        truth);
  return estimate ? missed : left_open(std::move(missed));
}

}  // namespace rmdp::auditing
