// Lemma 16. The term in the span is needed once some transition is seen that was not expected.
#include "properties/measure/plug_in_studies.hpp"
#include "properties/measure/run.hpp"

namespace rmdp::properties::measure::nominal_concentration {
namespace {

void conclude(const PlugIn& x, Tally& t) {
  const Vector& g = x.u;
  const double floor = span(g) * x.noise;
  const auto step = [&](const SampledRow& row) {
    return StepBound{row.nominal_error(g), row.standard_error(g), row.standard_error(g)};
  };
  for (std::size_t pair = 0; pair < x.pairs(); ++pair) {
    const StepBound row = step(x.row(pair));
    t.at_most("the pointwise bound", row.error, row.scale + floor, row.twin_scale);
  }
  bound_averages(x, t, "the resolvent bound", step, floor, 0);
}

const bool registered = register_measured(
    {.id = "lemma-16",
     .title = "One nominal step concentrates",
     .statement = "For a fixed g, with probability 1 − O(δ), every π has |(P̂^{0,π} − P^{0,π})g| ≤ "
                  "C √(Var_{P0,π}(g) ι/N) + C span(g) ι/N. For any stochastic L, G_L of the left "
                  "side has norm at most C √(ι/N) ‖G_L √Var_{P0,π}(g)‖ + C span(g) ι/N.",
     .twin = "both without span(g) ι/N"},
    "g is the robust optimal value.", {on_single_steps(conclude)});

}  // namespace
}  // namespace rmdp::properties::measure::nominal_concentration
