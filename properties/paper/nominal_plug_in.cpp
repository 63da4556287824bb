// Lemma 27, on the grid of all dyadic horizons up to N_nom.
#include <cmath>

#include "properties/measure/learner.hpp"
#include "properties/measure/run.hpp"
#include "properties/measure/series.hpp"

namespace rmdp::properties::measure::nominal_plug_in {
namespace {

void conclude(Learner& x, Tally& t) {
  const AgnosticSetting setting = x.draw_halves(x.samples);
  const auto n = static_cast<double>(setting.nominal_samples);
  const double noise = setting.iota() / n;
  for (unsigned level = 1; level <= setting.anchor_levels(); ++level) {
    const double leak = leak_at(level);
    const auto bound = [&](const char* part, double error, double width, double extra) {
      const double rest = noise / (leak * leak) + extra;
      t.at_most(part, error, std::sqrt((width + 1) * noise) / leak + rest,
                std::sqrt(noise) / leak + rest);
    };
    const Plan& learned = x.seen_nominal.solve(leak);
    const Vector& seen = x.seen_nominal.chain().values();
    const double true_span = x.true_nominal.solve(leak).span;
    const double error = distance(seen, x.true_nominal.chain().values());
    bound("‖V̂* − V*‖ by the empirical span", error, learned.span, 0);
    bound("‖V̂* − V*‖ by the true span", error, true_span, 1 / n);
    bound("‖V̂^π̂ − V^π̂‖", distance(seen, value_of(x.true_nominal, learned.policy, level)),
          learned.span, 0);
  }
}

const bool registered = register_measured(
    {.id = "lemma-27",
     .title = "Nominal plug-in errors at every horizon",
     .statement = "Let n = N_nom. With probability 1 − O(δ), at each of O(log N) horizons "
                  "T = 1/(1−η) ≤ n, the nominal ‖V̂* − V*‖ and ‖V̂^π̂ − V^π̂‖ are at most "
                  "C [T √((H + 1) ι_N/n) + T² ι_N/n], for H the span of the empirical value. The "
                  "first is also at most that plus C/n, for H the span of V*.",
     .twin = "1 in place of H + 1"},
    "N_nom = N/2, and the solver is exact.", {on_learner(nominal_batch_series, [](Learner& x) {
      return x.fit([&](Tally& t) { conclude(x, t); });
    })});

}  // namespace
}  // namespace rmdp::properties::measure::nominal_plug_in
