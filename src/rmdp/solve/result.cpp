#include "rmdp/solve/result.hpp"

#include "rmdp/certify/proof.hpp"
#include "rmdp/linear/exact/budget.hpp"
#include "rmdp/model/data.hpp"
#include "rmdp/model/reward_range.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/propose/sweeps.hpp"
#include "rmdp/solve/printer.hpp"
#include "rmdp/solve/verdict.hpp"
#include "rmdp/solve/witness.hpp"
#include "rmdp/structure/notices.hpp"
#include "rmdp/support/state_set.hpp"

namespace rmdp {
namespace {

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
  for_each_set(result.problem, [](std::string_view /*key*/, std::vector<Index>& states) {
    states = as_set(std::move(states));
  });
  if (const std::string& notice = ModelData::of(model).notes.rescaling; !notice.empty()) {
    result.notices.push_back(notice);
  }
  std::ranges::move(question_notices(model, problem), std::back_inserter(result.notices));
  return result;
}

template <class T>
Policy chosen_policy(const Problem& problem, Enclosure<T>& found) {
  if (problem.policy) return *problem.policy;
  Policy first = Policy::deterministic(found.options);
  return found.changes.empty() ? first : first.with_changes(std::move(found.changes));
}

/// What a given policy can lose: its own lower ends, against the upper ends that the upper triple's
/// bias gives for all actions.
Rational loss_of_given_policy(const PosedModel& posed, const Enclosure<Rational>& own) {
  const Model& model = posed.model();
  const Problem free = without_policy(posed.problem());
  Potential<Rational> v{.bias = own.triple(Side::upper).bias};
  v.bias.resize(model.states());
  // Rounding the vector to doubles is well within the margin of the kernel's error bound.
  const auto sweep = model.transitions() > kRationalSweep
                         ? iterate_sweeps(model, free, INFINITY, convert_all<double>(v.bias))
                         : std::nullopt;
  const Objective& asked = posed.objective();
  std::vector<Index> options(model.states());
  const Rational high = sweep ? Rational(sweep->high)
                              : Proof(lower<Rational>(model, free), asked.leak())
                                    .slack(Side::upper, v, options)
                                    .value();
  std::optional<Rational> apart;
  own.for_each_base([&](Index, const Rational& lower, const Rational& upper) {
    if (Rational gap = (asked.value_is_gain() ? 0 : upper) - lower; !apart || gap > *apart)
      apart = std::move(gap);
  });
  return apart.value() + (high - own.low) / asked.gain_per_unit();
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

/// What is known of a chance, a gain or a discounted value without a solve, in the sign of an Mdp.
std::optional<Printer::Range> known_range(const Model& model, const Problem& problem) {
  const Objective asked(problem);
  if (!asked.earns_rewards())
    return problem.minimize ? Printer::Range(-1, 0) : Printer::Range(0, 1);
  if (!asked.shows_solution()) return std::nullopt;
  auto [low, high] = reward_range(model);
  if (!problem.until.empty())
    std::tie(low, high) = Printer::Range(std::min<Rational>(low, 0), std::max<Rational>(high, 0));
  const Rational unit = asked.gain_per_unit() * (problem.minimize ? -1 : 1);
  return std::minmax({Rational(low / unit), Rational(high / unit)});
}

/// Fills in the values, and gives their largest error.
Rational print_values(const Model& model, const Enclosure<Rational>& enclosure, Result& result) {
  Printer printer(result.places, result.problem.relative, known_range(model, result.problem));
  const Rational down = enclosure.offset(Side::lower);
  const Rational up = enclosure.offset(Side::upper);
  const bool has_slack = !down.is_zero() || !up.is_zero();
  Rational below;
  Rational above;
  const Rational* last_lower = nullptr;
  const Rational* last_upper = nullptr;
  Index last = 0;
  result.value.resize(enclosure.states());
  enclosure.for_each_base([&](Index s, const Rational& lower, const Rational& upper) {
    if (last_lower != nullptr && lower == *last_lower && upper == *last_upper) {
      result.value[s] = result.value[last];
    } else if (has_slack) {
      result.value[s] = printer.between(add(below, lower, down), add(above, upper, up));
    } else {
      result.value[s] = printer.between(lower, upper);
    }
    std::tie(last_lower, last_upper, last) = std::tuple(&lower, &upper, s);
  });
  result.infinite = enclosure.infinities();
  return printer.error();
}

}  // namespace

Result exact_result(const PosedModel& posed, const Settled& settled, Enclosure<Rational> solution) {
  const Problem& problem = posed.problem();
  const Objective& asked = posed.objective();
  Result result = result_for(posed.model(), problem);
  Potential<Rational>& found = solution.lower;
  auto [value, bias, infinite] = asked.shows_solution()
                                     ? asked.values({std::move(found.gain), std::move(found.bias)})
                                     : asked.values({found.gain, found.bias});
  if (posed.origin() != 0) value = shifted(std::move(value), Rational(posed.origin()));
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
  result.policy = chosen_policy(problem, solution);
  if (!asked.shows_solution())
    result.witness = witness_of(posed, settled, std::move(solution), true);
  if (!problem.policy) result.policy_loss_bound = 0;
  result.verdict = verdict_of(posed.model(), result);
  return result;
}

Result rounded_result(const PosedModel& posed, const Settled& settled,
                      Enclosure<Rational> enclosure, unsigned least_places) {
  const Model& model = posed.model();
  const Problem& problem = posed.problem();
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
  if (!problem.policy || !posed.objective().is_sum(problem.relative)) {
    result.policy_loss_bound =
        round_to_digits(problem.policy ? loss_of_given_policy(posed, enclosure) : width,
                        kBoundDigits, Rounding::up);
  }
  result.policy = chosen_policy(problem, enclosure);

  if (posed.objective().has_bias()) {
    result.bias = from_zero(negated_if_costs(enclosure.bias(), problem));
    Printer printer(result.places, false);
    for (Rational& x : result.bias) x = printer.between(x, x);
  }
  result.span = result.bias.empty() ? finite_span(result) : span(result.bias);
  result.witness = witness_of(posed, settled, std::move(enclosure), false);
  result.verdict = verdict_of(model, result);
  return result;
}

double seconds_for_solve(Index states, std::size_t transitions, double limit) {
  constexpr double kOfAState = 1.5e-6;
  constexpr double kOfATransition = 3e-8;
  constexpr double kGrace = 0.3;  // which a result may take past the limit
  const double for_result = kOfAState * states + kOfATransition * static_cast<double>(transitions);
  return limit - std::clamp(for_result - kGrace, 0.0, limit / 2);
}

DoubleResult double_result(const Problem& problem, Enclosure<double> enclosure) {
  const Rational down = enclosure.offset(Side::lower);
  const Rational up = enclosure.offset(Side::upper);
  const double centre = keeping_sign<double>((down + up) / 2);
  const double slack = keeping_sign<double>((up - down) / 2);
  const bool is_sharp = down == up && is_finite(centre) && exactly(centre) == down;
  DoubleResult result;
  result.value.resize(enclosure.states());
  enclosure.for_each_base([&](Index s, double lower, double upper) {
    const double value = result.value[s] = lower + (upper - lower) / 2 + centre;
    if (lower == upper && is_sharp && (centre == 0 || lower == 0 || value == 0)) return;
    // Each conversion and sum is within 2^-51 relatively, unless it underflows.
    const double size = abs(lower) + abs(upper) + abs(centre) + abs(slack);
    double error = (upper - lower) / 2 + slack + 0x1p-50 * size + 0x1p-1020;
    if (problem.relative) error /= abs(value);
    // The last factor covers the rounding of these lines.
    result.error_bound =
        is_finite(value) ? std::max(result.error_bound, error * (1 + 0x1p-48)) : INFINITY;
  });
  const std::vector<int> infinite = enclosure.infinities();
  for (Index s = 0; s < infinite.size(); ++s) {
    if (infinite[s] != 0) result.value[s] = infinite[s] * HUGE_VAL;
  }
  // Adding 0 keeps a cost of nothing from becoming −0.
  result.value = shifted(negated_if_costs(std::move(result.value), problem), 0.0);
  if (enclosure.objective.has_bias())
    result.bias = from_zero(negated_if_costs(enclosure.bias(), problem));
  result.policy = chosen_policy(problem, enclosure);
  return result;
}

}  // namespace rmdp
