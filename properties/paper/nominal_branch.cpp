// Lemma 11.
#include "properties/measure/learner.hpp"
#include "properties/measure/run.hpp"
#include "properties/measure/series.hpp"

namespace rmdp::properties::measure::nominal_branch_guarantee {
namespace {

Measurement measure(Learner& x) {
  if (!x.high_tolerance) return {};
  const auto logarithm = [&](double n) { return x.iota(n * x.h0 / x.epsilon); };
  return x.fit({x.h0 / (x.epsilon * x.epsilon), x.h0 / x.epsilon, logarithm},
               [&](std::uint64_t n) { return !x.is_epsilon_optimal(x.informed(n)); });
}

const bool registered = register_measured(
    {.id = "lemma-11",
     .title = "Algorithm 1 at high tolerance",
     .statement = "Under Assumption 1, if 7σH0 ≤ ε ≤ 1, ε_opt ≤ c ε and N ≥ C (H0/ε²) "
                  "log(SA H0 N/(εδ)), then with probability 1 − O(δ) Algorithm 1's policy has a "
                  "robust gain within ε of the best.",
     .twin = "H0/ε in place of H0/ε²"},
    "ε_opt = 0.",
    {on_learner(high_tolerance_series, measure),
     on_learner(high_tolerance_action_series, measure)});

}  // namespace
}  // namespace rmdp::properties::measure::nominal_branch_guarantee
