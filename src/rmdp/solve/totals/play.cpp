// The chosen replies form a chain, which is solved a strong component at a time. So a value that is
// 0, or level with all that lies ahead, comes out exactly.
#include "rmdp/solve/totals/play.hpp"

#include <numeric>

#include "rmdp/ambiguity/rounding.hpp"
#include "rmdp/support/components.hpp"
#include "rmdp/support/watch.hpp"

namespace rmdp::totals {
namespace {

/// A round can reach values that are smaller by about the precision, so this spans all doubles.
constexpr int kMostRefinements = 64;
constexpr int kMostStalls = 4;
constexpr int kDrowning = 1 << 10;

/// A round asks the linear solver for at most so many digits, as the next can do better.
constexpr double kFinestRound = 1e-8;
}  // namespace

template <class T>
Play<T>::Play(const Sums<T>& sums, Agenda agenda)
    : sums_(sums),
      agenda_(std::move(agenda)),
      place_(sums.mdp.states(), kOutside),
      leader_(sums.mdp.states()),
      in_block_(sums.mdp.states(), kOutside) {
  std::iota(leader_.begin(), leader_.end(), Index{0});
}

template <class T>
void Play<T>::open(std::span<const Index> states) {
  for (const Index s : states_) {
    place_[s] = kOutside;
    leader_[s] = s;
  }
  if (states.data() != states_.data()) hint_ = {};
  states_ = states;
  if (replies_.size() < states.size()) replies_.resize(states.size());
  for (Index i = 0; i < states.size(); ++i) {
    place_[states[i]] = i;
    replies_[i].moves.clear();
  }
}

template <class T>
Reading<T> Play<T>::read(const Reply<T>& reply, Index state, const std::vector<T>& y,
                         const Aim<T>& aim) const {
  const Index own = leader_[state];
  const T height = abs(y[own]);
  Reading<T> reading{.drift = reply.reward, .idle = is_zero(reply.reward_size)};
  T size = reply.reward_size;
  T furthest = 0;
  T grain = 0;
  for (const auto& [target, mass] : reply.moves) {
    if (leader_[target] == own) continue;
    const T& there = y[leader_[target]];
    const T step = there - y[own];
    add_product(reading.drift, mass, step);
    add_product<T>(size, mass, abs(step));
    add_product<T>(grain, mass, abs(there));
    furthest = std::max<T>(furthest, abs(step));
    reading.rate += mass;
  }
  const T loss = sums_.decay + (is_zero(reading.rate) ? aim.leak : aim.leak * reading.rate);
  reading.rate += loss;
  reading.drift -= loss * y[own];
  if (!is_zero(aim.rest)) add_product(reading.drift, loss, aim.rest);
  reading.idle = reading.idle && is_zero(furthest) && (is_zero(loss) || is_zero(height));
  size += loss * height + reply.budget * furthest;
  reading.allowance =
      sweep_error(reply.entries, size) + T(8) * sums_.grain * reply.keyed_budget * height;
  reading.noise = T(1.25) * sums_.grain * (grain + reading.rate * height) +
                  reading.allowance / T(4) + sums_.negligible * reading.rate;
  return reading;
}

template <class T>
void Play<T>::merge(std::span<const Index> leaders, std::vector<T>& y, int side) {
  T furthest = 0;
  for (const Index s : leaders) furthest = std::max(furthest, toward(side, y[s]));
  for (const Index s : leaders) {
    hold(s);
    y[s] = toward(side, furthest);
  }
  for (const Index s : leaders) leader_[s] = leaders.front();
}

template <class T>
bool Play<T>::evaluate(std::vector<T>& y, const Aim<T>& aim) {
  if (states_.size() == 1) return settle(states_, y, aim);
  std::vector<Index> first = {0};
  std::vector<Index> edges;
  first.reserve(states_.size() + 1);
  for (Index i = 0; i < states_.size(); ++i) {
    for (const auto& move : replies_[i].moves) {
      if (place_[move.target] != kOutside) edges.push_back(place_[leader_[move.target]]);
    }
    first.push_back(static_cast<Index>(edges.size()));
  }
  Components blocks = strong_components(first, edges);
  sort_members(blocks);
  for (Index& member : blocks.members) member = states_[member];
  for (Index b = 0; b < blocks.count(); ++b) {
    const std::span<const Index> block = blocks.members_of(b);
    if (!settle(block, y, aim)) return false;
  }
  for (const Index s : states_) {
    leader_[s] = leader_[leader_[s]];
    y[s] = y[leader_[s]];
  }
  return true;
}

template <class T>
bool Play<T>::settle(std::span<const Index> block, std::vector<T>& y, const Aim<T>& aim) {
  if (replies_[place_[block.front()]].moves.empty()) return true;
  for (Index i = 0; i < block.size(); ++i) in_block_[block[i]] = i;
  bool pays = !is_zero(aim.rest);
  bool level = true;
  const T* beyond = nullptr;
  for (const Index s : block) {
    pays = pays || !is_zero(reply_of(s).reward_size);
    for (const auto& move : reply_of(s).moves) {
      if (in_block_[leader_[move.target]] != kOutside) continue;
      level = level && (beyond == nullptr || *beyond == y[leader_[move.target]]);
      beyond = &y[leader_[move.target]];
    }
  }
  const bool lossless = aim.side != 0 && is_zero(sums_.decay);
  bool settled = true;
  if (pays || !level) {
    const bool endless = beyond == nullptr && sums_.decay + aim.leak < T(kLeastLeak) * sums_.grain;
    settled = !endless && refine(block, y, aim);
  } else if (beyond == nullptr && lossless) {
    merge(block, y, aim.side);
  } else if (beyond == nullptr || is_zero(*beyond) || (lossless && toward(aim.side, *beyond) > 0)) {
    for (const Index s : block) y[s] = beyond == nullptr ? T(0) : *beyond;
  } else {
    settled = refine(block, y, aim);
  }
  for (const Index s : block) in_block_[s] = kOutside;
  return settled;
}

template <class T>
SparseRows<T> Play<T>::matrix_of(std::span<const Index> block, const std::vector<T>& rates) {
  SparseRows<T> matrix;
  for (Index i = 0; i < block.size(); ++i) {
    for (const auto& [target, mass] : reply_of(block[i]).moves) {
      const Index column = in_block_[leader_[target]];
      if (column != kOutside && column != i) matrix.add(column, -mass / rates[i]);
    }
    matrix.add(i, T(1));
    matrix.end_row();
  }
  return matrix;
}

/// A linear solver is accurate beside the largest entry only. So a round leaves out the large
/// rows that are near enough, and the small ones get their turn.
template <class T>
bool Play<T>::refine(std::span<const Index> block, std::vector<T>& y, const Aim<T>& aim) {
  std::optional<LinearSystem<T>> system;
  steps_.resize(block.size());
  rates_.resize(block.size());
  T least_worst = 0;
  for (int round = 0, stalls = 0; round < kMostRefinements; ++round) {
    T worst = 0;
    std::optional<T> finest;
    for (Index i = 0; i < block.size(); ++i) {
      Reading<T> reading = read(reply_of(block[i]), block[i], y, aim);
      const T miss = reading.miss(aim.side);
      steps_[i] = miss / reading.rate;
      if (!is_finite(steps_[i]) || !is_finite(miss)) return false;
      if (abs(miss) > reading.noise) worst = std::max<T>(worst, abs(steps_[i]));
      if (T fine = reading.noise / reading.rate; !finest || fine < *finest)
        finest = std::move(fine);
      rates_[i] = std::move(reading.rate);
    }
    if (is_zero(worst)) return true;
    if (round > 0 && T(2) * worst > least_worst && ++stalls > kMostStalls) return false;
    least_worst = round == 0 ? worst : std::min(least_worst, worst);
    if (block.size() > 1) {
      const T drowning = T(kDrowning) * worst;
      std::ranges::replace_if(
          steps_, [&](const T& step) { return abs(step) > drowning; }, T(0));
      if (!system) system.emplace(matrix_of(block, rates_), std::vector<Index>(), hint_);
      if constexpr (std::is_same_v<T, double>) {
        hint_.enough = std::max(kFinestRound, 0.25 * *finest / sup_norm(steps_));
      }
      auto solved = Watch::expired() ? std::nullopt : system->solve(steps_);
      if (!solved) return false;
      steps_ = std::move(*solved);
    }
    for (Index i = 0; i < block.size(); ++i) y[block[i]] += steps_[i];
  }
  return false;
}

template class Play<double>;
template class Play<Real>;

}  // namespace rmdp::totals
