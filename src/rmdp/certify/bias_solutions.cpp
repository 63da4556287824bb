#include "rmdp/certify/bias_solutions.hpp"

#include "rmdp/ambiguity/rounding.hpp"
#include "rmdp/bellman/operators.hpp"

namespace rmdp {
namespace {

Between span_between(const std::vector<Rational>& lower, const std::vector<Rational>& upper) {
  return {std::max<Rational>(greatest(lower) - least(upper), 0), greatest(upper) - least(lower)};
}

}  // namespace

bool gain_varies(const Result& result) {
  const Rational unit = result.problem.relative ? sup_norm(result.value) : 1;
  return span(result.value) > 2 * result.error_bound * unit;
}

Between span_of_solutions(const BiasBounds& bounds) {
  return span_between(bounds.lower, bounds.upper);
}

Between distance_to_solutions(const std::vector<Rational>& bias, const BiasBounds& bounds) {
  const Between apart =
      span_between(difference(bias, bounds.upper), difference(bias, bounds.lower));
  return {apart.least / 2, apart.most / 2};
}

// A row that is best for h is worth g + h(s) at h, and no less at the upper bound.
std::vector<bool> possibly_greedy_rows(const Model& model, const Result& enclosed) {
  const StandardRounding rounding;
  const Mdp<double> mdp = lower<double>(model);
  const std::vector<double> below = convert_all<double>(enclosed.bias_bounds.value().lower);
  const std::vector<double> above = convert_all<double>(enclosed.bias_bounds.value().upper);
  const double gain = to_double(enclosed.value[0] - enclosed.error_bound);
  const double size = mdp.magnitude + abs(gain) + sup_norm(below) + sup_norm(above);
  std::vector<bool> possible(mdp.reward.size(), true);
  if (!is_finite(16 * size)) return possible;
  // The second half covers the conversions and the sums here.
  double error = 2 * sweep_error(mdp.width, size);
  const std::vector<double> worth = row_values(mdp, above, 1.0, &error);
  for (Index s = 0; s < mdp.states(); ++s) {
    for (Index row = mdp.first_row[s]; row < mdp.first_row[s + 1]; ++row) {
      possible[row] = worth[row] + error >= gain + below[s];
    }
  }
  return possible;
}

}  // namespace rmdp
