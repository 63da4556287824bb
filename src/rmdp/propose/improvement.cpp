#include "rmdp/propose/improvement.hpp"

namespace rmdp {
namespace improvement {
namespace {

constexpr int kDoubt = 1 << 7;  // times the noise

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

}  // namespace
}  // namespace improvement

template <class T>
Improvement<T>::Improvement(const Mdp<T>& mdp, const Discounting<T>& discount, bool of_chance,
                            Chain<T>& chain, std::vector<Index>& options)
    : mdp_(mdp),
      discount_(discount.factor),
      of_chance_(of_chance),
      gain_weight_(improvement::weight_of_gain(discount.leak)),
      chain_(chain),
      options_(options),
      advantages_(mdp) {}

template <class T>
auto Improvement<T>::run(const Run& run, Turn turn, [[maybe_unused]] bool bold) -> Progress {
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
  worklist_.run(
      [&] {
        advantages_.nature().resurvey();
        by_value_.clear();
      },
      [&](Index s) { return improve(run, s, turn); });
  rises_.clear();
  return progress_;
}

template <class T>
[[gnu::always_inline]] inline auto Improvement<T>::weigh(Index state, Index option,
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
    noise = std::max<T>(
        {chain_.bias_noise(), T(2) * advantage.bias.noise, advantages_.equation().least_lead});
    if (!is_zero(advantage.gain)) {
      const T weight = gain_weight_ * discount_;
      add_product(lead, weight, advantage.gain);
      add_product<T>(noise, weight, T(4) * chain_.gain_noise());
    }
  }
  if (abs(lead) <= noise) lead = 0;
  return weighed;
}

template <class T>
News Improvement<T>::improve(const Run& run, Index state, Turn turn) {
  const auto is_better = [](const Weighed& a, const Weighed& b) {
    if constexpr (kIsExact<T>) {
      if (a.advantage.gain != b.advantage.gain) return a.advantage.gain > b.advantage.gain;
      if (a.lead == b.lead) return a.advantage.slope > b.advantage.slope;
    }
    return a.lead > b.lead;
  };
  if (!rises_.empty() && !is_zero(rises_[state - run.component.begin])) return News::none;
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
                   abs(run.potential.bias[state] - run.equation.rest);
    const bool clear = abs(best.lead) > T(improvement::kDoubt) * best.noise + flip;
    progress_.change = std::max(progress_.change, clear ? Change::clear : Change::doubtful);
    if (!moves) return News::none;
    if (options_[state] != held) ++progress_.switches;
    progress_.lead = std::max<T>(progress_.lead, abs(best.lead));
    move_at_once(run, state, best.advantage, options_[state] != held);
  }
  return chosen && !(first && mdp_.options(state) == 1) ? News::choice : News::value;
}

/// A state that improves takes its new value at once, so good news travels far between two
/// evaluations. A rise must not pass what nature would allow, or the agent's next choices could
/// lose ground.
///
/// Along a path the news still fades, since each state sees the old value of the one behind it. So
/// where a front creeps, an improvement is bold: it supposes that those states will rise as much.
/// That can overshoot, so a state switches only once in it.
template <class T>
void Improvement<T>::move_at_once(const Run& run, Index state, const Advantage<T>& advantage,
                                  bool switched) {
  const Component& component = run.component;
  const ChainRow<T>& row = chain_.row(state);
  const Drift<T>& drift = advantage.bias;
  const bool contested = (drift.value > 0 || advantage.gain > 0) && !mdp_.sets.helps;
  const bool was_lowest = contested && component.jumps && state == advantages_.nature().lowest();
  const auto stays = [&](const auto& move) { return move.target == state; };
  // Paying for ever has a value past the precision, which no other state should see.
  const bool endless = row.only_stays(state) && (!is_zero(row.reward_size) || is_zero(drift.rate));
  const bool one_step =
      endless || (contested && !is_zero(row.budget) && std::ranges::any_of(row.moves, stays));
  const T rate = one_step ? T(1) : drift.rate;
  if (!is_zero(advantage.gain)) run.potential.gain[state] += advantage.gain / rate;
  T rise = drift.value / rate;
  if (!rises_.empty() && rise > 0 && switched) {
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
  if (was_lowest && component.size() > 1) find_lowest(run.potential);
}

template <class T>
void Improvement<T>::find_lowest(const Potential<T>& potential) {
  const auto value = [&](Index s) -> T {
    if (potential.is_sum()) return potential.bias[s];
    return potential.bias[s] + gain_weight_ * potential.gain[s];
  };
  if (by_value_.empty()) {
    for (Index s = 0; s < mdp_.states(); ++s) by_value_.emplace_back(value(s), s);
    std::make_heap(by_value_.begin(), by_value_.end(), std::greater());
  }
  while (value(by_value_.front().second) > by_value_.front().first) {
    std::pop_heap(by_value_.begin(), by_value_.end(), std::greater());
    by_value_.back().first = value(by_value_.back().second);
    std::push_heap(by_value_.begin(), by_value_.end(), std::greater());
  }
  advantages_.nature().set_lowest(by_value_.front().second);
}

template class Improvement<Rational>;
template class Improvement<Real>;
template class Improvement<double>;

}  // namespace rmdp
