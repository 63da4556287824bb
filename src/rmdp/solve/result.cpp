#include "rmdp/solve/result.hpp"

#include "rmdp/model/data.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/sweeps.hpp"

namespace rmdp {
namespace {

constexpr unsigned kBoundDigits = 2;
constexpr std::size_t kRationalSweep = 100'000;  // the most transitions

template <class T>
std::vector<T> from_zero(std::vector<T> v) {
  const T lowest = least(v);
  return shifted(std::move(v), -lowest);
}

/// A result is about the model as it was read, so it says where that is not what the file has.
Result result_for(const Model& model, const Problem& problem) {
  Result result;
  result.problem = problem;
  if (const std::string& notice = ModelData::of(model).rescaling; !notice.empty()) {
    result.notices.push_back(notice);
  }
  return result;
}

Policy chosen_policy(const Problem& problem, std::vector<Index> options) {
  return problem.policy ? *problem.policy : Policy::deterministic(std::move(options));
}

void round_all(std::vector<Rational>& v, unsigned places) {
  for (Rational& x : v) x = round_to_places(x, places);
}

/// What a given policy can lose: its own lower end, against the upper end that the same vector
/// gives for all actions.
Rational loss_of_given_policy(const Model& model, const Problem& problem, const Enclosure& own) {
  const Problem free = without_policy(problem);
  // Rounding the vector to doubles is well within the margin of the kernel's error bound.
  const auto sweep =
      model.transitions() > kRationalSweep
          ? iterate_sweeps(model, free, INFINITY, convert_all<double>(own.witness.vector))
          : std::nullopt;
  const Rational high =
      sweep ? Rational(sweep->high)
            : test_side(lower<Rational>(model, free), own.leak, {}, own.witness.vector, nullptr)
                  .slack;
  if (own.leak > 0) return (high - own.low) / own.leak;
  return high - own.low - (own.witness.lower_gain.empty() ? 0 : least(own.witness.lower_gain));
}

}  // namespace

Result exact_result(const Model& model, const Problem& problem,
                    const Potential<Rational>& potential, std::vector<Index> options) {
  Result result = result_for(model, problem);
  auto [value, bias] = Objective(problem).values({potential.gain, potential.bias});
  result.value = negated_if_costs(std::move(value), problem);
  if (!bias.empty()) result.bias = from_zero(negated_if_costs(std::move(bias), problem));
  result.span = span(potential.bias);
  result.policy = chosen_policy(problem, std::move(options));
  if (!problem.policy) result.policy_loss_bound = 0;
  return result;
}

Result rounded_result(const Model& model, const Problem& problem, Enclosure enclosure,
                      unsigned least_places) {
  Result result = result_for(model, problem);
  const Rational width = enclosure.width();
  result.value = negated_if_costs(enclosure.centres(), problem);
  // Print a digit or two past the bound, but not the hundreds that a bound of nearly 0 would allow.
  const long useful = width == 0 ? 0 : 1 - decimal_exponent(width);
  result.places = std::max<unsigned>(least_places, std::clamp<long>(useful, 0, least_places + 20L));
  const std::vector<Rational> centres = result.value;
  round_all(result.value, result.places);
  Rational rounding(Integer(1), 2 * power_of_ten(result.places));
  if (centres == result.value) rounding = 0;
  result.error_bound = round_to_digits(width / 2 + rounding, kBoundDigits, Rounding::up);
  result.policy_loss_bound =
      round_to_digits(problem.policy ? loss_of_given_policy(model, problem, enclosure) : width,
                      kBoundDigits, Rounding::up);
  result.policy = chosen_policy(problem, std::move(enclosure.options));

  if (Objective(problem).has_bias()) {
    result.bias = from_zero(negated_if_costs(enclosure.bias(), problem));
    round_all(result.bias, result.places);
  }
  result.span = span(result.bias.empty() ? result.value : result.bias);

  Witness& witness = enclosure.witness;
  if (problem.minimize) std::swap(witness.lower_gain, witness.upper_gain);
  result.witness = {negated_if_costs(std::move(witness.vector), problem),
                    negated_if_costs(std::move(witness.lower_gain), problem),
                    negated_if_costs(std::move(witness.upper_gain), problem)};

  return result;
}

DoubleResult double_result(const Problem& problem, Enclosure enclosure) {
  DoubleResult result;
  result.value = negated_if_costs(convert_all<double>(enclosure.centres()), problem);
  if (Objective(problem).has_bias()) {
    result.bias = from_zero(negated_if_costs(convert_all<double>(enclosure.bias()), problem));
  }
  // Each conversion is within 2^-51 relatively; the last factor covers this line's own rounding.
  result.error_bound =
      (to_double(enclosure.width() / 2) + 0x1p-51 * sup_norm(result.value) + 0x1p-1022) *
      (1 + 0x1p-48);
  result.policy = chosen_policy(problem, std::move(enclosure.options));
  return result;
}

}  // namespace rmdp
