#include "rmdp/solve/totals/proof.hpp"

#include "rmdp/ambiguity/rounding.hpp"

namespace rmdp::totals {
namespace {

/// No computed drift of the option is further than this from the exact one of the exact model. It
/// is 0 only if every term is.
//
// Let D be a successor's difference from y(s) plus its transition reward, both in size. An error in
// a probability moves the worst row's value by its share of p·D + budget × max D, and one in the
// budget by twice its share of the second term. So the count of sweep_error() holds, with their sum
// for the size. Keys that hold a transition reward are rounded beside y itself, which can misplace
// the budget by two roundings of y. The last term covers numbers that underflowed.
template <class T>
T allowance(const Sums<T>& sums, const std::vector<T>& y, Index state, Index option,
            const Reply<T>& reply, Index favourite) {
  const Mdp<T>& mdp = sums.mdp;
  const T height = abs(y[state]);
  T size = sums.decay * height;
  T largest = is_zero(sums.decay) ? T(0) : height;
  for (auto [row, last] = sums.mdp.rows(state, option); row < last; ++row) {
    T own = mdp.size_of_reward(row);
    T furthest = mdp.sets.reaches_anywhere(row) ? abs(y[favourite] - y[state]) : T(0);
    for (Index e = mdp.first_entry[row]; e < mdp.first_entry[row + 1]; ++e) {
      T distance = abs(y[mdp.target[e]] - y[state]);
      if (!mdp.bonus.empty()) distance += abs(mdp.bonus[e]);
      add_product(own, mdp.probability[e], distance);
      furthest = std::max(furthest, distance);
    }
    largest = std::max({largest, own, furthest});
    add_product(own, mdp.sets.budget(row), furthest);
    size += mdp.share.empty() ? own : own * mdp.share[row];
  }
  if (is_zero(largest)) return 0;
  T error =
      sweep_error(reply.entries, size) + T(8) * unit_roundoff<T>() * reply.keyed_budget * height;
  if constexpr (std::is_same_v<T, double>) error += 1e-290 * (largest + mdp.magnitude);
  return error;
}

template <class T>
T drift_of(const Sums<T>& sums, const std::vector<T>& y, Index state, const Reply<T>& reply) {
  T drift = reply.reward - sums.decay * y[state];
  for (const auto& [target, mass] : reply.moves) add_product<T>(drift, mass, y[target] - y[state]);
  return drift;
}

}  // namespace

ExactTest::ExactTest(const Posing& posing, const Rational& decay, const Proposal& bound,
                     const std::vector<Index>& options)
    : posing_(posing), decay_(decay), bound_(bound), options_(options) {}

bool ExactTest::holds_at(Index state) {
  const auto& [side, y, gain] = bound_;
  Mdp<Rational> rows = posing_.lower<Rational>(state, state + 1);
  if (!natures_favourite_)
    natures_favourite_ = Nature<Rational>(rows, y, gain.empty() ? nullptr : &gain).lowest();
  // The rows see only their successors and that favourite, as differences from this state.
  std::vector<Rational> steps;
  std::vector<Rational> rises;
  const auto seen = [&](Index s) {
    steps.push_back(bound_.y[s] - bound_.y[state]);
    rises.push_back(bound_.gain.empty() ? Rational(0) : bound_.gain[s] - bound_.gain[state]);
    return static_cast<Index>(steps.size() - 1);
  };
  const Index here = seen(state);
  seen(*natures_favourite_);
  for (Index& target : rows.target) target = seen(target);
  Nature<Rational> nature(rows, steps, &rises);

  for (Index option = 0; option < rows.options(0); ++option) {
    if (side == kLower && option != options_[state]) continue;
    Rational rise = 0;
    Rational drift = -decay_ * y[state] - (gain.empty() ? Rational(0) : gain[state]);
    for (auto [row, last] = rows.rows(0, option); row < last; ++row) {
      const Rational share = rows.share.empty() ? Rational(1) : rows.share[row];
      const auto moves = nature.worst_row(row);
      rise += share * nature.drift(here, moves);
      drift += share * nature.payoff(row, moves);
    }
    const int sign = rise != 0 ? rise.sign() : drift != 0 ? drift.sign() : -y[state].sign();
    if (sign == side) return false;
  }
  return true;
}

template <class T>
bool proves(const Sums<T>& sums, int side, const std::vector<T>& y,
            const std::vector<Index>& options, ExactTest& exact) {
  // If nothing passes the cap, no row can lead past it, and the rewards do not.
  const std::optional<T>& cap = sums.cap(side);
  const bool within_cap = cap && (side == kUpper ? greatest(y) <= *cap : least(y) >= *cap);
  Nature<T> nature(sums.mdp, y);
  Reply<T> reply;
  for (Index s = 0; s < y.size(); ++s) {
    if (sums.fixed[s] || (within_cap && y[s] == *cap)) continue;
    bool clear = true;
    for (Index option = 0; option < sums.mdp.options(s) && clear; ++option) {
      if (side == kLower && option != options[s]) continue;
      reply.take(sums, nature, s, option);
      const T error = allowance(sums, y, s, option, reply, nature.lowest());
      const T drift = toward(side, drift_of(sums, y, s, reply));
      clear = is_zero(error) ? toward(side, y[s]) >= 0 : is_finite(drift) && drift < -error;
    }
    if (!clear && !exact.holds_at(s)) return false;
  }
  return true;
}

template bool proves(const Sums<double>&, int, const std::vector<double>&,
                     const std::vector<Index>&, ExactTest&);
template bool proves(const Sums<Real>&, int, const std::vector<Real>&, const std::vector<Index>&,
                     ExactTest&);

}  // namespace rmdp::totals
