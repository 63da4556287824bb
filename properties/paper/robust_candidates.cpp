// Lemma 32. Its bounds on Δ are the penalties with C for C_pen, so one constant is fitted to them
// and to the validity of the lower bounds. Its last part fits the constant of the sample size.
#include "properties/measure/learner.hpp"
#include "properties/measure/run.hpp"
#include "properties/measure/series.hpp"

namespace rmdp::properties::measure::robust_candidates {
namespace {

Anchor calibrate(Learner& x, const AgnosticSetting& setting) {
  const std::vector<Anchor> anchors = x.anchors(setting);
  return anchors[select_anchor(anchors, setting.epsilon)];
}

void penalties_are_valid(Learner& x, Tally& t) {
  AgnosticSetting setting = x.draw_halves(x.samples);
  if (setting.epsilon == 0) setting.epsilon = 1. / 64;
  const Anchor anchor = calibrate(x, setting);
  setting.constants.c_penalty = 1;
  AgnosticSetting twin = setting;
  twin.sigma = 0;
  for (unsigned level = 1; level <= setting.policy_levels(); ++level) {
    const double leak = leak_at(level);
    const Plan& best = x.true_robust.solve(leak);
    const double fixed_error =
        distance(x.true_robust.chain().values(), value_of(x.seen_robust, best.policy, level));
    const Plan& seen = x.seen_robust.solve(leak);
    const double delta = fixed_error + distance(x.seen_robust.chain().values(),
                                                value_of(x.true_robust, seen.policy, level));
    const double error = std::max(leak * delta, seen.low - x.gain_of(seen.policy));
    const auto bound = [&](const char* part, double gain_bound, double span_bound) {
      t.at_most(part, error, penalty(setting, level, seen, gain_bound, span_bound).value,
                penalty(twin, level, seen, gain_bound, span_bound).value);
    };
    bound("Δ and LCB by the selected anchor", anchor.gain_bound, anchor.span_bound);
    bound("Δ and LCB by the trivial anchor", 1, 1);
  }
}

bool has_good_candidate(Learner& x, std::uint64_t n) {
  const AgnosticSetting setting = x.draw_halves(n);
  const unsigned level = Learner::level_from(6 * x.h_sigma / x.epsilon);
  if (level > setting.policy_levels()) return false;
  const Plan& seen = x.seen_robust.solve(leak_at(level));
  const auto suffices = [&](const Anchor& anchor) {
    const Penalty found = penalty(setting, level, seen, anchor.gain_bound, anchor.span_bound);
    return seen.low - found.value >= x.robust_gain - x.epsilon;
  };
  return suffices({.gain_bound = 1, .span_bound = 1}) || suffices(calibrate(x, setting));
}

Measurement validity(Learner& x) {
  return x.fit([&](Tally& t) { penalties_are_valid(x, t); });
}

Measurement existence(Learner& x) {
  const SampleRates rates = sample_rates(x.exact);
  const double twin = to_double(rates.minimum_span) + x.h_sigma / x.epsilon;
  return x.fit({twin + to_double(rates.robustness), twin, [&](double n) { return x.iota(n); }, 16},
               [&](std::uint64_t n) { return !has_good_candidate(x, n); });
}

const bool registered = register_measured(
    {.id = "lemma-32",
     .title = "Robust candidates have valid bounds, and one is good",
     .statement =
         "With probability 1 − O(δ), at every γ in Γ_N and for the selected and the trivial "
         "anchor, (1−γ)Δ ≤ C [√(B̂ι_N/n) + R̂ι_N/n + β̂ι_N/(n(1−γ)) + ε_opt] with n = N_rob, "
         "and LCB ≤ ρ^{π̂,σ}. If N ≥ C ι_N [(min(H0, Hσ) + σHσ²)/ε² + Hσ/ε], then Γ_N has "
         "a horizon within a factor of two above C_rob Hσ/ε, where LCB ≥ ρ*σ − ε.",
     .twin = "B̂ without σR̂², and the sample size without σHσ²"},
    std::string("C_rob = 6. In the first part ε = 1/64, or 4σ on the sticky seesaw. ") +
        kAgnosticConstants,
    {on_learner(batch_series, validity), on_learner(regime_series, existence)});

}  // namespace
}  // namespace rmdp::properties::measure::robust_candidates
