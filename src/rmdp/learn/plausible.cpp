// A pair has S + 1 ways to go wrong, each with the risk α = δ/((S + 1) × pairs): one for each
// state's probability, and one for the mass of the states that were not seen.
//
// A successor that was seen in a share q of n samples has its probability p within d of q:
//
//     v = q(1 − q),   ℓ = log((n + 1)/(α max(1, √(2πnv))))/n,   d = 2ℓ/3 + √(4ℓ²/9 + 2ℓv).
//
// Let b be the binomial probability of the count under p. Then 1/((n + 1) b) is a martingale of
// mean 1, so by Ville's inequality it ever reaches 1/α with probability at most α. By Stirling's
// formula, b ≤ exp(−n KL(q, p))/max(1, √(2πnv)). So KL(q, p) ≤ ℓ. Finally
// KL(q, p) ≥ x²/(2v + 4x/3), where x = |p − q|.
//
// If k states were seen, the others have at most (log(1/α) + k log(2eS/k))/n together. For if the
// states outside some set of k have more mass than that, the first n samples all avoid them with
// probability at most α (k/(2eS))^k. There are at most (eS/k)^k such sets, and the 2^−k sum to less
// than 1. For each set only the least such n matters.
#include "rmdp/learn/plausible.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "rmdp/numbers/decimal.hpp"

namespace rmdp {
namespace plausible {
namespace {

/// A short decimal above a width. The factor is far more than the rounding of the few operations
/// behind it, in which hardly anything cancels.
Rational above(double width) {
  return round_to_digits(Rational(width * (1 + 1e-9)), 3, Rounding::up);
}

/// Robbins' confidence sequence for a probability, with its divergence bounded from below as in
/// Bernstein's inequality. `surprise` is log(1/α).
Bounds bounds_on(std::uint64_t count, std::uint64_t total, double surprise) {
  const auto n = static_cast<double>(total);
  const double variance = static_cast<double>(count) / n * (static_cast<double>(total - count) / n);
  const double peak = std::max(1., std::sqrt(2 * std::numbers::pi * n * variance));
  const double divergence = (surprise + std::log(n + 1) - std::log(peak)) / n;
  const double drift = 2 * divergence / 3;
  const Rational width = above(drift + std::sqrt(drift * drift + 2 * divergence * variance));
  const auto places = static_cast<unsigned>(std::max(0L, 2 - decimal_exponent(width)));
  const Rational frequency(count, total);
  return {std::max<Rational>(0, round_to_places(frequency - width, places, Rounding::down)),
          std::min<Rational>(1, round_to_places(frequency + width, places, Rounding::up))};
}

/// n samples all fall within some k of the states, and yet the others have more mass than this.
Rational unseen_mass(double seen, double states, double n, double surprise) {
  const double sets = seen * std::log(2 * std::numbers::e * states / seen);
  return std::min<Rational>(1, above((surprise + sets) / n));
}

}  // namespace
}  // namespace plausible

PlausibleRows plausible_rows(const Model& model, std::span<const Observation> row, double delta) {
  const std::uint64_t total = total_of(row);
  PlausibleRows rows;
  if (total == 0) return rows;
  const auto states = static_cast<double>(model.states());
  const double surprise =
      std::log((states + 1) * static_cast<double>(model.pairs())) - std::log(delta);
  for (const Observation& one : row) {
    if (one.count == 0) continue;
    rows.seen.push_back({one.next, plausible::bounds_on(one.count, total, surprise)});
  }
  const auto seen = static_cast<double>(rows.seen.size());
  rows.unseen = rows.seen.size() == model.states()
                    ? Rational(0)
                    : plausible::unseen_mass(seen, states, static_cast<double>(total), surprise);
  return rows;
}

}  // namespace rmdp
