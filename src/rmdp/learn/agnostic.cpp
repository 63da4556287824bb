#include "rmdp/learn/agnostic.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "rmdp/error.hpp"
#include "rmdp/learn/sampler.hpp"

namespace rmdp {
namespace {

/// However small C_Γ is, the grid stops here.
constexpr int kMostLevels = 256;

/// Scores a robust value with the trivial anchor, and a robust candidate with `anchor` too.
void score(const AgnosticSetting& setting, const Plan& plan, const Anchor& anchor,
           Candidate& candidate) {
  candidate.estimate = plan.low;
  candidate.span = plan.span;
  candidate.penalty = penalty(setting, candidate.level, plan, 1, 1).value;
  candidate.anchored = false;
  if (candidate.reduction == Reduction::robust) {
    const double anchored =
        penalty(setting, candidate.level, plan, anchor.gain_bound, anchor.span_bound).value;
    candidate.anchored = anchored < candidate.penalty;
    candidate.penalty = std::min(anchored, candidate.penalty) +
                        setting.constants.c_penalty * setting.constants.epsilon_opt;
  }
  candidate.lower_bound = candidate.estimate - candidate.penalty;
}

void select_candidate(AgnosticResult& result) {
  result.selected = static_cast<std::size_t>(
      std::ranges::max_element(result.candidates, {}, &Candidate::lower_bound) -
      result.candidates.begin());
}

}  // namespace

double AgnosticSetting::iota() const {
  const auto samples = static_cast<double>(nominal_samples + robust_samples);
  return std::log(static_cast<double>(pairs) * samples) - std::log(constants.delta);
}

unsigned AgnosticSetting::anchor_levels() const {
  return static_cast<unsigned>(std::bit_width(nominal_samples / 2));
}

unsigned AgnosticSetting::policy_levels() const {
  const double linear = static_cast<double>(robust_samples) / iota();
  const double cutoff =
      (sigma > 0 ? std::min(std::sqrt(linear / sigma), linear) : linear) / constants.c_grid;
  return cutoff >= 2 ? static_cast<unsigned>(std::min(std::ilogb(cutoff), kMostLevels)) : 0;
}

void AgnosticSetting::require_horizons() const {
  if ((robust_only || anchor_levels() > 0) && policy_levels() > 0) return;
  // The cutoff grows with the size, so bisection finds the least that serves.
  AgnosticSetting even = *this;
  std::uint64_t few = 1;
  std::uint64_t enough = kMostSamples;
  while (enough - few > 1) {
    even.robust_samples = few + (enough - few) / 2;
    if (!robust_only) even.nominal_samples = even.robust_samples;
    (even.policy_levels() > 0 ? enough : few) = even.robust_samples;
  }
  const std::string needed =
      enough == kMostSamples ? "over 10^18" : fmt::format("at least {}", enough);
  if (robust_only) {
    throw InputError(fmt::format(
        "too few samples for any horizon: Algorithm 2 has {} for each pair, and with these "
        "constants it needs {}",
        robust_samples, needed));
  }
  throw InputError(fmt::format(
      "too few samples for any horizon: Algorithm 2 has {} nominal and {} robust samples for each "
      "pair, and with these constants it needs {} in each batch ({} in all)",
      nominal_samples, robust_samples, needed, 2 * enough));
}

Anchor anchor_at(const AgnosticSetting& setting, unsigned level, const Plan& plan) {
  const double leak = leak_at(level);
  const double noise = setting.iota() / static_cast<double>(setting.nominal_samples);
  const double span = std::max(1., plan.span);
  const double margin = setting.constants.c_anchor *
                        (std::sqrt(span * noise) + noise / leak + setting.constants.epsilon_opt);
  const double span_bound = span + margin / leak;
  return {level, plan.high + margin, span_bound, leak * span_bound + 2 * margin};
}

std::size_t select_anchor(const std::vector<Anchor>& anchors, double epsilon) {
  const double acceptable = std::ranges::min(anchors, {}, &Anchor::quality).quality + epsilon;
  const auto best = std::ranges::min_element(anchors, {}, [&](const Anchor& anchor) {
    return std::pair(anchor.quality > acceptable, anchor.span_bound);
  });
  return static_cast<std::size_t>(best - anchors.begin());
}

Penalty penalty(const AgnosticSetting& setting, unsigned level, const Plan& plan, double gain_bound,
                double span_bound) {
  const double leak = leak_at(level);
  const double noise = setting.iota() / static_cast<double>(setting.robust_samples);
  const double radius = std::max({1., plan.span, span_bound});
  const double defect = std::max(0., gain_bound - plan.low);
  const double budget = span_bound + 2 * radius * defect + (setting.sigma + leak) * radius * radius;
  return {radius, defect, budget,
          setting.constants.c_penalty *
              (std::sqrt(budget * noise) + radius * noise + defect * noise / leak)};
}

void run_agnostic(const AgnosticSetting& setting, Planner& nominal, Planner& robust,
                  AgnosticResult& result) {
  setting.require_horizons();
  const unsigned anchor_levels = setting.anchor_levels();
  const unsigned policy_levels = setting.policy_levels();
  result.anchors.resize(anchor_levels);
  result.candidates.resize(std::size_t{2} * policy_levels);
  const auto candidate = [&](unsigned level, Reduction reduction) -> Candidate& {
    Candidate& found = result.candidates[2 * level - (reduction == Reduction::nominal ? 2 : 1)];
    found.reduction = reduction;
    found.level = level;
    return found;
  };

  for (unsigned level = 1; level <= std::max(anchor_levels, policy_levels); ++level) {
    const Plan& plan = nominal.solve(leak_at(level));
    if (level <= anchor_levels) result.anchors[level - 1] = anchor_at(setting, level, plan);
    if (level <= policy_levels) candidate(level, Reduction::nominal).actions = plan.policy;
  }
  result.anchor = select_anchor(result.anchors, setting.epsilon);
  const Anchor& anchor = result.anchors[result.anchor];

  for (unsigned level = 1; level <= policy_levels; ++level) {
    Candidate& plain = candidate(level, Reduction::nominal);
    Candidate& guarded = candidate(level, Reduction::robust);
    const Plan& optimal = robust.solve(leak_at(level));
    guarded.actions = optimal.policy;
    score(setting, optimal, anchor, guarded);
    // One policy has one value. Solving for it twice would leave the tie to rounding.
    const bool same = plain.actions == guarded.actions;
    score(setting, same ? optimal : robust.evaluate(plain.actions, leak_at(level)), anchor, plain);
  }
  select_candidate(result);
}

void run_robust_only(const AgnosticSetting& setting, Planner& robust, AgnosticResult& result) {
  setting.require_horizons();
  const Anchor trivial{.gain_bound = 1, .span_bound = 1};
  result.anchors.clear();
  result.candidates.resize(setting.policy_levels());
  unsigned level = 0;
  for (Candidate& candidate : result.candidates) {
    candidate.reduction = Reduction::robust;
    candidate.level = ++level;
    const Plan& optimal = robust.solve(leak_at(level));
    candidate.actions = optimal.policy;
    score(setting, optimal, trivial, candidate);
  }
  select_candidate(result);
}

}  // namespace rmdp
