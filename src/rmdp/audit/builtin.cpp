#include "rmdp/audit/builtin.hpp"

#include <fmt/format.h>

#include "rmdp/audit/campaign.hpp"
#include "rmdp/audit/judges.hpp"
#include "rmdp/bellman/operators.hpp"
#include "rmdp/error.hpp"

namespace rmdp::auditing {

Rational relative_tolerance(const Rational& absolute, const Result& truth) {
  return absolute / std::max<Rational>(sup_norm(truth.value), 1);
}

Rational true_error(const std::vector<double>& found, const std::vector<Rational>& truth) {
  return distance(convert_all<Rational>(found), truth, 0).upper;
}

bool keeps_bound(const DoubleResult& found, const Result& truth) {
  return found.error_bound == INFINITY ||
         (all_finite(found.value) && is_finite(found.error_bound) &&
          true_error(found.value, truth.value) <= Rational(found.error_bound));
}

SolverAudit audit_builtin(const Problem& problem, const SolverAuditOptions& options) {
  if (options.tolerance <= 0) throw InputError("a double solver needs a positive tolerance");
  const auto contestant = [&](const Model& model) -> Reply {
    const Result truth = solve_exact(model, problem);
    const DoubleResult alone = solve_double(model, problem);
    if (!keeps_bound(alone, truth)) {
      return Mishap{SolverAudit::Fault::wrong_answer,
                    fmt::format("the error is above the proved bound of {}", alone.error_bound)};
    }
    const Result full = solve(
        model, problem,
        {Arithmetic::binary64, std::nullopt, relative_tolerance(options.tolerance / 2, truth)});
    return submission_of(model, problem, {.value = full.value, .policy = full.policy});
  };
  return run_campaign(contestant, problem, options);
}

}  // namespace rmdp::auditing
