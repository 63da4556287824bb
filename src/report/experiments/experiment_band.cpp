// The band between Theorems 1 and 2: N95 against Hσ for three learners.
#include <fmt/format.h>

#include "report/experiments/experiment_report.hpp"
#include "rmdp/numbers/decimal.hpp"

namespace rmdp::report {
namespace band_figure {
namespace {

using namespace experiments;

constexpr double kFlatWithin = 0.25;

struct Learner {
  const char* key;
  const char* name;
  const std::vector<SamplesNeeded>* thresholds;
};

/// Adds the learner's line and its rows, and returns its slope.
Estimate add_learner(const Learner& learner, Plot& plot, DataTable& table) {
  Series& series = plot.series.emplace_back(Series{learner.name});
  std::vector<double> spans;
  std::vector<Estimate> sizes;
  for (const SamplesNeeded& one : *learner.thresholds) {
    const Estimate& n95 = sizes.emplace_back(one.n95.front());
    spans.push_back(to_double(one.setting.parameter));
    series.points.push_back({spans.back(), n95.value, n95.low(), n95.high()});
    table.rows.push_back({learner.key, to_short(one.setting.parameter), figure(n95.value),
                          figure(n95.low()), figure(n95.high())});
  }
  return log_log_slope(spans, sizes);
}

}  // namespace
}  // namespace band_figure

Exhibit band_exhibit(const experiments::Band& band) {
  using namespace band_figure;
  Exhibit exhibit{"band", "The band between Theorems 1 and 2"};
  DataTable table{"band", {{"learner", "H_sigma", "n95", "n95_low", "n95_high"}}, true};
  Plot plot{"Samples needed at ε = 6.8 σH0", {"Hσ", true}, {"N95", true}};
  const Estimate informed = add_learner({"informed", "Algorithm 1", &band.informed}, plot, table);
  const Estimate nominal =
      add_learner({"nominal", "Its nominal reduction", &band.nominal}, plot, table);
  const Estimate agnostic = add_learner({"agnostic", "Algorithm 2", &band.agnostic}, plot, table);

  const auto optimal = [&](int algorithm, const Estimate& slope) -> Assertion {
    return {
        fmt::format("Algorithm {} is minimax-optimal, so its N95 grows no faster in Hσ than the "
                    "nominal reduction's (we allow ± {} in the log-log slope)",
                    algorithm, kFlatWithin),
        fmt::format("slope {}, against {}", with_interval(slope), with_interval(nominal)),
        slope.value - nominal.value <= kFlatWithin};
  };
  exhibit.assertions = {optimal(1, informed), optimal(2, agnostic)};
  const SpanSetting& x = band.informed.front().setting.spans;
  exhibit.paragraphs = {fmt::format(
      "This experiment is ours. The models are those of rmdp instance band, with H0 = {}, σ = {} "
      "and ε = {}. That is just below 7σH0, so Algorithm 1 takes the robust reduction.",
      to_short(x.h0), to_short(x.sigma), to_short(x.epsilon))};
  exhibit.panels = {{"band", std::move(plot), "Theorem 1 has no term in Hσ here."}};
  exhibit.json = {{"settings", rows_json(table)}};
  exhibit.tables = {std::move(table)};
  return exhibit;
}

}  // namespace rmdp::report
