// Theorem 3. With c = 1/7 its rates are Theorem 2's. A run with too few samples for any horizon
// returns no policy, and counts as a failure.
#include "properties/measure/learner.hpp"
#include "properties/measure/run.hpp"
#include "properties/measure/series.hpp"

namespace rmdp::properties::measure::agnostic_upper_bound {
namespace {

Measurement fit(Learner& x, const Learner::Fails& high_twin_fails) {
  const SampleRates rates = sample_rates(x.exact);
  return x.fit_by_tolerance(
      {to_double(rates.sufficient), to_double(rates.minimum_span),
       [&](double n) { return x.iota(n); }, 16},
      [&](std::uint64_t n) { return !x.is_solved_by(x.agnostic(n)); }, high_twin_fails);
}

Measurement measure(Learner& x) { return fit(x, {}); }

/// The twin keeps the candidates that the proof's robust branch rests on. Without the nominal ones
/// alone it would be true: short robust horizons stand in for them (robust_only.cpp). Where the
/// grid ends below Hσ/ε it takes that horizon all the same, so that it never fails for want of one.
bool fails_on_long_horizons(Learner& x, std::uint64_t n) {
  const AgnosticResult* result = x.agnostic(n);
  if (result == nullptr) return true;
  const unsigned least_level = Learner::level_from(x.h_sigma / x.epsilon);
  const Candidate* best = nullptr;
  for (const Candidate& candidate : result->candidates) {
    if (candidate.reduction == Reduction::nominal || candidate.level < least_level) continue;
    if (best == nullptr || candidate.lower_bound > best->lower_bound) best = &candidate;
  }
  return !x.is_epsilon_optimal(best != nullptr ? best->actions
                                               : x.seen_robust.solve(leak_at(least_level)).policy);
}

Measurement beside_twin(Learner& x) {
  return fit(x, [&](std::uint64_t n) { return fails_on_long_horizons(x, n); });
}

const bool registered = register_measured(
    {.id = "theorem-3",
     .title = "The samples that Algorithm 2 needs",
     .statement =
         "Under Assumption 1, let ε ≤ 1, N ≥ 16 and ε_opt ≤ c_opt ε. Let M be min(H0, Hσ) "
         "if σH0 ≤ c ε, and else min(H0, Hσ) + σHσ². If N ≥ C (M/ε²) log(SA N/δ), then with "
         "probability 1 − O(δ) Algorithm 2's policy has a robust gain within ε of the best.",
     .twin = "at low tolerance, M without σHσ²; at high tolerance, only the robust candidates of "
             "horizon Hσ/ε or more"},
    std::string("c = 1/7. ") + kAgnosticConstants,
    {on_learner(regime_series, measure), on_learner(band_series, beside_twin)});

}  // namespace
}  // namespace rmdp::properties::measure::agnostic_upper_bound
