// Judges an answer's Q-values against the proved ones.
#include "rmdp/audit/q_values.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/solve/action_worths.hpp"

namespace rmdp::auditing {

QFinding judge_q(const Model& model, const Submission& submission, const Result& truth,
                 const Tolerance& tolerance) {
  ActionWorths worths(model, truth);
  const int sign = truth.problem.minimize ? -1 : 1;
  const QLists& lists = submission.q.value();
  QFinding found;
  for (Index s = 0; s < lists.size(); ++s) {
    for (Index a = 0; a < lists[s].size(); ++a) {
      const Entry& entry = lists[s][a];
      if (entry == Entry(kNotKnown)) continue;
      const auto [low, high] = worths.of(s, a);
      const int infinity = sign * infinity_in(entry);
      if (infinity < low.level || infinity > high.level) {
        if (!found.endless) found.endless = {s, a};
      } else if (low.level != high.level && !found.unknown) {
        found.unknown = {s, a};
      }
      if (infinity != 0 || low.level != 0 || high.level != 0) continue;
      const auto& claimed = std::get<Rational>(entry);
      const Rational right = sign * (low.value + high.value) / 2;
      const Rational doubt = (high.value - low.value) / 2;
      const Rational apart = abs(claimed - right);
      if (submission.q_error_bound &&
          apart - doubt > *submission.q_error_bound + rounding_of_doubles() * abs(right) &&
          !found.past_bound) {
        found.past_bound = {s, a};
      }
      const Rational unit = !truth.problem.relative ? Rational(1)
                            : claimed != 0          ? abs(claimed)
                                                    : abs(right) + doubt;
      if (unit == 0) continue;
      const Rational most = (apart + doubt) / unit;
      Measure& error = found.error;
      error.add(tolerance, right, doubt, s, (apart - doubt) / unit, most);
      if (error.culprit.state == s && error.culprit.upper == most)
        found.culprit = {a, claimed, right};
    }
  }
  return found;
}

}  // namespace rmdp::auditing
