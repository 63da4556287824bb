// Theorem 2.
#include "properties/measure/learner.hpp"
#include "properties/measure/run.hpp"
#include "properties/measure/series.hpp"

namespace rmdp::properties::measure::informed_upper_bound {
namespace {

Measurement fit(Learner& x, const Learner::Fails& high_twin_fails) {
  const auto logarithm = [&](double n) { return x.iota(n * x.h_sigma / x.epsilon); };
  const SampleRates rates = sample_rates(x.exact);
  return x.fit_by_tolerance(
      {to_double(rates.sufficient), to_double(rates.minimum_span), logarithm},
      [&](std::uint64_t n) { return !x.is_epsilon_optimal(x.informed(n)); }, high_twin_fails);
}

Measurement measure(Learner& x) { return fit(x, {}); }

Measurement beside_twin(Learner& x) {
  return fit(x, [&](std::uint64_t n) { return !x.is_epsilon_optimal(x.robust_informed(n)); });
}

const bool registered = register_measured(
    {.id = "theorem-2",
     .title = "The samples that Algorithm 1 needs",
     .statement = "Under Assumption 1, let ε ≤ 1 and ε_opt ≤ c ε. Let M be min(H0, Hσ) if "
                  "7σH0 ≤ ε, and else min(H0, Hσ) + σHσ². If N ≥ C (M/ε²) log(Hσ SA N/(εδ)), then "
                  "with probability 1 − O(δ) Algorithm 1's policy has a robust gain within ε of "
                  "the best.",
     .twin = "at low tolerance, M without σHσ²; at high tolerance, no nominal branch"},
    "ε_opt = 0.",
    {on_learner(regime_series, measure), on_learner(band_series, beside_twin),
     on_learner(action_series, measure)});

}  // namespace
}  // namespace rmdp::properties::measure::informed_upper_bound
