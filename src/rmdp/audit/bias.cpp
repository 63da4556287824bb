// A bias is any solution of the optimality equation, and there may be many. So one that is far from
// ours fails for its distance only if the solution is proved unique up to a constant, or if all
// solutions are enclosed. Otherwise it is judged by its residual, with the true gain in the
// equation.
#include "rmdp/audit/judges.hpp"
#include "rmdp/bias/bounds.hpp"
#include "rmdp/bias/solutions.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/appraisal.hpp"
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
Audit::Error nested_residual(const Model& model, const Result& truth,
                             const std::vector<Rational>& h) {
  const Mdp<Rational> mdp = lower<Rational>(model, truth.problem);
  Appraisal<Rational> appraisal(mdp, negated_if_costs(truth.value, truth.problem), h, 1);
  std::vector<Rational> misses(h.size());
  for (Index s = 0; s < mdp.states(); ++s) {
    std::optional<Rational> best;
    for (Index option = 0; option < appraisal.options(s); ++option) {
      const auto [drift, excess, bend] = appraisal.outlook(s, option);
      if (drift == 0 && (!best || excess > *best)) best = excess;
    }
    misses[s] = abs(best.value());
  }
  Audit::Error error = largest(misses, 0);
  error.lower = error.upper /= appraisal.scale();
  return error;
}

}  // namespace

std::optional<BiasFinding> judge_bias(const Model& model, const Result& truth,
                                      const std::vector<Rational>& bias,
                                      const Rational& tolerance) {
  const bool exact = truth.arithmetic == Arithmetic::exact;
  const bool varies = gain_varies(truth);
  const Audit::Error apart = distance_up_to_constant(bias, truth.bias);
  if (exact && (apart.upper <= tolerance || (!varies && has_one_bias(model, truth)))) {
    return BiasFinding{apart, Audit::BiasTest::distance};
  }
  if (const auto bounds = exact || varies ? std::nullopt : enclose_bias(model, truth)) {
    const Between error = distance_to_solutions(bias, *bounds);
    return BiasFinding{{error.least, error.most, apart.state}, Audit::BiasTest::distance};
  }
  std::vector<Rational> h = negated_if_costs(bias, truth.problem);
  if (exact && varies) return BiasFinding{nested_residual(model, truth, h)};
  // Gains that differ by less than the error bound would make it another equation too.
  if (varies || (!exact && !has_one_gain(model, truth.problem))) return std::nullopt;
  const Rational centre = (least(h) + greatest(h)) / 2;
  const Residual swept =
      residual(model, truth.problem, shifted(std::move(h), -centre), truth.arithmetic);
  return BiasFinding{distance(swept.of, negated_if_costs(truth.value, truth.problem),
                              swept.error + absolute_error(truth))};
}

}  // namespace rmdp::auditing
