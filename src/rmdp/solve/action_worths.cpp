#include "rmdp/solve/action_worths.hpp"

#include "rmdp/ambiguity/sets.hpp"
#include "rmdp/bellman/outward.hpp"
#include "rmdp/certify/bias_bounds.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/solve/entry_size.hpp"
#include "rmdp/support/limits.hpp"

namespace rmdp {
namespace action_worths {
namespace {

constexpr long kGuardBits = 64;
constexpr std::array kSides = {Side::lower, Side::upper};

std::size_t place(Side side) { return side == Side::upper ? 1 : 0; }

/// The choices from step 1 on.
Policy after_first_step(const Policy& policy) {
  std::vector<Policy::Change> later;
  for (Policy::Change change : policy.changes()) {
    if (--change.step > 0) later.push_back(std::move(change));
  }
  return policy.at_step(1).with_changes(std::move(later));
}

/// To about the result's own accuracy.
Result with_one_step_less(const Model& model, const Result& result,
                          std::optional<double> time_limit) {
  Problem problem = without_threshold(result.problem);
  --problem.horizon.value();
  if (problem.policy) problem.policy = after_first_step(*problem.policy);
  SolveOptions options{.arithmetic = result.arithmetic, .time_limit = time_limit};
  if (result.arithmetic == Arithmetic::mpfr)
    options.digits = std::min<unsigned>(result.places, limits::kDigits);
  const Rational share = result.error_bound / tolerance_unit(result);
  options.tolerance = std::clamp<Rational>(4 * share, options.tolerance / 1000, options.tolerance);
  return solve(model, problem, options);
}

/// A conversion is within four roundings, unless it underflows.
template <class T>
T rounded_outward(const Rational& x, Side side) {
  T near = convert<T>(x);
  if (!is_finite(near) || convert<Rational>(near) == x) return near;
  return near + toward<T>(side, T(8) * unit_roundoff<T>() * abs(near) + underflow_error<T>());
}

}  // namespace
}  // namespace action_worths

Problem with_every_row(const Problem& problem, bool pays) {
  Problem plain{.minimize = problem.minimize, .nature_helps = problem.nature_helps, .horizon = 1};
  if (!pays) plain.occupy.emplace();
  return plain;
}

const Witness::Triple& triple_for(const Result& result, Side side) {
  return (side == Side::upper) != result.problem.minimize ? result.witness.for_upper()
                                                          : result.witness.lower;
}

Potential<Rational> witnessed_triple(const Result& result, Side side) {
  const Witness::Triple& own = triple_for(result, side);
  Potential<Rational> triple = Potential<Rational>{own.gain, own.bias, own.slope}.mapped(
      [&](const std::vector<Rational>& v) { return negated_if_costs(v, result.problem); });
  if (Objective(result.problem).leak() > 0) triple.gain.clear();
  triple.bias.resize(result.value.size());
  return triple;
}

struct ActionWorths::ExactSteps {
  explicit ExactSteps(Mdp<Rational> rows) : mdp(std::move(rows)) {}

