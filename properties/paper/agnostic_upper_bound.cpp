// Theorem 3. With c = 1/7 its rates are Theorem 2's. A run with too few samples for any horizon
// returns no policy, and counts as a failure.
#include "properties/measure/learner.hpp"
#include "properties/measure/run.hpp"
#include "properties/measure/sweeps.hpp"

namespace rmdp::properties::measure::agnostic_upper_bound {
namespace {

Measurement measure(Learner& x) {
  const SampleRates rates = sample_rates(x.exact);
  return x.fit({to_double(rates.sufficient), to_double(rates.minimum_span),
                [&](double n) { return x.iota(n); }, 16},
               [&](std::uint64_t n) {
                 const AgnosticResult* result = x.agnostic(n);
                 return result == nullptr || !x.is_epsilon_optimal(result->best().actions);
               });
}

const bool registered = register_measured(
    {.id = "theorem-3",
     .title = "The samples that Algorithm 2 needs",
     .statement =
         "Under Assumption 1, let ε ≤ 1, N ≥ 16 and ε_opt ≤ c_opt ε. Let M be min(H0, Hσ) "
         "if σH0 ≤ c ε, and else min(H0, Hσ) + σHσ². If N ≥ C (M/ε²) log(SA N/δ), then with "
         "probability 1 − O(δ) Algorithm 2's policy has a robust gain within ε of the best.",
     .twin = "M without σHσ²"},
    std::string("c = 1/7. ") + kAgnosticConstants, {on_learner(regime_sweeps, measure)});

}  // namespace
}  // namespace rmdp::properties::measure::agnostic_upper_bound
