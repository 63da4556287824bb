// Lemma 31. Its first part fits C_pen, and its second the constant of the sample size.
#include <algorithm>

#include "properties/measure/learner.hpp"
#include "properties/measure/run.hpp"
#include "properties/measure/series.hpp"

namespace rmdp::properties::measure::nominal_candidates {
namespace {

void penalties_are_valid(Learner& x, Tally& t) {
  AgnosticSetting setting = x.draw_halves(x.samples);
  setting.constants.c_penalty = 1;
  AgnosticSetting twin = setting;
  twin.sigma = 0;
  for (unsigned level = 1; level <= setting.policy_levels(); ++level) {
    const std::vector<Index>& policy = x.seen_nominal.solve(leak_at(level)).policy;
    const Plan& seen = x.seen_robust.evaluate(policy, leak_at(level));
    const double error = leak_at(level) * distance(x.seen_robust.chain().values(),
                                                   value_of(x.true_robust, policy, level));
    t.at_most("C_pen", std::max(error, seen.low - x.gain_of(policy)),
              penalty(setting, level, seen, 1, 1).value, penalty(twin, level, seen, 1, 1).value);
  }
}

bool has_good_candidate(Learner& x, std::uint64_t n) {
  const AgnosticSetting setting = x.draw_halves(n);
  const unsigned level = Learner::level_from(24 * x.h0 / x.epsilon);
  if (level > setting.policy_levels()) return false;
  const std::vector<Index>& policy = x.seen_nominal.solve(leak_at(level)).policy;
  const Plan& truth = x.true_nominal.evaluate(policy, leak_at(level));
  const Plan& seen = x.seen_robust.evaluate(policy, leak_at(level));
  return truth.low >= x.nominal_gain - x.epsilon / 7 && truth.span <= 4 * x.h0 &&
         seen.low - penalty(setting, level, seen, 1, 1).value >= x.robust_gain - x.epsilon;
}

Measurement validity(Learner& x) {
  return x.fit([&](Tally& t) { penalties_are_valid(x, t); });
}

Measurement existence(Learner& x) {
  if (!x.high_tolerance) return {};
  return x.fit(
      {x.h0 / (x.epsilon * x.epsilon), x.h0 / x.epsilon, [&](double n) { return x.iota(n); }, 16},
      [&](std::uint64_t n) { return !has_good_candidate(x, n); });
}

const bool registered = register_measured(
    {.id = "lemma-31",
     .title = "Nominal candidates have valid bounds, and one is good",
     .statement =
         "With probability 1 − O(δ), at every γ in Γ_N, the nominal candidate π has "
         "(1−γ)‖V̂^{π,σ} − V^{π,σ}‖ ≤ pen and LCB ≤ ρ^{π,σ}. If σH0 ≤ c ε and N ≥ C H0 ι_N/ε², "
         "then Γ_N has a horizon within a factor of two above C_nom H0/ε, where the "
         "nominal value has (1−γ) min V^π ≥ ρ* − c ε and span at most C′H0, and "
         "LCB ≥ ρ*σ − ε.",
     .twin = "penalties without σR², and H0/ε in place of H0/ε²"},
    std::string("c = 1/7, C_nom = 24 and C′ = 4. ") + kAgnosticConstants,
    {on_learner(batch_series, validity), on_learner(high_tolerance_series, existence)});

}  // namespace
}  // namespace rmdp::properties::measure::nominal_candidates