  Mdp<Rational> mdp;
  std::array<std::optional<Nature<Rational>>, 2> by_level;
  std::array<std::optional<Nature<Rational>>, 2> by_value;
};

ActionWorths::ActionWorths(const Model& model, const Result& result,
                           std::optional<double> time_limit)
    : model_(model),
      result_(result),
      posed_(model, result.problem),
      pays_(posed_.objective().earns_rewards()),
      floor_(size_floor(model, result.problem)) {
  using namespace action_worths;
  if (posed_.objective().horizon() > 0) shorter_ = with_one_step_less(model, result, time_limit);
  if (posed_.objective().has_bias()) {
    take_gains();
  } else {
    take_values();
    if (!result.infinite.empty()) take_infinities();
  }
  if (is_exact() || (sequel().arithmetic == Arithmetic::binary64 && round_steps<double>())) return;
  const Rational size = std::max<Rational>(sup_norm(sequel().value), 1);
  const long digits = sequel().places + decimal_exponent(size);
  const Precision precision(bits_for_digits(digits) + kGuardBits);
  round_steps<Real>();
}

ActionWorths::~ActionWorths() = default;

void ActionWorths::take_values() {
  const Result& known = sequel();
  if (is_exact()) {
    bounds_[0].bias = negated_if_costs(known.value, known.problem);
    return;
  }
  for (Index s = 0; s < model_.states(); ++s) {
    auto [least, most] =
        infinity_at(known, s) == 0 ? bounds_at(known, s) : std::pair<Rational, Rational>();
    bounds_[0].bias.push_back(known.problem.minimize ? -most : least);
    bounds_[1].bias.push_back(known.problem.minimize ? -least : most);
  }
}

// Bounds on the bias exist only where all gains are equal. Without them the gains alone can tell.
void ActionWorths::take_gains() {
  if (is_exact()) {
    auto [gain, bias] = solution_of(result_);
    bounds_[0] = {std::move(gain), std::move(bias)};
    return;
  }
  const std::optional<BiasBounds> bias =
      result_.bias_bounds ? result_.bias_bounds : enclose_bias(model_, result_);
  if (!bias) {
    pays_ = false;
    return take_values();
  }
  const Problem& problem = result_.problem;
  bounds_[0].bias = negated_if_costs(problem.minimize ? bias->upper : bias->lower, problem);
  bounds_[1].bias = negated_if_costs(problem.minimize ? bias->lower : bias->upper, problem);
}

// Infinities of one sign cannot cancel, so their sizes do not matter. Otherwise the witness bounds
// the gains, and in an exact one the side of all actions has them as they are.
void ActionWorths::take_infinities() {
  const std::vector<int> signs = negated_if_costs(result_.infinite, result_.problem);
  const auto [lowest, highest] = std::ranges::minmax(signs);
  only_infinity_ = std::clamp(lowest + highest, -1, 1);
  for (const Side side : action_worths::kSides) {
    Potential<Rational>& own = bounds_[action_worths::place(side)];
    if (only_infinity_ == 0) {
      own = witnessed_triple(result_, is_exact() ? Side::upper : side);
    } else {
      own.gain = std::vector<Rational>(signs.begin(), signs.end());
    }
    if (is_exact()) break;
  }
}

template <class T>
bool ActionWorths::round_steps() {
  using namespace action_worths;
  const Mdp<T> mdp = lower<T>(model_, with_every_row(result_.problem, pays_));
  const auto discount = Discounting<T>::of(posed_.objective().leak());
  for (const Side side : kSides) {
    std::vector<T> v;
    for (const Rational& x : bounds_[place(side)].bias) v.push_back(rounded_outward<T>(x, side));
    if (!all_finite(v) || !is_finite(T(16) * (mdp.magnitude + sup_norm(v)))) return false;
    OutwardStep<T> step(mdp, discount, v, side);
    std::vector<Rational>& ends = rounded_[place(side)];
    ends.clear();
    ends.reserve(model_.pairs());
    for (Index s = 0; s < mdp.states(); ++s) {
      for (Index a = 0; a < mdp.options(s); ++a) {
        const T end = step.of(s, a);
        if (!is_finite(end)) return false;
        ends.push_back(convert<Rational>(end));
      }
    }
  }
  return true;
}

bool ActionWorths::meets_infinity(Index row) const {
  if (result_.infinite.empty()) return false;
  if (reaches_anywhere(model_, row)) return true;
  const ModelData& data = posed_.data();
  return std::ranges::any_of(data.of_row(data.target, row),
                             [&](Index next) { return result_.infinite[next] != 0; });
}

// A KL or χ² ball leaves an error in the level only where it must mix several levels.
Worth ActionWorths::exactly(Side side, Index state, Index row) {
  if (!exact_) {
    exact_ = std::make_unique<ExactSteps>(
        lower<Rational>(model_, with_every_row(result_.problem, pays_)));
  }
  const std::size_t at = action_worths::place(side);
  const Potential<Rational>& bound = bounds_[at];
  const Rational discount = posed_.objective().discount();
  auto& by_level = exact_->by_level[at];
  auto& by_value = exact_->by_value[at];
  if (!by_level || !by_value) {
    by_level.emplace(exact_->mdp, Ranking<Rational>{.value = &bound.gain, .unit = 0});
    by_value.emplace(exact_->mdp, Ranking<Rational>{.value = &bound.bias,
                                                    .level = bound.is_sum() ? nullptr : &bound.gain,
                                                    .discount = discount});
  }
  Worth worth;
  if (!bound.is_sum()) {
    const auto [drift, error] = by_level->enclose(row, state, 0);
    worth.level = bound.gain[state] + drift + toward<Rational>(side, 2 * error);
    if (posed_.objective().can_be_infinite()) {
      if (error != 0 && only_infinity_ != 0) return {only_infinity_};
      if (worth.level != 0) return {worth.level.sign()};
    }
  }
  const auto [step, error] = by_value->enclose(row, state, 0);
  worth.value = discount * bound.bias[state] + step + toward(side, error);
  return worth;
}

auto ActionWorths::of(Index state, Index action) -> Ends {
  tick();
  const Index row = posed_.data().first_row[state] + action;
  if (!posed_.plays(state) || posed_.objective().horizon() == 0)
    return {{0, bounds_[0].bias[state]}, {0, bounds_[is_exact() ? 0 : 1].bias[state]}};
  if (is_exact()) {
    const Worth worth = exactly(Side::lower, state, row);
    return {worth, worth};
  }
  // Rounding also follows a huge successor that nature removes.
  const Rational& lower = rounded_[0][row];
  const Rational& upper = rounded_[1][row];
  if (!meets_infinity(row) &&
      upper - lower <= default_share() * std::max<Rational>({floor_, lower, -upper}))
    return {{0, lower}, {0, upper}};
  return {exactly(Side::lower, state, row), exactly(Side::upper, state, row)};
}

}  // namespace rmdp
