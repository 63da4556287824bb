// The two variants for when only Hσ is known, which the paper states after Theorems 2 and 3.
#include "properties/measure/learner.hpp"
#include "properties/measure/run.hpp"
#include "properties/measure/series.hpp"

namespace rmdp::properties::measure::robust_only {
namespace {

double without_radius(const Learner& x) { return x.h_sigma / (x.epsilon * x.epsilon); }

Measurement informed(Learner& x) {
  const auto logarithm = [&](double n) { return x.iota(n * x.h_sigma / x.epsilon); };
  return x.fit({to_double(sample_rates(x.exact).robust_only), without_radius(x), logarithm},
               [&](std::uint64_t n) { return !x.is_epsilon_optimal(x.robust_informed(n)); });
}

Measurement agnostic(Learner& x) {
  const SampleRates rates = sample_rates(x.exact);
  const double rate = to_double(x.high_tolerance ? rates.minimum_span : rates.robust_only);
  return x.fit_by_tolerance({rate, without_radius(x), [&](double n) { return x.iota(n); }, 16},
                            [&](std::uint64_t n) { return !x.is_solved_by(x.robust_agnostic(n)); });
}

const bool informed_registered = register_measured(
    {.id = "robust-only-informed",
     .title = "The samples that Algorithm 1 needs if it knows only Hσ",
     .statement = "Under Assumption 1, let ε ≤ 1 and M = Hσ + σHσ². If N ≥ C (M/ε²) "
                  "log(Hσ SA N/(εδ)), then with probability 1 − O(δ) the robust reduction at "
                  "γ = 1 − ε/(3Hσ) gives a policy whose robust gain is within ε of the best.",
     .twin = "M without σHσ²"},
    "ε_opt = 0.", {on_learner(unanchored_series, informed), on_learner(band_series, informed)});

const bool agnostic_registered = register_measured(
    {.id = "robust-only-agnostic",
     .title = "The samples that Algorithm 2 needs with robust candidates alone",
     .statement = "Under Assumption 1, let ε ≤ 1 and M = Hσ + σHσ². If N ≥ C (M/ε²) log(SA N/δ), "
                  "then with probability 1 − O(δ) the robust candidate with the greatest lower "
                  "bound under the trivial anchor has a robust gain within ε of the best. The part "
                  "at high tolerance, 7σH0 ≤ ε, tests more than the paper says: M = min(H0, Hσ).",
     .twin = "M without σHσ² at low tolerance"},
    "All N samples are one batch. ε_opt = 0, C_Γ = 1 and C_pen = 6.",
    {on_learner(unanchored_series, agnostic), on_learner(band_series, agnostic)});

}  // namespace
}  // namespace rmdp::properties::measure::robust_only
