#include "rmdp/audit/builtin.hpp"

#include <fmt/format.h>

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/audit/campaign.hpp"
#include "rmdp/audit/judges.hpp"
#include "rmdp/bellman/operators.hpp"
#include "rmdp/error.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/entry_size.hpp"

namespace rmdp::auditing {

Rational relative_tolerance(const Rational& absolute, const Result& truth) {
  return absolute / tolerance_unit(truth);
}

Rational true_error(const std::vector<double>& found, const std::vector<Rational>& truth) {
  return distance(convert_all<Rational>(found), truth, 0).upper;
}

bool keeps_bound(const DoubleResult& found, const Result& truth) {
  if (found.error_bound == INFINITY) return true;
  if (!is_finite(found.error_bound)) return false;
  for (Index s = 0; s < found.value.size(); ++s) {
    const double value = found.value[s];
    if (const int sign = infinity_at(truth, s); sign != 0 || !is_finite(value)) {
      if (sign == 0 || value != (sign > 0 ? INFINITY : -INFINITY)) return false;
      continue;
    }
    const Rational unit(truth.problem.relative ? abs(value) : 1.0);
    if (abs(Rational(value) - truth.value[s]) >
        unit * Rational(found.error_bound) + error_at(truth, s))
      return false;
  }
  return true;
}

SolverAudit audit_builtin(const Problem& asked, const SolverAuditOptions& options) {
  if (options.tolerance && *options.tolerance <= 0)
    throw InputError("a double solver needs a positive tolerance");
  const auto tested = [&](const Model& model, const Problem& problem) -> Reply {
    constexpr unsigned kDigits = 40;
    const Result truth = is_irrational(model)
                             ? solve(model, without_threshold(problem), {Arithmetic::mpfr, kDigits})
                             : solve_exact(model, problem);
    const DoubleResult alone = solve_double(model, problem);
    if (!keeps_bound(alone, truth)) {
      return Mishap{SolverAudit::Fault::wrong_answer,
                    fmt::format("the error is above the proved bound of {}", alone.error_bound)};
    }
    SolveOptions accuracy{Arithmetic::binary64};
    if (options.tolerance) accuracy.tolerance = relative_tolerance(*options.tolerance / 2, truth);
    const Result full = solve(model, problem, accuracy);
    return submission_of(model, problem,
                         {.value = full.value, .policy = full.policy, .infinite = full.infinite});
  };
  return run_campaign(tested, asked, options);
}

}  // namespace rmdp::auditing
