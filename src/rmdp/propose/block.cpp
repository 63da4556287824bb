// A closed class takes a single solve: a column of ones at its first state makes the matrix
// regular, and the solution is a bias whose entry there is the gain.
#include "rmdp/propose/block.hpp"

#include "rmdp/linear/exact/budget.hpp"
#include "rmdp/support/deadline.hpp"

namespace rmdp {
namespace block {
namespace {

/// A round can reach values that are smaller by about the precision, so this spans all doubles.
constexpr int kMostRefinements = 64;
constexpr int kMostStalls = 4;
constexpr int kDrowning = 1 << 10;
/// A round asks the linear solver for at most so many digits, as the next can do better.
constexpr double kFinestRound = 1e-8;
constexpr int kMostCorrections = 3;

}  // namespace
}  // namespace block

template <class T>
Block<T>::Block(std::span<const Index> states, std::span<const ChainRow<T>> rows, Index begin,
                std::vector<Index>& places, LinearHint& hint)
    : states_(states), rows_(rows), begin_(begin), places_(places), hint_(hint) {
  for (Index i = 0; i < states.size(); ++i) places[states[i] - begin] = i;
}

template <class T>
Block<T>::~Block() {
  for (const Index s : states_) places_[s - begin_] = kOutside;
}

template <class T>
std::pair<const T*, const T*> Block<T>::exits(const std::vector<T>& y) const {
  const T* low = nullptr;
  const T* high = nullptr;
  for (const Index s : states_) {
    for (const auto& move : row(s).moves) {
      if (place(move.target) != kOutside) continue;
      const T& there = y[move.target];
      if (low == nullptr) low = high = &there;
      if (there == *low || there == *high) continue;
      // Long fractions are slow to compare, and it is enough to know that they differ.
      if (kIsExact<T> || there < *low) {
        low = &there;
      } else if (there > *high) {
        high = &there;
      }
    }
  }
  return {low, high};
}

template <class T>
std::optional<std::vector<T>> Block<T>::change_for(const std::vector<T>& drifts,
                                                   const std::vector<T>& rates, const T& discount,
                                                   bool scaled, bool closed) {
  if (!system_ || discount != discount_) {
    SparseRows<T> matrix;
    for (Index i = 0; i < states_.size(); ++i) {
      const T factor = scaled ? -discount / rates[i] : -discount;
      for (const auto& [target, mass] : row(states_[i]).moves) {
        if (const Index column = place(target); column != kOutside && column != i)
          matrix.add(column, factor * mass);
      }
      matrix.add(i, scaled ? T(1) : rates[i]);
      if (closed) matrix.add(0, T(1));
      matrix.end_row();
    }
    system_.emplace(std::move(matrix), std::vector<Index>(closed ? 1 : 0), hint_);
    discount_ = discount;
  }
  if (!kIsExact<T> && Deadline::expired()) return std::nullopt;
  return system_->solve(drifts);
}

/// A linear solver is accurate beside the largest entry only. So a round leaves out the large
/// rows that are near enough, and the small ones get their turn.
template <class T>
bool Block<T>::refine(std::vector<T>& y, const Equation<T>& equation) {
  using namespace block;
  if (states_.size() == 1) {
    const Index s = states_.front();
    for (int round = 0; round < kMostRefinements; ++round) {
      const Drift<T> drift = drift_of(row(s), s, y, equation);
      const T miss = drift.miss(equation.side);
      if (abs(miss) <= drift.noise) return is_finite(miss);
      y[s] += miss / drift.rate;
    }
    return false;
  }
  std::vector<T> steps(states_.size());
  std::vector<T> rates(states_.size());
  T least_worst = 0;
  for (int round = 0, stalls = 0; round < kMostRefinements; ++round) {
    T worst = 0;
    std::optional<T> finest;
    for (Index i = 0; i < states_.size(); ++i) {
      Drift<T> drift = drift_of(row(states_[i]), states_[i], y, equation);
      const T miss = drift.miss(equation.side);
      steps[i] = miss / drift.rate;
      if (!is_finite(steps[i]) || !is_finite(miss)) return false;
      if (abs(miss) > drift.noise) worst = std::max<T>(worst, abs(steps[i]));
      if (T fine = drift.noise / drift.rate; !finest || fine < *finest) finest = std::move(fine);
      rates[i] = std::move(drift.rate);
    }
    tick(4 * states_.size());
    if (is_zero(worst)) return true;
    if (round > 0 && T(2) * worst > least_worst && ++stalls > kMostStalls) return false;
    least_worst = round == 0 ? worst : std::min(least_worst, worst);
    const T drowning = T(kDrowning) * worst;
    std::ranges::replace_if(
        steps, [&](const T& step) { return abs(step) > drowning; }, T(0));
    if constexpr (std::is_same_v<T, double>)
      hint_.enough = std::max(kFinestRound, 0.25 * finest.value() / sup_norm(steps));
    const auto change = change_for(steps, rates, equation.discount.factor, true, false);
    if (!change) return false;
    for (Index i = 0; i < states_.size(); ++i) y[states_[i]] += (*change)[i];
  }
  return false;
}

template <class T>
bool Block<T>::correct(std::vector<T>& y, T* gain, const Equation<T>& equation,
                       const Reward& reward) {
  const bool closed = gain != nullptr;
  if (kIsExact<T> || (closed && !is_finite(*gain)) ||
      !std::ranges::all_of(states_, [&](Index s) { return is_finite(y[s]); })) {
    for (const Index s : states_) y[s] = 0;
    if (closed) *gain = 0;
  }
  std::vector<T> drifts(states_.size());
  std::vector<T> rates(states_.size());
  for (int round = 0; round < block::kMostCorrections; ++round) {
    T noise = 0;
    for (Index i = 0; i < states_.size(); ++i) {
      const T paid = closed ? reward(states_[i]) - *gain : reward(states_[i]);
      Drift<T> drift = drift_of<T>(row(states_[i]), states_[i], y, equation, paid, T(0));
      drifts[i] = std::move(drift.value);
      rates[i] = std::move(drift.rate);
      if constexpr (!kIsExact<T>)
        noise = std::max<T>(noise, drift.noise + equation.grain * abs(paid));
    }
    if constexpr (!kIsExact<T>) {
      if (closed) noise += equation.grain * abs(*gain);
      if (!all_finite(drifts)) return false;
      if (sup_norm(drifts) <= noise) return true;
      if constexpr (std::is_same_v<T, double>) hint_.enough = 0.25 * noise / sup_norm(drifts);
    }
    const auto change = change_for(drifts, rates, equation.discount.factor, false, closed);
    if (!change || !all_finite(*change)) return false;
    for (Index i = 0; i < states_.size(); ++i) y[states_[i]] += (*change)[i];
    if (closed) *gain += change->front();
    if constexpr (kIsExact<T>) break;
  }
  return true;
}

template <class T>
bool Block<T>::solve(std::vector<T>& y, const Equation<T>& equation, const Reward& reward) {
  if (states_.size() > 1) return correct(y, nullptr, equation, reward);
  const Index s = states_.front();
  y[s] = 0;
  const Drift<T> drift = drift_of<T>(row(s), s, y, equation, reward(s), T(0));
  y[s] = drift.value / drift.rate;
  return is_finite(y[s]);
}

template <class T>
bool Block<T>::solve_class(std::vector<T>& y, T& gain, const Equation<T>& equation,
                           const Reward& reward, bool centred) {
  const Index anchor = states_.front();
  if (states_.size() == 1) {
    gain = reward(anchor);
    y[anchor] = 0;
    return true;
  }
  const auto lower_by = [&](const T amount) {
    for (const Index s : states_) y[s] -= amount;
    add_product(gain, equation.discount.leak, amount);
  };
  if constexpr (!kIsExact<T>) lower_by(y[anchor]);
  if (!correct(y, &gain, equation, reward)) return false;
  if (!centred) {
    if constexpr (!kIsExact<T>) lower_by(y[anchor]);
    return true;
  }
  // With y as the reward, the class's gain is the long-run mean of y.
  std::vector<T> values;
  std::vector<T> rates;
  for (const Index s : states_) {
    values.push_back(y[s]);
    if (!system_) rates.push_back(drift_of(row(s), s, y, equation).rate);
  }
  hint_.enough = 0;
  const auto mean = change_for(values, rates, equation.discount.factor, false, true);
  if (mean) lower_by(mean->front());
  return mean && is_finite(mean->front());
}

template class Block<Rational>;
template class Block<Real>;
template class Block<double>;

}  // namespace rmdp
