// Corollary 3.
#include "properties/measure/plug_in_studies.hpp"
#include "properties/measure/run.hpp"

namespace rmdp::properties::measure::span_only_accuracy {
namespace {

double rate(const PlugIn& x, double accuracy, Term dropped) {
  const double sigma = dropped == Term::radius ? 0 : x.sigma;
  const double scaled = x.leak * accuracy;
  return (x.r0 + (sigma + x.leak) * x.r0 * x.r0) / (scaled * scaled) + x.r0 / scaled;
}

const bool registered = register_measured(
    {.id = "corollary-3",
     .title = "Samples for a discounted accuracy, without an anchor",
     .statement = "Let R0 ≥ max(1, span V*) and 0 < ε_γ ≤ R0. If N ≥ C ι [(R0 + σR0² + (1−γ)R0²)/"
                  "((1−γ)ε_γ)² + R0/((1−γ)ε_γ)] and ε_opt ≤ c(1−γ)ε_γ, then ‖V* − V^π̂‖ ≤ ε_γ with "
                  "probability 1 − O(δ).",
     .twin = "the sample size without σR0²"},
    "ε_opt = 0; R0 is the least allowed.", {on_accuracy(true, rate, Term::radius)});

}  // namespace
}  // namespace rmdp::properties::measure::span_only_accuracy
