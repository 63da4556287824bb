#include "rmdp/solve/entry_size.hpp"

#include <algorithm>

#include "rmdp/model/reward_range.hpp"
#include "rmdp/numbers/scalar.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp {

Rational default_share() { return {1, 1'000'000}; }

Rational size_floor(const Model& model, const Problem& problem) {
  return Objective(problem).earns_rewards() ? std::min<Rational>(largest_reward(model), 1) : 1;
}

Rational tolerance_unit(const Result& result) {
  return result.problem.relative ? 1 : std::max<Rational>(sup_norm(result.value), 1);
}

std::pair<const std::vector<Rational>*, const std::vector<Rational>*> witnessed_ends(
    const Result& result) {
  const Witness& witness = result.witness;
  const Objective asked(result.problem);
  if (result.arithmetic == Arithmetic::exact || !witness.upper || asked.has_bias()) return {};
  if (asked.value_is_gain()) return {&witness.lower.gain, &witness.upper->gain};
  return {&witness.lower.bias, &witness.upper->bias};
}

Rational error_at(const Result& result, Index state) {
  if (result.error_bound == 0 || infinity_at(result, state) != 0) return 0;
  const Rational& value = result.value[state];
  const auto [lower, upper] = witnessed_ends(result);
  if (lower != nullptr) return std::max<Rational>((*upper)[state] - value, value - (*lower)[state]);
  return result.problem.relative ? result.error_bound * abs(value) : result.error_bound;
}

std::pair<Rational, Rational> bounds_at(const Result& result, Index state) {
  const auto [lower, upper] = witnessed_ends(result);
  const Rational error = error_at(result, state);
  Rational least = lower != nullptr ? (*lower)[state] : Rational(result.value[state] - error);
  Rational most = upper != nullptr ? (*upper)[state] : Rational(result.value[state] + error);
  if (Objective(result.problem).earns_rewards()) return {std::move(least), std::move(most)};
  return {std::max<Rational>(least, 0), std::min<Rational>(most, 1)};
}

std::optional<Bounds> greatest_gap(const Result& one, const Result& other) {
  Bounds ends;
  for (Index s = 0; s < one.value.size(); ++s) {
    if (infinity_at(one, s) != infinity_at(other, s)) return std::nullopt;
    const Rational gap = abs(one.value[s] - other.value[s]);
    const Rational error = error_at(one, s) + error_at(other, s);
    ends = {std::max<Rational>(ends.lower, gap - error),
            std::max<Rational>(ends.upper, gap + error)};
  }
  return ends;
}

}  // namespace rmdp
