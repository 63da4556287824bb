// The distances and the one sweep that the judges share.
#include "rmdp/ambiguity/rounding.hpp"
#include "rmdp/audit/judges.hpp"
#include "rmdp/bellman/operators.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp::auditing {

Audit::Error largest(const std::vector<Rational>& deviations, const Rational& uncertainty) {
  const Rational& most = greatest(deviations);
  return {std::max<Rational>(most - uncertainty, 0), std::max<Rational>(most + uncertainty, 0),
          static_cast<Index>(&most - deviations.data())};
}

Audit::Error distance(const std::vector<Rational>& a, const std::vector<Rational>& b,
                      const Rational& uncertainty) {
  std::vector<Rational> apart = difference(a, b);
  for (Rational& x : apart) {
    if (x < 0) x.backend().negate();
  }
  return largest(apart, uncertainty);
}

Rational absolute_error(const Result& result) {
  return result.problem.relative ? result.error_bound * sup_norm(result.value) : result.error_bound;
}

Audit::Error distance_up_to_constant(const std::vector<Rational>& a,
                                     const std::vector<Rational>& b) {
  const std::vector<Rational> apart = difference(a, b);
  const Rational& low = least(apart);
  const Rational& high = greatest(apart);
  // Both ends are equally far from the best constant. Blame the one that fewer states are near.
  const Rational middle = (low + high) / 2;
  const auto above = static_cast<std::size_t>(
      std::count_if(apart.begin(), apart.end(), [&](const Rational& x) { return x > middle; }));
  return {high - middle, high - middle,
          static_cast<Index>((2 * above <= apart.size() ? &high : &low) - apart.data())};
}

Residual residual(const Model& model, const Problem& problem, const std::vector<Rational>& v,
                  Arithmetic arithmetic) {
  const Rational discount = Objective(problem).discount();
  if (arithmetic == Arithmetic::binary64) {
    const Mdp<double> mdp = lower<double>(model, problem);
    const std::vector<double> near = convert_all<double>(v);
    const double size = mdp.magnitude + sup_norm(near);
    if (is_finite(size * 16)) {
      // Rounding moves v by 2^-51 × size at most, and Tv − v by twice that.
      double error = sweep_error(mdp.width, size) + 0x1p-49 * size;
      const std::vector<double> swept =
          difference(state_values(mdp, row_values(mdp, near, to_double(discount), &error)), near);
      if (all_finite(swept)) return {convert_all<Rational>(swept), Rational(error)};
    }
  }
  const Mdp<Rational> mdp = lower<Rational>(model, problem);
  Residual found;
  found.of = difference(state_values(mdp, row_values(mdp, v, discount, &found.error)), v);
  return found;
}

}  // namespace rmdp::auditing
