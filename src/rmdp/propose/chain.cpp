#include "rmdp/propose/chain.hpp"

#include <numeric>

#include "rmdp/support/components.hpp"

namespace rmdp {
namespace chain {
namespace {

/// A larger floating-point chain keeps a bias of 0 at one state of each class instead, so that
/// classes that have not changed cost nothing.
constexpr Index kAlwaysCentred = 300;  // states

}  // namespace
}  // namespace chain

template <class T>
Chain<T>::Chain(Index states) : states_(states) {
  if constexpr (kIsExact<T>) room_.assign(3, exact_system::Allowance(states));
}

template <class T>
void Chain<T>::open(const Component& component) {
  if (component.end != component_.end) {
    transient_hint_ = transient_hint_.carried_over();
    class_hint_ = class_hint_.carried_over();
    own_order_.resize(component.size());
    std::iota(own_order_.begin(), own_order_.end(), Index{0});
    if (!component.states.empty())
      std::ranges::sort(own_order_, {}, [&](Index i) { return component.states[i]; });
    earlier_gain_noise_ = gain_noise_;
    earlier_room_ = room_;
  }
  component_ = component;
  leader_.clear();
  if (rows_.size() < component.size()) {
    rows_.resize(component.size());
    places_.assign(component.size(), Block<T>::kOutside);
  }
  for (Index i = 0; i < component.size(); ++i) rows_[i].moves.clear();
}

template <class T>
void Chain<T>::redirect(ChainRow<T>& row) const {
  if (leader_.empty()) return;
  for (auto& move : row.moves) move.target = leader(move.target);
}

template <class T>
void Chain<T>::merge(std::span<const Index> leaders, std::vector<T>& y,
                     const Equation<T>& equation) {
  if (leader_.empty()) {
    leader_.resize(component_.size());
    std::iota(leader_.begin(), leader_.end(), component_.begin);
  }
  T furthest = equation.keeps_any() ? y[leaders.front()] : T(0);
  for (const Index s : leaders) {
    if (toward<T>(equation.side, y[s] - furthest) > 0) furthest = y[s];
  }
  for (const Index s : leaders) {
    hold(s);
    y[s] = furthest;
  }
  for (const Index s : leaders) leader_[s - component_.begin] = leaders.front();
}

template <class T>
bool Chain<T>::evaluate(Potential<T>& potential, const Equation<T>& equation) {
  const Index begin = component_.begin;
  room_ = earlier_room_;
  gain_noise_ = earlier_gain_noise_;
  if (component_.size() == 1) {
    if (!settle({&component_.begin, 1}, potential, equation, true)) return false;
  } else {
    std::vector<Index> first = {0};
    std::vector<Index> edges;
    first.reserve(component_.size() + 1);
    edges.reserve(3 * std::size_t{component_.size()});
    for (Index i = 0; i < component_.size(); ++i) {
      redirect(rows_[i]);
      for (const auto& move : rows_[i].moves) {
        if (component_.contains(move.target)) edges.push_back(move.target - begin);
      }
      first.push_back(static_cast<Index>(edges.size()));
    }
    Components blocks = strong_components(first, edges);
    // Later components may have classes too. A small model centres its bias in case they do.
    const bool only_class = component_.holds_runs &&
                            (component_.size() == states_ || states_ > chain::kAlwaysCentred) &&
                            std::ranges::count(closed_components(blocks, first, edges), true) == 1;
    std::vector<Index> next(blocks.first);
    for (const Index i : own_order_) blocks.members[next[blocks.of[i]]++] = begin + i;
    for (Index b = 0; b < blocks.count(); ++b) {
      if (!settle(blocks.members_of(b), potential, equation, only_class)) return false;
    }
  }
  for (Index i = 0; i < leader_.size(); ++i) {
    leader_[i] = leader(leader_[i]);
    potential.bias[begin + i] = potential.bias[leader_[i]];
  }
  if (!kIsExact<T> && !potential.is_sum()) measure_noise(potential, equation);
  return true;
}

template <class T>
bool Chain<T>::settle(std::span<const Index> states, Potential<T>& potential,
                      const Equation<T>& equation, bool only_class) {
  if (rows_[states.front() - component_.begin].moves.empty()) return true;
  const bool closed = [&] {
    if (potential.is_sum()) return false;
    const Block<T> block(states, rows_, component_.begin, places_, class_hint_);
    return block.exits(potential.gain).first == nullptr;
  }();
  Block<T> block(states, rows_, component_.begin, places_, closed ? class_hint_ : transient_hint_);
  const bool settled = potential.is_sum() ? settle_sum(block, potential.bias, equation)
                       : closed           ? settle_class(block, potential, equation, only_class)
                                          : settle_transient(block, potential, equation);
  if constexpr (kIsExact<T>) {
    const std::array vectors = {&potential.gain, &potential.bias, &potential.slope};
    for (std::size_t k = 0; k < vectors.size(); ++k) {
      if (vectors[k]->empty()) continue;
      for (const Index s : states) room_[k].keep((*vectors[k])[s]);
    }
  }
  return settled;
}

template <class T>
bool Chain<T>::settle_sum(Block<T>& block, std::vector<T>& y, const Equation<T>& equation) {
  if constexpr (kIsExact<T>) {
    return block.solve(y, equation, [&](Index s) { return block.row(s).reward; });
  }
  const auto pays = [&](Index s) { return !is_zero(block.row(s).reward_size); };
  const auto [low, high] = block.exits(y);
  const T& leak = equation.discount.leak;
  if (low != high || !is_zero(equation.rest) || std::ranges::any_of(block.states(), pays)) {
    const bool endless = low == nullptr && leak + equation.toll < T(kLeastLeak) * equation.grain;
    return !endless && block.refine(y, equation);
  }
  const bool lossless = equation.side != Side::neither && is_zero(leak);
  if (lossless && !equation.may_idle(low == nullptr ? T(0) : *low))
    return low != nullptr && block.refine(y, equation);
  if (low == nullptr && lossless) {
    merge(block.states(), y, equation);
  } else if (low == nullptr || is_zero(*low) || lossless) {
    for (const Index s : block.states()) y[s] = low == nullptr ? T(0) : *low;
  } else {
    return block.refine(y, equation);
  }
  return true;
}

template <class T>
bool Chain<T>::settle_class(Block<T>& block, Potential<T>& potential, const Equation<T>& equation,
                            bool only_class) {
  auto& [gains, bias, slope] = potential;
  const bool leaks = !is_zero(equation.discount.leak);
  const bool centred = !slope.empty() ||
                       (!only_class && !leaks && (kIsExact<T> || states_ <= chain::kAlwaysCentred));
  T gain = gains[block.states().front()];
  const auto reward = [&](Index s) { return block.row(s).reward; };
  if (!block.solve_class(bias, gain, equation, reward, centred)) return false;
  if constexpr (!kIsExact<T>) {
    T size = 0;
    for (const Index s : block.states())
      size = std::max<T>(size,
                         abs(reward(s)) + (leaks ? T(0) : block.row(s).leaving(s) * abs(bias[s])));
    // In MPFR, half the precision goes to the weight of a gain, so there is room to spare.
    const int roundings = leaks ? 2 : std::is_same_v<T, Real> ? 1 << 20 : 64;
    gain_noise_ = std::max<T>(gain_noise_, T(roundings) * unit_roundoff<T>() * size);
    if (!leaks && !only_class) gain = known_gain(gain);
  }
  for (const Index s : block.states()) gains[s] = gain;
  return slope.empty() ||
         block.solve_class(
             slope, gain, equation, [&](Index s) { return -potential.bias[s]; }, true);
}

template <class T>
bool Chain<T>::settle_transient(Block<T>& block, Potential<T>& potential,
                                const Equation<T>& equation) {
  const auto [low, high] = block.exits(potential.gain);
  const auto nothing = [](Index) { return T(0); };
  const auto within_exits = [&, low = low, high = high] {
    for (const Index s : block.states())
      potential.gain[s] = std::clamp(potential.gain[s], *low, *high);
  };
  if (low == high) {
    for (const Index s : block.states()) potential.gain[s] = *low;
  } else if constexpr (kIsExact<T>) {
    block.solve(potential.gain, {}, nothing);
  } else {
    within_exits();
    if (!block.solve(potential.gain, {}, nothing)) return false;
    within_exits();
    if (is_zero(equation.discount.leak)) {
      for (const Index s : block.states()) potential.gain[s] = known_gain(potential.gain[s]);
    }
  }
  const auto excess = [&](Index s) { return block.row(s).reward - potential.gain[s]; };
  return block.solve(potential.bias, equation, excess) &&
         (potential.slope.empty() ||
          block.solve(potential.slope, equation, [&](Index s) { return -potential.bias[s]; }));
}

template <class T>
const T& Chain<T>::known_gain(const T& gain) {
  const auto near = gains_.lower_bound(gain - gain_noise_);
  if (near != gains_.end() && *near - gain <= gain_noise_) return *near;
  if (gains_.size() > 4 * std::size_t{states_}) gains_.clear();
  return *gains_.insert(gain).first;
}

template <class T>
void Chain<T>::measure_noise(const Potential<T>& potential, const Equation<T>& equation) {
  T residual = 0;
  T size = 0;
  for (Index s = component_.begin; s < component_.end; ++s) {
    const T excess = row(s).reward - potential.gain[s];
    const Drift<T> drift = drift_of(row(s), s, potential.bias, equation, excess, T(0));
    residual = std::max<T>(residual, abs(drift.value));
    size = std::max<T>(
        size, row(s).reward_size + abs(potential.gain[s]) + drift.rate * abs(potential.bias[s]));
  }
  bias_noise_ = T(2) * residual + T(16) * unit_roundoff<T>() * size;
}

template class Chain<Rational>;
template class Chain<Real>;
template class Chain<double>;

}  // namespace rmdp
