#include "rmdp/propose/iteration.hpp"

#include <fmt/format.h>

#include <limits>

#include "rmdp/linear/exact/budget.hpp"

namespace rmdp {
namespace iteration {
namespace {

constexpr std::size_t kNewtonSteps = 16;
constexpr std::size_t kUnlimited = std::numeric_limits<std::size_t>::max();
/// Rounding can flip between tied rows for ever. So many steps of only tiny changes end a run.
constexpr std::size_t kDoubtfulSteps = 30;
/// Rounding may take one part in so many of the rewards, and more for only so many steps.
constexpr int kSoundParts = 10'000;
constexpr std::size_t kUnsoundSteps = 8;
/// Without a discount, the values of a sum do not show which choices are optimal: to wait for ever
/// keeps a chance of 0.7 just as well as to take it. So each move pays a toll of this many
/// roundings, and whoever gains by arriving prefers the choices that arrive.
constexpr int kToll = 32;
constexpr std::size_t kCreepingSteps = 3;
/// A bold improvement may lose ground, so the iteration ends only if they do.
constexpr std::size_t kMostLeaps = 6;
constexpr int kBeyond = 16;  // times the largest value
constexpr int kGuesses = 10;
constexpr Index kFront = 16;  // A front has less than one state in so many.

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
      options_(mdp.states()),
      chain_(mdp.states()),
      improvement_(mdp, equation_.discount, of_chance, chain_, options_) {}

template <class T>
bool StrategyIteration<T>::solve(const Component& component) {
  using namespace iteration;
  Equation<T> equation = equation_;
  if (potential_.is_sum()) equation.toll = T(kToll) * equation.grain;
  return equation.endless == Side::neither ? solve(component, equation)
                                           : solve_arriving(component, equation);
}

/// The toll draws a run that never arrives to `rest`. If that lies beyond every value, it is as bad
/// as an infinity. It should not lie far beyond, since the toll then blurs the values.
template <class T>
bool StrategyIteration<T>::solve_arriving(const Component& component, Equation<T> equation) {
  using namespace iteration;
  const auto largest = [&] {
    T found = 0;
    for_each_neighbour(mdp_, component, [&](Index s) {
      if (!mdp_.has_no_rows(s)) found = std::max<T>(found, abs(potential_.bias[s]));
    });
    return is_zero(found) ? mdp_.magnitude : found;
  };
  T factor = kBeyond;
  T top = largest();
  for (int attempt = 0; attempt < kGuesses && is_finite(factor * top); ++attempt) {
    const T beyond = factor * top;
    equation.rest = toward(equation.endless, beyond);
    const bool solved = solve(component, equation);
    top = largest();
    if (!solved && (T(2) * top <= beyond || Deadline::expired())) return false;
    if (solved && T(2) * top <= beyond && beyond <= T(kBeyond * kBeyond) * top) return true;
    factor = solved ? T(kBeyond) : factor * factor;
  }
  return false;
}

template <class T>
bool StrategyIteration<T>::solve(const Component& component, const Equation<T>& equation) {
  using namespace iteration;
  const Run run{component, potential_, equation};
  begin(run);
  const bool must_end = kIsExact<T> && potential_.is_sum();
  return iterate(run, must_end ? kUnlimited : most_steps(component)) ||
         solve_by_stages(component, equation);
}

template <class T>
T StrategyIteration<T>::solve_in_haste(const Component& component) {
  in_haste_ = true;
  solve(component);
  in_haste_ = false;
  return std::exchange(lead_, T(0));
}

template <class T>
void StrategyIteration<T>::polish(const Component& component, std::size_t steps) {
  const Run run{component, potential_, equation_};
  begin(run);
  if (iterate(run, steps)) return;
  if (steps > 0) begin(run);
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
  // A stage's values say little of a bias whose runs are longer than its horizon.
  if (!of_sum && is_zero(equation.discount.leak) && !is_zero(kept_leak) && !Deadline::expired()) {
    begin_as(staged_, {component, staged_, equation});
    if (chain_.evaluate(potential_, equation))
      return improvement_.run({component, potential_, equation}, Turn::both).change == Change::none;
    keep_staged(component, kept, kept_leak);
  }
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
  improvement_.advantages().look_from(potential_, equation_, component, gain_weight());
  return improvement_.advantages();
}

template <class T>
void StrategyIteration<T>::begin(const Run& run) {
  const Component& component = run.component;
  if (!start_ || component.size() == 1) return begin_greedily(run);
  std::copy_n(&start_->options[component.begin], component.size(), &options_[component.begin]);
  const T& leak = run.equation.discount.leak;
  begin_as(start_->potential, run, is_zero(leak) ? T(kWeightInDoubles) : T(1) / leak);
}

template <class T>
void StrategyIteration<T>::begin_greedily(const Run& run) {
  chain_.open(run.component);
  improvement_.run(run, Turn::both);
}

template <class T>
void StrategyIteration<T>::begin_as(const Potential<T>& potential, const Run& run,
                                    const T& gain_weight) {
  chain_.open(run.component);
  improvement_.advantages().look_from(potential, run.equation, run.component, gain_weight);
  for (Index s = run.component.begin; s < run.component.end; ++s)
    improvement_.advantages().reply(s, options_[s], chain_.row(s));
}

template <class T>
bool StrategyIteration<T>::iterate(const Run& run, std::size_t steps) {
  using namespace iteration;
  const Index size = run.component.size();
  typename Improvement<T>::Progress before;
  for (std::size_t step = 0, doubtful = 0, unsound = 0, creeping = 0, leaps = 0; step < steps;
       ++step) {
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
    if (waits && improvement_.run(run, Turn::nature).change == Change::clear) continue;
    const bool bold = creeping == kCreepingSteps && ++leaps <= kMostLeaps;
    const auto now = improvement_.run(run, Turn::both, bold);
    // A front that creeps along a path gains as much in each step, and in as few states.
    const bool alike = now.switches > 0 && now.switches < size / kFront &&
                       2 * now.switches > before.switches && T(2) * now.lead > before.lead;
    creeping = alike && now.change == Change::clear && creeping < kCreepingSteps ? creeping + 1 : 0;
    before = now;
    if (in_haste_ && size > 1 && now.change == Change::clear && Deadline::is_near()) {
      lead_ = now.lead;
      return true;
    }
    if (now.change == Change::none ||
        (now.change == Change::doubtful && ++doubtful > kDoubtfulSteps))
      return sound || size == 1;
  }
  return false;
}

template class StrategyIteration<Rational>;
template class StrategyIteration<Real>;
template class StrategyIteration<double>;

}  // namespace rmdp
