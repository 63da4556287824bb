#include "rmdp/audit/tolerance.hpp"

#include <algorithm>

#include "rmdp/error.hpp"
#include "rmdp/solve/entry_size.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp::auditing {

Tolerance::Tolerance(const Model& model, const Problem& problem,
                     const std::optional<Rational>& given)
    : least_(given.value_or(default_share())) {
  if (least_ < 0) throw InputError("the tolerance must not be negative");
  if (given || problem.relative) return;
  floor_ = size_floor(model, problem);
  least_ *= *floor_;
}

Rational Tolerance::at(const Rational& size) const {
  return floor_ && size > *floor_ ? default_share() * size : least_;
}

void Measure::add(const Tolerance& tolerance, const Result& truth, Index state,
                  const Rational& lower, Rational upper) {
  const Rational doubt = upper <= tolerance.least() ? 0 : error_at(truth, state);
  add(tolerance, truth.value[state], doubt, state, lower, std::move(upper));
}

void Measure::add(const Tolerance& tolerance, const Rational& right, const Rational& doubt,
                  Index state, const Rational& lower, Rational upper) {
  using Verdict = Audit::Verdict;
  tick();
  if (lower > largest.lower || (largest.lower == 0 && upper > largest.upper)) largest.state = state;
  if (lower > largest.lower) largest.lower = lower;
  if (upper > largest.upper) largest.upper = upper;
  if (upper <= tolerance.least()) return;
  const Rational size = abs(right);
  if (upper <= tolerance.at(size - doubt)) return;
  const Verdict own = lower > tolerance.at(size + doubt) ? Verdict::fail : Verdict::undecided;
  const bool is_worse = own == Verdict::fail ? verdict != own || lower > culprit.lower
                                             : verdict != Verdict::fail && upper > culprit.upper;
  if (!is_worse) return;
  verdict = own;
  culprit = {std::max<Rational>(lower, 0), std::move(upper), state};
}

Measure measured(const Audit::Error& error, const Rational& limit) {
  using Verdict = Audit::Verdict;
  if (error.upper <= limit) return {error};
  return {error, error.lower > limit ? Verdict::fail : Verdict::undecided, error};
}

}  // namespace rmdp::auditing
