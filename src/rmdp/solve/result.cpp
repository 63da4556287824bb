#include "rmdp/solve/result.hpp"

#include "rmdp/linear/exact/budget.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/model/reward_range.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/solve/iteration.hpp"
#include "rmdp/solve/printer.hpp"
#include "rmdp/solve/sweeps.hpp"
#include "rmdp/structure/notices.hpp"
#include "rmdp/support/state_set.hpp"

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
  if (problem.reach) result.problem.reach = as_set(*problem.reach);
  result.problem.avoid = as_set(problem.avoid);
  result.problem.until = as_set(problem.until);
  if (const std::string& notice = ModelData::of(model).notes.rescaling; !notice.empty()) {
    result.notices.push_back(notice);
  }
  std::ranges::move(question_notices(model, problem), std::back_inserter(result.notices));
  return result;
}

Policy chosen_policy(const Problem& problem, std::vector<Index> options) {
  return problem.policy ? *problem.policy : Policy::deterministic(std::move(options));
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

Witness::Side in_users_sign(Witness::Side side, const Problem& problem) {
  return {negated_if_costs(std::move(side.gain), problem),
          negated_if_costs(std::move(side.bias), problem),
          negated_if_costs(std::move(side.slope), problem)};
}

Witness in_users_sign(Witness witness, const Problem& problem) {
  if (problem.minimize) {
    std::swap(witness.lower_gain, witness.upper_gain);
    std::swap(witness.lower, witness.upper);
  }
  return {negated_if_costs(std::move(witness.vector), problem),
          negated_if_costs(std::move(witness.lower_gain), problem),
          negated_if_costs(std::move(witness.upper_gain), problem),
          in_users_sign(std::move(witness.lower), problem),
          in_users_sign(std::move(witness.upper), problem)};
}

Rational finite_span(const Result& result) {
  if (result.infinite.empty()) return span(result.value);
  std::vector<Rational> finite;
  for (std::size_t s = 0; s < result.value.size(); ++s) {
    if (result.infinite[s] == 0) finite.push_back(result.value[s]);
  }
  return finite.empty() ? Rational(0) : span(finite);
}

/// The least and the greatest of the finite entries, or zeros. Comparing long fractions takes
/// products, so this minds the time limit.
std::pair<Rational, Rational> exact_range(const std::vector<Rational>& v,
                                          const std::vector<int>& infinite) {
  const Rational* low = nullptr;
  const Rational* high = nullptr;
  for (std::size_t s = 0; s < v.size(); ++s) {
    stop_if_expired();
    if (!infinite.empty() && infinite[s] != 0) continue;
    if (low == nullptr || v[s] < *low) low = &v[s];
    if (high == nullptr || v[s] > *high) high = &v[s];
  }
  if (low == nullptr || high == nullptr) return {};
  return {*low, *high};
}

/// In the sign of an Mdp. A chance needs a bias only for its bound toward 0: see Depth::gain.
Witness exact_witness(const Problem& problem, const Potential<Rational>& potential) {
  Witness witness;
  if (Objective(problem).earns_rewards()) {
    witness.lower = witness.upper = {potential.gain, potential.bias, potential.slope};
  } else {
    witness.lower = witness.upper = {potential.gain};
    (problem.minimize ? witness.upper : witness.lower).bias =
        scaled(potential.bias, Rational(kChanceStretch));
  }
  return witness;
}

/// What the rewards alone say of a gain or a discounted value, in the sign of an Mdp.
std::optional<Printer::Range> known_range(const Model& model, const Problem& problem) {
  const Objective asked(problem);
  if (!asked.shows_solution()) return std::nullopt;
  auto [low, high] = reward_range(model);
  if (!problem.until.empty())
    std::tie(low, high) = Printer::Range(std::min<Rational>(low, 0), std::max<Rational>(high, 0));
  const Rational unit = asked.gain_per_unit() * (problem.minimize ? -1 : 1);
  return std::minmax({Rational(low / unit), Rational(high / unit)});
}

/// Fills in the values, and gives their largest error.
Rational print_values(const Model& model, const Enclosure& enclosure, Result& result) {
  Printer printer(result.places, result.problem.relative, known_range(model, result.problem));
  result.value.reserve(enclosure.states());
  const bool all_alike =
      !enclosure.has_sides() && enclosure.leak == 0 && enclosure.witness.lower_gain.empty();
  enclosure.for_each_state([&](Index s, const Rational& lower, const Rational& upper) {
    result.value.push_back(all_alike && s > 0 ? result.value[0] : printer.between(lower, upper));
    if (enclosure.infinity(s) == 0) return;
    result.infinite.resize(enclosure.states());
    result.infinite[s] = enclosure.infinity(s);
  });
  return printer.error();
}

double relative_error(const Enclosure& enclosure, const std::vector<double>& values) {
  Rational largest = 0;
  for (Index s = 0; s < enclosure.states(); ++s) {
    if (!is_finite(values[s])) return INFINITY;
    const Rational value(values[s]);
    const Rational error =
        std::max<Rational>(enclosure.upper_end(s) - value, value - enclosure.lower_end(s));
    if (error > 0 && value == 0) return INFINITY;
    if (error > 0) largest = std::max<Rational>(largest, error / abs(value));
  }
  return keeping_sign<double>(largest) * (1 + 0x1p-48);
}

}  // namespace

