#include "rmdp/solve/enclosure.hpp"

#include "rmdp/bellman/operators.hpp"
#include "rmdp/solve/appraisal.hpp"

namespace rmdp {

std::vector<Rational> Enclosure::centres() const {
  const Rational middle = (low + high) / 2;
  if (leak > 0) return shifted(witness.vector, middle / leak);
  std::vector<Rational> result(witness.vector.size(), middle);
  for (std::size_t s = 0; s < witness.lower_gain.size(); ++s) {
    result[s] += (witness.lower_gain[s] + witness.upper_gain[s]) / 2;
  }
  return result;
}

Rational Enclosure::width() const {
  if (leak > 0) return (high - low) / leak;
  if (witness.lower_gain.empty()) return high - low;
  return greatest(difference(witness.upper_gain, witness.lower_gain)) + high - low;
}

Rational Enclosure::scale() const {
  if (leak > 0) {
    return std::max({Rational(1), greatest(witness.vector) + low / leak,
                     -(least(witness.vector) + high / leak)});
  }
  if (witness.lower_gain.empty()) return std::max({Rational(1), low, -high});
  return std::max(
      {Rational(1), greatest(witness.lower_gain) + low, -(least(witness.upper_gain) + high)});
}

template <class T>
std::optional<Enclosure> enclose(const Mdp<T>& mdp, const Rational& leak, const std::vector<T>& v) {
  const T size = mdp.magnitude + sup_norm(v);
  if (!is_finite(size * T(16))) return std::nullopt;
  const std::vector<T> rows = row_values(mdp, v, convert<T>(1 - leak));
  const std::vector<T> residual = difference(state_values(mdp, rows), v);
  if (!all_finite(residual)) return std::nullopt;
  const auto error = convert<Rational>(sweep_error(mdp.width, size));
  return Enclosure{leak,
                   {convert_all<Rational>(v), {}, {}},
                   mdp.share.empty() ? greedy_actions(mdp, rows) : std::vector<Index>(v.size()),
                   convert<Rational>(least(residual)) - error,
                   convert<Rational>(greatest(residual)) + error};
}

SideTest test_side(const Mdp<Rational>& mdp, const Rational& leak,
                   const std::vector<Rational>& level, const std::vector<Rational>& v,
                   const std::vector<Index>* options) {
  Appraisal<Rational> appraisal(mdp, level.empty() ? std::vector<Rational>(v.size()) : level, v,
                                1 - leak);
  const int outward = options == nullptr ? 1 : -1;
  SideTest test;
  std::optional<Rational> furthest;
  for (Index s = 0; s < mdp.states(); ++s) {
    for (Index option = 0; option < appraisal.options(s); ++option) {
      if (options != nullptr && option != (*options)[s]) continue;
      const auto [drift, excess] = appraisal.outlook(s, option);
      if (drift.sign() == outward) test.breaches.emplace_back(s, option);
      if (drift == 0 && (!furthest || (excess - *furthest).sign() == outward)) furthest = excess;
    }
  }
  if (furthest) test.slack = *furthest / appraisal.scale();
  return test;
}

template std::optional<Enclosure> enclose(const Mdp<double>&, const Rational&,
                                          const std::vector<double>&);
template std::optional<Enclosure> enclose(const Mdp<Real>&, const Rational&,
                                          const std::vector<Real>&);

}  // namespace rmdp
