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
//
// Random rewards add S more ways, one for each transition's mean. Scaled to lie between 0 and 1,
// the rewards take the place of the hits and misses above. By the inequality of the means, the
// martingale is then a supermartingale, and Stirling's bound holds for counts that are not whole.
#include "rmdp/learn/plausible.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "rmdp/model/data.hpp"

namespace rmdp {
namespace plausible {
namespace {

/// Above a width, in three digits. The factor is far more than the rounding of the few operations
/// behind it, in which hardly anything cancels.
struct Width {
  explicit Width(double width) {
    const double units = std::min(1., width * (1 + 1e-9)) * static_cast<double>(kWholeMass);
    while (units >= 1000 * static_cast<double>(last_digit)) last_digit *= 10;
    mass = static_cast<Mass>(std::ceil(units / static_cast<double>(last_digit))) * last_digit;
  }

  [[nodiscard]] Mass below(Mass centre) const {
    return std::max<Mass>(0, centre - mass) / last_digit * last_digit;
  }
  [[nodiscard]] Mass above(Mass centre) const {
    return std::min(kWholeMass, (centre + mass + last_digit - 1) / last_digit * last_digit);
  }

  Mass mass = 0;
  Mass last_digit = 1;
};

class Sets {
 public:
  Sets(Model model, const Counts& counts, double delta, double weight)
      : model_(std::move(model)), data_(ModelData::of(model_)), counts_(counts), weight_(weight) {
    const auto states = static_cast<double>(model_.states());
    const double ways = (has_random_rewards() ? 2 * states : states) + 1;
    surprise_ = std::log(ways * static_cast<double>(model_.pairs())) - std::log(delta);
  }

  PlausibleRows operator()(Index row) const {
    const auto& observed = data_.notes.observed;
    if (data_.is_fixed(row)) {
      const Index state = data_.target[data_.first_entry[row]];
      if (!data_.notes.unleft_states.contains(state)) return {{{state, kWholeMass, kWholeMass}}, 0};
      // Runs may end there, or go on.
      const Bounds paid = observed.value_or(ReaderNotes::Observed()).rewards;
      return {.other_rewards =
                  Bounds{std::min<Rational>(paid.lower, 0), std::max<Rational>(paid.upper, 0)}};
    }
    PlausibleRows rows;
    if (observed) rows.other_rewards = observed->rewards;
    const std::span<const Observation> samples = observations_of(counts_, row);
    const std::uint64_t total = total_of(samples);
    rows.seen.reserve(samples.size());
    for (const Observation& one : samples) {
      if (one.count == 0) continue;
      rows.seen.push_back(successor(one, total));
      if (has_random_rewards()) rows.rewards.push_back(mean_reward(one, observed->rewards));
    }
    if (total > 0) rows.unseen = unseen_mass(rows.seen.size(), total);
    return rows;
  }

 private:
  [[nodiscard]] bool has_random_rewards() const {
    return data_.notes.observed && data_.notes.observed->has_random_rewards;
  }

  /// Robbins' confidence sequence, with its divergence bounded from below as in Bernstein's
  /// inequality. The variance is q(1 − q), for the samples' mean q.
  [[nodiscard]] Width width(double variance, std::uint64_t samples) const {
    if (std::isinf(weight_)) return Width(0);
    const double n = static_cast<double>(samples) * weight_;
    const double peak = std::max(1., std::sqrt(2 * std::numbers::pi * n * variance));
    const double divergence = (surprise_ + std::log((n + 1) / peak)) / n;
    const double drift = 2 * divergence / 3;
    return Width(drift + std::sqrt(drift * drift + 2 * divergence * variance));
  }

  [[nodiscard]] PlausibleRows::Successor successor(const Observation& one,
                                                   std::uint64_t total) const {
    const auto n = static_cast<double>(total);
    const Width doubt = width(
        static_cast<double>(one.count) / n * (static_cast<double>(total - one.count) / n), total);
    return {one.next, doubt.below(share_of(kWholeMass, one.count, total, Rounding::down)),
            doubt.above(share_of(kWholeMass, one.count, total, Rounding::up))};
  }

  /// The model has the mean of the rewards that were seen.
  [[nodiscard]] Bounds mean_reward(const Observation& one, const Bounds& range) const {
    const Rational spread = range.upper - range.lower;
    const Rational share = (data_.reward_of_step(one.row, one.next) - range.lower) / spread;
    const Width doubt = width(to_double(share * (1 - share)), one.count);
    return {range.lower + spread * from_mass(doubt.below(to_mass(share, Rounding::down))),
            range.lower + spread * from_mass(doubt.above(to_mass(share, Rounding::up)))};
  }

  /// The samples all fall within so many states, and yet the others have more mass than this.
  [[nodiscard]] Mass unseen_mass(std::size_t seen, std::uint64_t samples) const {
    if (seen == model_.states()) return 0;
    const auto k = static_cast<double>(seen);
    const double sets = k * std::log(2 * std::numbers::e * model_.states() / k);
    return Width((surprise_ + sets) / (static_cast<double>(samples) * weight_)).mass;
  }

  Model model_;
  const ModelData& data_;
  const Counts& counts_;
  double weight_;
  double surprise_;  ///< log(1/α).
};

}  // namespace
}  // namespace plausible

Mass to_mass(const Rational& x, Rounding rounding) {
  return round_to_integer(x * kWholeMass, rounding).convert_to<Mass>();
}

Mass share_of(Mass mass, std::uint64_t part, std::uint64_t whole, Rounding rounding) {
  const __uint128_t product = static_cast<__uint128_t>(mass) * part;
  return static_cast<Mass>((product + (rounding == Rounding::up ? whole - 1 : 0)) / whole);
}

Plausible plausible_rows(const Model& model, const Counts& counts, double delta, double weight) {
  return plausible::Sets(model, counts, delta, weight);
}

}  // namespace rmdp
