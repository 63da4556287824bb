// Lemma 29. Its first part fits C_anc. Its second runs Algorithm 3 with C_anc fixed.
#include <algorithm>
#include <cmath>

#include "properties/measure/learner.hpp"
#include "properties/measure/run.hpp"
#include "properties/measure/series.hpp"

namespace rmdp::properties::measure::anchor_calibration {
namespace {

void certificates_are_valid(Learner& x, Tally& t) {
  const AgnosticSetting setting = x.draw_halves(x.samples);
  const double noise = setting.iota() / static_cast<double>(setting.nominal_samples);
  for (unsigned level = 1; level <= setting.anchor_levels(); ++level) {
    const double leak = leak_at(level);
    const Plan& seen = x.seen_nominal.solve(leak);
    const Plan& truth = x.true_nominal.solve(leak);
    const double width = std::max(1., seen.span);
    const double error =
        std::max(std::abs(truth.high - seen.high), leak * (std::max(1., truth.span) - width));
    t.at_most("C_anc", error, std::sqrt(width * noise) + noise / leak,
              std::sqrt(noise) + noise / leak);
  }
}

void selection_is_good(Learner& x, double tolerance, Tally& t) {
  AgnosticSetting setting = x.draw_halves(x.samples);
  setting.constants.epsilon_opt = tolerance;
  const double noise = setting.iota() / static_cast<double>(setting.nominal_samples);
  const std::vector<Anchor> anchors = x.anchors(setting);
  double horizon = std::sqrt(x.h0 / noise);
  if (tolerance > 0) horizon = std::min(horizon, x.h0 / tolerance);
  const Anchor& good = anchors.at(Learner::level_from(horizon) - 1);
  const double error = std::sqrt(x.h0 * noise);
  t.at_most("Ĥ⁺ at λ†", good.span_bound, x.h0, std::sqrt(x.h0));
  t.at_most("ρ̂⁺ − ρ* at λ†", good.gain_bound - x.nominal_gain, error + tolerance, error);

  const Anchor& chosen = anchors[select_anchor(anchors, x.epsilon)];
  const double level = x.true_nominal.solve(leak_at(chosen.level)).high;
  const bool ordered = x.nominal_gain <= level && level <= chosen.gain_bound;
  t.at_most("the selected Q̂", chosen.quality, x.epsilon, error);
  t.at_most("the selected Ĥ⁺", chosen.span_bound, x.h0, std::sqrt(x.h0));
  t.at_most("the selected ρ̂⁺ − ρ*", ordered ? chosen.gain_bound - x.nominal_gain : kInfinity,
            x.epsilon, error);
}

Measurement validity(Learner& x) {
  return x.fit([&](Tally& t) { certificates_are_valid(x, t); });
}

Measurement selection(const Scenario& scenario, Run& run) {
  Learner x(scenario, run);
  const double half = least_samples(256 * scenario.surplus * x.h0 / (x.epsilon * x.epsilon),
                                    [&](double n) { return x.iota(2 * n); });
  x.samples = 2 * static_cast<std::uint64_t>(half);
  return x.fit([&](Tally& t) { selection_is_good(x, scenario.tolerance, t); });
}

const bool registered = register_measured(
    {.id = "lemma-29",
     .title = "Algorithm 3's certificates are valid, and its choice is good",
     .statement =
         "If C_anc is large, then with probability 1 − O(δ), at every λ in Λ_N, ρ̄_λ lies "
         "within ρ̂⁺'s margin of its estimate, and H_λ ≤ Ĥ⁺. If also N_nom ≥ C H0 ι_N/ε² "
         "and ε_opt ≤ c_opt ε, then a λ† with a horizon of the order of "
         "min(√(N_nom H0/ι_N), H0/ε_opt) has Ĥ⁺ ≤ C H0 and ρ̂⁺ ≤ "
         "ρ* + C √(H0 ι_N/N_nom) + C ε_opt, and the selected anchor has Q̂ ≤ C ε, Ĥ⁺ ≤ C H0 and "
         "ρ* ≤ ρ̄ ≤ ρ̂⁺ ≤ ρ* + C ε.",
     .twin = "margins without the span under the root; √H0 in place of H0 in both bounds on Ĥ⁺; no "
             "ε_opt at λ†; √(H0 ι_N/N_nom) in place of ε for the selected Q̂ and ρ̂⁺"},
    "N_nom = N/2. In the first part ε_opt = 0. In the second C_anc = 2, N_nom ≥ 256 H0 ι_N/ε², "
    "c_opt = 1/4, and λ†'s horizon is within a factor of two above its order. ε_opt widens the "
    "certificates, but the solves are optimal.",
    {on_learner(nominal_batch_series, validity), {calibration_series, selection}});

}  // namespace
}  // namespace rmdp::properties::measure::anchor_calibration
