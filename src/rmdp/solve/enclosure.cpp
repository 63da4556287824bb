#include "rmdp/solve/enclosure.hpp"

#include "rmdp/bellman/operators.hpp"
#include "rmdp/solve/appraisal.hpp"

namespace rmdp {

namespace {

Rational end_of(const Enclosure& enclosure, Index s, const Witness::Side& side,
                const std::vector<Rational>& gain, const Rational& slack) {
  if (enclosure.has_sides()) {
    if (enclosure.infinity(s) != 0) return 0;
    return side.bias.empty() ? side.gain[s] : side.bias[s];
  }
  if (enclosure.leak > 0) return enclosure.witness.vector[s] + slack / enclosure.leak;
  return gain.empty() ? slack : gain[s] + slack;
}

}  // namespace

int Enclosure::infinity(Index state) const {
  const Witness::Side& side = witness.lower;
  return side.bias.empty() || side.gain.empty() ? 0 : side.gain[state].sign();
}

Rational Enclosure::lower_end(Index state) const {
  return end_of(*this, state, witness.lower, witness.lower_gain, low);
}

Rational Enclosure::upper_end(Index state) const {
  return end_of(*this, state, witness.upper, witness.upper_gain, high);
}

bool Enclosure::meets(const Rational& tolerance, bool relative) const {
  if (!relative && !has_sides()) return width() <= tolerance * scale();
  // Such an answer may lie at one end, and its bound is rounded up.
  const Rational share = tolerance * Rational(9, 10);
  if (!relative) return width() <= share * scale();
  for (Index s = 0; s < states(); ++s) {
    const Rational lower = lower_end(s);
    const Rational upper = upper_end(s);
    if (upper - lower > share * std::max<Rational>({lower, -upper, 0})) return false;
  }
  return true;
}

std::vector<Rational> Enclosure::centres() const {
  if (has_sides()) {
    std::vector<Rational> result;
    for (Index s = 0; s < states(); ++s) result.push_back((lower_end(s) + upper_end(s)) / 2);
    return result;
  }
  const Rational middle = (low + high) / 2;
  if (leak > 0) return shifted(witness.vector, middle / leak);
  std::vector<Rational> result(witness.vector.size(), middle);
  for (std::size_t s = 0; s < witness.lower_gain.size(); ++s) {
    result[s] += (witness.lower_gain[s] + witness.upper_gain[s]) / 2;
  }
  return result;
}

Rational Enclosure::width() const {
  if (has_sides()) {
    Rational widest = 0;
    for (Index s = 0; s < states(); ++s)
      widest = std::max<Rational>(widest, upper_end(s) - lower_end(s));
    return widest;
  }
  if (leak > 0) return (high - low) / leak;
  if (witness.lower_gain.empty()) return high - low;
  return greatest(difference(witness.upper_gain, witness.lower_gain)) + high - low;
}

Rational Enclosure::scale() const {
  if (has_sides()) {
    Rational largest = 1;
    for (Index s = 0; s < states(); ++s)
      largest = std::max<Rational>({largest, lower_end(s), -upper_end(s)});
    return largest;
  }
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
      const auto [drift, excess, bend] = appraisal.outlook(s, option);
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
