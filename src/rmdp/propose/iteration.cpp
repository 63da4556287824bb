#include "rmdp/propose/iteration.hpp"

#include <fmt/format.h>

#include <bit>
#include <limits>

#include "rmdp/linear/exact/budget.hpp"

namespace rmdp {
namespace iteration {
namespace {

constexpr std::size_t kNewtonSteps = 16;
constexpr std::size_t kUnlimited = std::numeric_limits<std::size_t>::max();
/// Rounding can flip between tied rows for ever. So many steps of only tiny changes end a run.
constexpr std::size_t kDoubtfulSteps = 30;
constexpr int kDoubt = 1 << 8;
/// Rounding may take one part in so many of the rewards, and more for only so many steps.
constexpr int kSoundParts = 10'000;
constexpr std::size_t kUnsoundSteps = 8;
/// Without a discount, the values of a sum do not show which choices are optimal: to wait for ever
/// keeps a chance of 0.7 just as well as to take it. So each move pays a toll of this many
/// roundings, and whoever gains by arriving prefers the choices that arrive.
constexpr int kToll = 32;
constexpr std::size_t kCreepingSteps = 3;
constexpr Index kFront = 16;  // A front has less than one state in so many.
constexpr double kWeightInDoubles = 0x1p34;

template <class T>
T weight_of_gain(const T& leak) {
  if constexpr (kIsExact<T>) return 0;
  if (!is_zero(leak)) return T(1) / leak;
  if constexpr (std::is_same_v<T, Real>) {
    // Half the precision goes to it, so that weight × noise and 1 / weight are both small.
    Real weight;
    mpfr_set_si_2exp(weight.get(), 1, Precision::bits() / 2 - 4, MPFR_RNDN);
    return weight;
  }
  return T(kWeightInDoubles);
}

template <class T>
std::string_view numbers() {
  return kIsExact<T> ? "rationals" : std::is_same_v<T, Real> ? "MPFR" : "doubles";
}

}  // namespace
}  // namespace iteration

std::size_t most_steps(const Component& component) {
  return static_cast<std::size_t>(100 + 4 * std::sqrt(component.size()));
}

template <class T>
StrategyIteration<T>::StrategyIteration(const Mdp<T>& mdp, Potential<T> potential,
                                        Equation<T> equation, bool of_chance)
    : mdp_(mdp),
      potential_(std::move(potential)),
      equation_(std::move(equation)),
      of_chance_(of_chance),
      gain_weight_(iteration::weight_of_gain(equation_.discount.leak)),
      options_(mdp.states()),
      chain_(mdp.states()),
      advantages_(mdp) {}

template <class T>
bool StrategyIteration<T>::solve(const Component& component) {
  using namespace iteration;
  Equation<T> equation = equation_;
  if (potential_.is_sum()) equation.toll = T(kToll) * equation.grain;
  const Run run{component, potential_, equation};
  begin(run);
  const bool must_end = kIsExact<T> && potential_.is_sum();
  return iterate(run, must_end ? kUnlimited : most_steps(component)) ||
         solve_by_stages(component, equation);
}

template <class T>
T StrategyIteration<T>::solve_in_haste(const Component& component) {
  in_haste_ = true;
  const bool solved = solve(component);
  in_haste_ = false;
  return solved && progress_.change == Change::clear ? progress_.lead : T(0);
}

template <class T>
void StrategyIteration<T>::polish(const Component& component, std::size_t steps) {
  const Run run{component, potential_, equation_};
  begin(run);
  if (iterate(run, steps)) return;
  begin(run);
  if (!chain_.evaluate(potential_, equation_))
    keep_staged(component, std::vector<T>(component.size()), T(0));
}

/// A stage is a sum. It has a larger toll than a sum's own equation, or a larger leak than a
/// gain's.
template <class T>
bool StrategyIteration<T>::solve_by_stages(const Component& component,
                                           const Equation<T>& equation) {
  const bool of_sum = potential_.is_sum();
  const std::size_t steps = most_steps(component);
  const T least = std::max<T>(T(1 << 16) * equation.grain, of_sum ? T(0) : equation.discount.leak);
  staged_.bias.resize(mdp_.states());
  std::fill_n(&staged_.bias[component.begin], component.size(), T(0));
  std::vector<T> kept(component.size());
  std::vector<Index> kept_options(component.size());
  T kept_leak = 0;
  for (T leak = std::max<T>(least, T(1) / T(of_sum ? 1 << 16 : 1 << 8));
       !Deadline::expired() || kIsExact<T>; leak = std::max<T>(leak * leak, least)) {
    Equation<T> stage = equation;
    if (of_sum) {
      stage.toll = leak;
    } else {
      stage.discount = {leak, T(1) - leak};
      stage.negligible = stage.grain * mdp_.magnitude;
    }
    stage_boundary(component, leak);
    const Run staged{component, staged_, stage};
    if (is_zero(kept_leak)) {
      begin_greedily(staged);
    } else {
      std::ranges::copy(kept_options, &options_[component.begin]);
      begin_as(staged_, staged);
    }
    if (!iterate(staged, kIsExact<T> ? iteration::kUnlimited : steps)) break;
    std::copy_n(&staged_.bias[component.begin], component.size(), kept.begin());
    std::copy_n(&options_[component.begin], component.size(), kept_options.begin());
    kept_leak = leak;

    keep_staged(component, kept, leak);
    begin_as(staged_, staged);
    if (iterate({component, potential_, equation}, kIsExact<T> ? 1 : steps)) return true;
    if (leak == least) break;
  }
  keep_staged(component, kept, kept_leak);
  std::ranges::copy(kept_options, &options_[component.begin]);
  return false;
}

/// For ρ = leak / (1 − leak), the value is gain / leak + bias + ρ (bias + slope) + O(ρ²).
template <class T>
void StrategyIteration<T>::stage_boundary(const Component& component, const T& leak) {
  for_each_neighbour(mdp_, component, [&](Index s) {
    if (component.contains(s)) return;
    const auto& [gain, bias, slope] = potential_;
    staged_.bias[s] = bias[s];
    if (!gain.empty()) staged_.bias[s] += gain[s] / leak;
    if (!slope.empty()) staged_.bias[s] += leak / (T(1) - leak) * (bias[s] + slope[s]);
  });
}

template <class T>
void StrategyIteration<T>::keep_staged(const Component& component, const std::vector<T>& values,
                                       const T& leak) {
  const T level = potential_.is_sum() ? T(0) : values.front();
  for (Index i = 0; i < component.size(); ++i) {
    potential_.bias[component.begin + i] = values[i] - level;
    if (!potential_.is_sum()) potential_.gain[component.begin + i] = leak * level;
  }
}

template <class T>
bool StrategyIteration<T>::solve_with_step_cost(const Component& component, Side side) {
  Equation<T> equation = equation_;
  equation.toll = T(2 * kLeastLeak) * equation.grain;
  equation.rest = toward<T>(side, T(64) * equation.negligible / equation.toll);
  const Run run{component, potential_, equation};
  const std::vector<Index> before(&options_[component.begin],
                                  &options_[component.begin] + component.size());
  begin_greedily(run);
  const bool found = iterate(run, most_steps(component));
  if (!found || side != Side::lower) std::ranges::copy(before, &options_[component.begin]);
  return found;
}

template <class T>
Advantages<T>& StrategyIteration<T>::replies(const Component& component) {
  advantages_.look_from(potential_, equation_, component, gain_weight_);
  return advantages_;
}

template <class T>
void StrategyIteration<T>::begin(const Run& run) {
  const Component& component = run.component;
  if (!start_ || component.size() == 1) return begin_greedily(run);
  std::copy_n(&start_->options[component.begin], component.size(), &options_[component.begin]);
  const T& leak = run.equation.discount.leak;
  begin_as(start_->potential, run, is_zero(leak) ? T(iteration::kWeightInDoubles) : T(1) / leak);
}

template <class T>
void StrategyIteration<T>::begin_greedily(const Run& run) {
  chain_.open(run.component);
  improve_all(run, Turn::both);
}

template <class T>
void StrategyIteration<T>::begin_as(const Potential<T>& potential, const Run& run,
                                    const T& gain_weight) {
  chain_.open(run.component);
  advantages_.look_from(potential, run.equation, run.component, gain_weight);
  for (Index s = run.component.begin; s < run.component.end; ++s)
    advantages_.reply(s, options_[s], chain_.row(s));
}

template <class T>
bool StrategyIteration<T>::iterate(const Run& run, std::size_t steps) {
  using namespace iteration;
  const Index size = run.component.size();
  Progress before;
  for (std::size_t step = 0, doubtful = 0, unsound = 0, creeping = 0; step < steps; ++step) {
    if constexpr (kIsExact<T>) ExactBudget::count_step(step);
    if (size > 1) {
      if (!kIsExact<T> && Deadline::expired()) return false;
      Deadline::tell([&] {
        return fmt::format("strategy iteration on {} states in {}, step {}", size, numbers<T>(),
                           step + 1);
      });
    }
    if (!chain_.evaluate(run.potential, run.equation)) return false;
    const T& noise = chain_.bias_noise();
    const bool sound = run.potential.is_sum() || noise * T(kSoundParts) <= mdp_.magnitude;
    if (!sound && size > 1 && (noise > mdp_.magnitude || ++unsound > kUnsoundSteps)) return false;
    const bool waits = step >= kNewtonSteps && !mdp_.sets.helps;
    if (waits && improve_all(run, Turn::nature).change == Change::clear) continue;
    const Progress now = improve_all(run, Turn::both, creeping == kCreepingSteps);
    // A front that creeps along a path gains as much in each step, and in as few states.
    const bool alike = now.switches > 0 && now.switches < size / kFront &&
                       2 * now.switches > before.switches && T(2) * now.lead > before.lead;
    creeping = alike && now.change == Change::clear && creeping < kCreepingSteps ? creeping + 1 : 0;
    before = now;
    if (in_haste_ && size > 1 && Deadline::is_near()) return true;
    if (now.change == Change::none ||
        (now.change == Change::doubtful && ++doubtful > kDoubtfulSteps))
      return sound || size == 1;
  }
  return false;
}

template <class T>
auto StrategyIteration<T>::improve_all(const Run& run, Turn turn, [[maybe_unused]] bool bold)
    -> Progress {
  const Component& component = run.component;
  progress_ = {};
  if (component.size() == 1 && !chain_.is_held(component.begin) &&
      mdp_.options(component.begin) == 1 && mdp_.has_no_nature(component.begin)) {
    return progress_;
  }
  advantages_.look_from(run.potential, run.equation, component, gain_weight_);
  if (kIsExact<T> || component.size() == 1) {
    for (Index s = component.begin; s < component.end; ++s) improve(run, s, turn);
    return progress_;
  }
  rises_.assign(bold ? component.size() : 0, T(0));
  worklist_.open(mdp_, component);
  worklist_.run([&] { advantages_.nature().resurvey(); },
                [&](Index s) { return improve(run, s, turn); });
  rises_.clear();
  return progress_;
}

template <class T>
[[gnu::always_inline]] inline auto StrategyIteration<T>::weigh(Index state, Index option,
                                                               ChainRow<T>& row) -> Weighed {
  Weighed weighed;
  if (!kIsExact<T> && advantages_.seen().is_sum()) {
    weighed.advantage.bias = advantages_.drift(state, option);
  } else {
    advantages_.reply(state, option, row);
    weighed.advantage = advantages_.of(state, row);
  }
  auto& [advantage, lead, noise] = weighed;
  lead = advantage.bias.value;
  if constexpr (kIsExact<T>) {
    if (of_chance_)
      noise = abs(advantages_.seen().gain[state]) * T(kChanceStretch - 1, kChanceStretch);
  } else if (advantages_.seen().is_sum()) {
    noise = T(2) * advantage.bias.noise;
  } else {
    noise = std::max<T>(chain_.bias_noise(), T(2) * advantage.bias.noise);
    if (!is_zero(advantage.gain)) {
      const T weight = gain_weight_ * equation_.discount.factor;
      add_product(lead, weight, advantage.gain);
      add_product<T>(noise, weight, T(4) * chain_.gain_noise());
    }
  }
  if (abs(lead) <= noise) lead = 0;
  return weighed;
}

template <class T>
News StrategyIteration<T>::improve(const Run& run, Index state, Turn turn) {
  const auto is_better = [](const Weighed& a, const Weighed& b) {
    if constexpr (kIsExact<T>) {
      if (a.advantage.gain != b.advantage.gain) return a.advantage.gain > b.advantage.gain;
      if (a.lead == b.lead) return a.advantage.slope > b.advantage.slope;
    }
    return a.lead > b.lead;
  };
  const Index held = options_[state];
  const bool first = chain_.is_held(state);
  const bool has_rows = kIsExact<T> || !run.potential.is_sum();
  Weighed best = weigh(state, held, best_);
  for (Index option = 0; turn == Turn::both && option < mdp_.options(state); ++option) {
    if (option == held) continue;
    if (Weighed other = weigh(state, option, other_); is_better(other, best)) {
      best = std::move(other);
      if (has_rows) std::swap(best_, other_);
      options_[state] = option;
    }
  }
  const bool moves =
      !is_zero(best.lead) ||
      (kIsExact<T> && !(is_zero(best.advantage.gain) && is_zero(best.advantage.slope)));
  // Where nature has spoilt the held option, another one may keep the state's value.
  if (!moves && options_[state] == held && !first) return News::none;
  ChainRow<T>& row = chain_.row(state);
  bool chosen = false;
  if (first || options_[state] != held || !mdp_.has_no_nature(state)) {
    if (!has_rows) advantages_.reply(state, options_[state], best_);
    chosen = row.moves != best_.moves;
    row = best_;
  }
  if constexpr (kIsExact<T>) {
    if (moves) progress_.change = Change::clear;
  } else {
    // Only mass that leaves the state pays the toll, and nature does not see that. So where staying
    // ties with leaving, it can flip between them for ever, and move a state by about this much.
    const T flip = T(2) * run.equation.toll * (row.budget + best.advantage.bias.rate) *
                   abs(run.potential.bias[state]);
    const bool clear = abs(best.lead) > T(iteration::kDoubt / 2) * best.noise + flip;
    progress_.change = std::max(progress_.change, clear ? Change::clear : Change::doubtful);
    if (!moves) return News::none;
    if (options_[state] != held) ++progress_.switches;
    progress_.lead = std::max<T>(progress_.lead, abs(best.lead));
    move_at_once(run, state, best.advantage);
  }
  return chosen && !(first && mdp_.options(state) == 1) ? News::choice : News::value;
}

/// A state that improves takes its new value at once, so good news travels far between two
/// evaluations. A rise must not pass what nature would allow, or the agent's next choices could
/// lose ground.
///
/// Along a path the news still fades, since each state sees the old value of the one behind it. So
/// where a front creeps, an improvement is bold: it supposes that those states will rise as much.
template <class T>
void StrategyIteration<T>::move_at_once(const Run& run, Index state,
                                        const Advantage<T>& advantage) {
  const Component& component = run.component;
  const ChainRow<T>& row = chain_.row(state);
  const Drift<T>& drift = advantage.bias;
  const bool contested = (drift.value > 0 || advantage.gain > 0) && !mdp_.sets.helps;
  if (contested && component.jumps && state == advantages_.nature().lowest()) return;
  const auto stays = [&](const auto& move) { return move.target == state; };
  // Paying for ever has a value past the precision, which no other state should see.
  const bool endless = row.only_stays(state) && (!is_zero(row.reward_size) || is_zero(drift.rate));
  const bool one_step =
      endless || (contested && !is_zero(row.budget) && std::ranges::any_of(row.moves, stays));
  const T rate = one_step ? T(1) : drift.rate;
  if (!is_zero(advantage.gain)) run.potential.gain[state] += advantage.gain / rate;
  T rise = drift.value / rate;
  if (!rises_.empty() && rise > 0 && is_zero(rises_[state - component.begin])) {
    T led = drift.rate;
    T most = 0;
    for (const auto& [target, mass] : row.moves) {
      if (target == state || !component.contains(target)) continue;
      const T& theirs = rises_[target - component.begin];
      if (is_zero(theirs)) led -= run.equation.discount.factor * mass;
      most = std::max(most, theirs);
    }
    if (led > 0) rise = std::max<T>(rise, std::min<T>(most, drift.value / led));
    rises_[state - component.begin] = rise;
  }
  run.potential.bias[state] += rise;
}

template class StrategyIteration<Rational>;
template class StrategyIteration<Real>;
template class StrategyIteration<double>;

}  // namespace rmdp
