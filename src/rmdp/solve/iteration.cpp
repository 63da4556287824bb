#include "rmdp/solve/iteration.hpp"

#include <fmt/format.h>

#include "rmdp/linear/exact/budget.hpp"
#include "rmdp/solve/appraisal.hpp"
#include "rmdp/support/watch.hpp"

namespace rmdp {
namespace {

constexpr std::size_t kNewtonSteps = 16;
// Rounding can flip between tied rows for ever. So many steps of only tiny changes end a run,
// and so do as many unsound ones.
constexpr std::size_t kDoubtfulSteps = 8;
constexpr int kDoubt = 1 << 8;

/// The sign of a − b, or 0 where the excesses differ by at most `margin` times the noise.
template <class T>
int compare(const Outlook<T>& a, const Outlook<T>& b, const Potential<T>& at, T noise,
            int margin = 1) {
  if (at.gain_weight == 0 && a.drift != b.drift) return a.drift > b.drift ? 1 : -1;
  T lead = a.excess - b.excess;
  if (a.drift != b.drift) {
    add_product(lead, at.gain_weight, a.drift - b.drift);
    add_product(noise, at.gain_weight, T(4) * at.gain_noise);
  }
  if (margin != 1) noise *= T(margin);
  if (abs(lead) <= noise) {
    if constexpr (kIsExact<T>) return (a.bend > b.bend) - (a.bend < b.bend);
    return 0;
  }
  return lead > 0 ? 1 : -1;
}

/// A Gauss-Seidel sweep each way, with self-loops solved. On a path, a step of strategy iteration
/// carries good news one state further, and this carries it dozens.
template <class T>
void relax(const Mdp<T>& mdp, const T& leak, Potential<T>& potential) {
  const T discount = T(1) - leak;
  std::vector<T> ahead = scaled(potential.bias, discount);
  Nature<T> nature(mdp, ahead);
  const Index n = mdp.states();
  for (Index visit = 0; visit < 2 * n; ++visit) {
    const Index s = visit < n ? visit : 2 * n - 1 - visit;
    T rise = 0;
    for (Index row = mdp.first_row[s]; row < mdp.first_row[s + 1]; ++row) {
      const auto moves = nature.worst_row(row);
      const T excess = nature.payoff(row, moves) - potential.gain[s] - potential.bias[s];
      if (excess <= potential.bias_noise) continue;
      T leaving = leak;
      for (const auto& move : moves) {
        if (move.target != s) add_product(leaving, discount, move.mass);
      }
      rise = std::max(rise, excess / leaving);
    }
    potential.bias[s] += rise;
    ahead[s] = discount * potential.bias[s];
  }
}

}  // namespace

template <class T>
StrategyIteration<T>::StrategyIteration(const Mdp<T>& mdp, const T& leak, Potential<T> start,
                                        Depth depth, std::vector<Index> options)
    : mdp_(&mdp), depth_(depth), potential_(std::move(start)), options_(std::move(options)) {
  const Turn turn = options_.empty() ? Turn::both : Turn::nature;
  options_.resize(mdp.states());
  improve(leak, turn);
}

template <class T>
auto StrategyIteration<T>::improve(const T& leak, Turn turn) -> Change {
  Appraisal<T> appraisal(*mdp_, potential_.gain, potential_.bias, T(1) - leak,
                         potential_.gain_weight, potential_.slope);
  const Outlook<T> current;  // the chain's own row, by the equations that the potential solves
  Chain<T> next;
  Change change;
  T noise = potential_.bias_noise;
  const T slack = T(kChanceStretch - 1) / T(2 * kChanceStretch);
  for (Index s = 0; s < mdp_->states(); ++s) {
    const Index held = options_[s];
    if (chain_.reward.empty() && (turn == Turn::nature || appraisal.options(s) == 1)) {
      appraisal.append(s, held, next);
      continue;
    }
    if (depth_ == Depth::gain && leak == 0) noise = slack * abs(appraisal.gain(s));
    Outlook<T> best = appraisal.outlook(s, held);
    for (Index option = 0; turn == Turn::both && option < appraisal.options(s); ++option) {
      if (option == held) continue;
      Outlook<T> other = appraisal.outlook(s, option);
      if (compare(other, best, potential_, noise) > 0) {
        best = std::move(other);
        options_[s] = option;
      }
    }
    if (chain_.reward.empty() || compare(best, current, potential_, noise) != 0) {
      appraisal.append(s, options_[s], next);
      change.any = true;
      change.beyond_doubt = kIsExact<T> || change.beyond_doubt ||
                            compare(best, current, potential_, noise, kDoubt) != 0;
    } else if (options_[s] != held) {
      // Nature has spoilt the held option, and another one keeps the state's value.
      appraisal.append(s, options_[s], next);
    } else {
      next.rows.copy_row(chain_.rows, s);
      next.reward.push_back(chain_.reward[s]);
    }
  }
  chain_ = std::move(next);
  return change;
}

template <class T>
bool StrategyIteration<T>::assess(const T& leak) {
  if constexpr (kIsExact<T>) {
    ExactBudget::count_step();
    if (depth_ == Depth::slope && leak == 0) {
      potential_ = evaluate_with_slope(chain_);
      return true;
    }
  }
  std::optional<Potential<T>> evaluated = evaluate(chain_, leak, potential_, hints_);
  if (evaluated) potential_ = std::move(*evaluated);
  return evaluated.has_value();
}

template <class T>
bool StrategyIteration<T>::run(const T& leak, std::size_t steps) {
  for (std::size_t step = 0, doubtful = 0, unsound = 0; step < steps && !Watch::expired(); ++step) {
    Watch::tell([&] {
      const char* numbers = kIsExact<T>               ? "rationals"
                            : std::is_same_v<T, Real> ? "MPFR"
                                                      : "doubles";
      return fmt::format("strategy iteration in {}, step {}", numbers, step + 1);
    });
    if (!assess(leak)) return false;
    if (!is_sound() && ++unsound > kDoubtfulSteps) return false;
    Change change;
    if (step >= kNewtonSteps) change = improve(leak, Turn::nature);
    if (change.beyond_doubt) continue;
    change = improve(leak, Turn::both);
    if (!change.any || (!change.beyond_doubt && ++doubtful > kDoubtfulSteps)) return true;
    if constexpr (!kIsExact<T>) {
      // Relaxing can overshoot nature's reply, so it stops in time for the plain method to end.
      const bool creeping =
          step >= kNewtonSteps && step < mdp_->states() / 8 && change.beyond_doubt;
      if (creeping && leak > 0 && mdp_->share.empty()) {
        relax(*mdp_, leak, potential_);
        chain_ = {};
        improve(leak, Turn::both);
      }
    }
  }
  return false;
}

template class StrategyIteration<Rational>;
template class StrategyIteration<Real>;
template class StrategyIteration<double>;

}  // namespace rmdp
