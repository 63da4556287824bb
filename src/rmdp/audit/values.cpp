// The judges of an answer's values, and of its own bounds on them.
#include "rmdp/audit/judges.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/entry_size.hpp"
#include "rmdp/support/state_set.hpp"
#include "rmdp/support/tick.hpp"

namespace rmdp::auditing {
namespace value_judges {
namespace {

struct ValueJudge {
  const Result& truth;
  const Tolerance& tolerance;
  ValueFinding finding = {};

  void add(Index state, int infinity, const Rational& claimed, const Rational& doubt) {
    if (infinity != infinity_at(truth, state) && !finding.endless) {
      finding.endless = {state, infinity == 0  ? Entry(claimed)
                                : infinity > 0 ? Entry(kInfinite)
                                               : Entry(kNegativeInfinite)};
    }
    if (infinity != 0 || infinity_at(truth, state) != 0) return;
    const Rational apart = abs(claimed - truth.value[state]);
    Rational lower = apart - doubt;
    Rational upper = apart + doubt;
    if (truth.problem.relative) {
      const Rational unit = abs(claimed != 0 ? claimed : truth.value[state]);
      if (unit == 0) return;
      lower /= unit;
      upper /= unit;
    }
    Measure& error = finding.error;
    error.add(tolerance, truth, state, lower, upper);
    if (error.verdict != Audit::Verdict::pass && error.culprit.state == state &&
        error.culprit.upper == upper) {
      finding.dispute = {state, claimed};
    }
  }

  /// The least of several numbers is off by no more than the one that is off most.
  void add_range(const std::vector<Index>& states, const std::array<Entry, 2>& range) {
    const auto order = [&](Index s) { return std::pair(infinity_at(truth, s), truth.value[s]); };
    const auto [least, greatest] = std::ranges::minmax(states, {}, order);
    Rational doubt = 0;
    for (const Index s : states) doubt = std::max(doubt, error_at(truth, s));
    for (const auto& [state, end] : {std::pair(least, range[0]), std::pair(greatest, range[1])}) {
      const int infinity = infinity_in(end);
      add(state, infinity, infinity == 0 ? std::get<Rational>(end) : Rational(0), doubt);
    }
  }
};

/// How far a bound of this size may have been moved, whether it was printed to fixed places or to
/// significant digits.
Rational rounding_at(const Submission::Bounds& bounds, const Rational& size) {
  Rational printing = bounds.rounding;
  if (bounds.digits > 0 && size > 0) {
    const long last = decimal_exponent(size) + 1 - bounds.digits;
    const Rational unit(power_of_ten(static_cast<unsigned>(std::abs(last))));
    printing = std::max<Rational>(printing, (last < 0 ? Rational(1 / unit) : unit) / 2);
  }
  return printing + rounding_of_doubles() * size;
}

}  // namespace
}  // namespace value_judges

ValueFinding judge_values(const Model& model, const Submission& submission, const Result& truth,
                          const Tolerance& tolerance) {
  value_judges::ValueJudge judge{truth, tolerance};
  for (std::size_t i = 0; submission.value && i < submission.value->size(); ++i) {
    const Index s = submission.state_of(i);
    if (i == 0) judge.finding.error.largest.state = s;
    judge.add(s, submission.infinity_of(i), (*submission.value)[i], error_at(truth, s));
  }
  for (const auto& range : submission.ranges) judge.add_range(initial_states(model), range);
  return std::move(judge.finding);
}

BoundFinding judge_bounds(const Submission::Bounds& bounds, const Result& truth,
                          const Tolerance& tolerance) {
  using Verdict = Audit::Verdict;
  BoundFinding finding;
  for (const auto& [state, end] : bounds.ends) {
    tick();
    if (const int infinity = infinity_at(truth, state); infinity != 0 || !end) {
      if (infinity == -bounds.side) continue;
      return {Verdict::fail,
              {state, end ? Entry(*end) : Entry(bounds.side < 0 ? kInfinite : kNegativeInfinite)}};
    }
    const Rational& value = truth.value[state];
    const Rational past = bounds.side < 0 ? *end - value : value - *end;
    const Rational doubt = error_at(truth, state);
    if (past <= doubt && past + doubt <= tolerance.least() && !truth.problem.relative) continue;
    const Rational size = std::max<Rational>(abs(value) - doubt, 0);
    const Rational allowed = truth.problem.relative ? tolerance.least() * size : tolerance.at(size);
    if (past - doubt > std::min<Rational>(allowed, value_judges::rounding_at(bounds, size)))
      return {Verdict::fail, {state, *end}};
    if (past + doubt > allowed) finding = {Verdict::undecided, {state, *end}};
  }
  return finding;
}

}  // namespace rmdp::auditing