Result exact_result(const Model& model, const Problem& problem,
                    const Potential<Rational>& potential, std::vector<Index> options) {
  Result result = result_for(model, problem);
  const Objective asked(problem);
  auto [value, bias, infinite] = asked.values({potential.gain, potential.bias});
  result.value = negated_if_costs(std::move(value), problem);
  result.infinite = negated_if_costs(std::move(infinite), problem);
  result.bias = negated_if_costs(std::move(bias), problem);
  const auto [low, high] =
      exact_range(asked.has_bias() ? result.bias : result.value, result.infinite);
  result.span = high - low;
  for (Rational& x : result.bias) {
    stop_if_expired();
    x -= low;
  }
  if (!asked.shows_solution())
    result.witness = in_users_sign(exact_witness(problem, potential), problem);
  result.policy = chosen_policy(problem, std::move(options));
  if (!problem.policy) result.policy_loss_bound = 0;
  return result;
}

Result rounded_result(const Model& model, const Problem& problem, Enclosure enclosure,
                      unsigned least_places) {
  Result result = result_for(model, problem);
  const Rational width = enclosure.width();
  // Print a digit or two past the bound, but not the hundreds that a bound of nearly 0 would allow.
  const long useful = width == 0 ? 0 : 1 - decimal_exponent(width);
  result.places =
      problem.relative
          ? least_places + kBoundDigits
          : std::max<unsigned>(least_places, std::clamp<long>(useful, 0, least_places + 20L));
  const Rational error = print_values(model, enclosure, result);
  result.value = negated_if_costs(std::move(result.value), problem);
  result.infinite = negated_if_costs(std::move(result.infinite), problem);
  result.error_bound = round_to_digits(error, kBoundDigits, Rounding::up);
  if (!problem.policy || !enclosure.has_sides()) {
    result.policy_loss_bound =
        round_to_digits(problem.policy ? loss_of_given_policy(model, problem, enclosure) : width,
                        kBoundDigits, Rounding::up);
  }
  result.policy = chosen_policy(problem, std::move(enclosure.options));

  if (Objective(problem).has_bias()) {
    result.bias = from_zero(negated_if_costs(enclosure.bias(), problem));
    Printer printer(result.places, false);
    for (Rational& x : result.bias) x = printer.between(x, x);
  }
  result.span = result.bias.empty() ? finite_span(result) : span(result.bias);
  result.witness = in_users_sign(std::move(enclosure.witness), problem);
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
  if (problem.relative)
    result.error_bound = relative_error(enclosure, negated_if_costs(result.value, problem));
  for (Index s = 0; s < enclosure.states(); ++s) {
    if (const int sign = enclosure.infinity(s); sign != 0)
      result.value[s] = (problem.minimize ? -sign : sign) * HUGE_VAL;
  }
  result.policy = chosen_policy(problem, std::move(enclosure.options));
  return result;
}

}  // namespace rmdp
