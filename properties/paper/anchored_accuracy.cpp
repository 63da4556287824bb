// Corollary 2. At horizons far beyond the span, H_anc is all that is left of the budget.
#include "properties/measure/plug_in_studies.hpp"
#include "properties/measure/run.hpp"

namespace rmdp::properties::measure::anchored_accuracy {
namespace {

double rate(const PlugIn& x, double accuracy, Term dropped) {
  const double scaled = x.leak * accuracy;
  return x.budget(x.r0, x.u, dropped) / (scaled * scaled) + x.r0 / scaled;
}

const bool registered = register_measured(
    {.id = "corollary-2",
     .title = "Samples for a discounted accuracy, with an anchor",
     .statement = "Let B = H_anc + R0β* + σR0² + (1−γ)R0² and 0 < ε_γ ≤ R0. If "
                  "N ≥ C ι [B/((1−γ)ε_γ)² + R0/((1−γ)ε_γ)] and ε_opt ≤ c(1−γ)ε_γ, then "
                  "‖V* − V^π̂‖ ≤ ε_γ with probability 1 − O(δ).",
     .twin = "B without H_anc"},
    "ε_opt = 0; R0 is the least allowed.", {on_accuracy(false, rate, Term::anchor)});

}  // namespace
}  // namespace rmdp::properties::measure::anchored_accuracy
