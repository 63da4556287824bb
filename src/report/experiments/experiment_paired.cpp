// Figure 2d: the two algorithms' N95 on the same samples.
#include <fmt/format.h>

#include <cmath>

#include "report/experiments/experiment_report.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/numbers/scalar.hpp"

namespace rmdp::report {
namespace paired_figures {
namespace {

using namespace experiments;

constexpr double kFlatWithin = 0.25;

std::string family_name(const Scan& scan) {
  return scan.name + (scan.reconstructed ? " (reconstruction)" : "");
}

Assertion constant_factor(const ScanResult& result) {
  std::vector<Estimate> ratios;
  std::vector<double> values;
  for (const SamplesNeeded& one : result.thresholds) {
    ratios.push_back(ratio(one.n95[1], one.n95[0]));
    values.push_back(ratios.back().value);
  }
  const Estimate slope = log_log_slope(result.parameters(), ratios);
  return {fmt::format("Figure 2d, {}: Algorithm 2 needs a constant factor more than Algorithm 1 "
                      "(we allow the factor a log-log slope of ± {} in Hσ)",
                      family_name(result.scan), kFlatWithin),
          fmt::format("the factor is from {:.3g} to {:.3g}, with slope {}", least(values),
                      greatest(values), with_interval(slope)),
          std::abs(slope.value) <= kFlatWithin};
}

void add_rows(const Scan& scan, const SamplesNeeded& one, DataTable& settings, DataTable& curves) {
  const std::string parameter = to_short(one.setting.parameter);
  std::vector<std::string> row = {scan.name, parameter};
  for (const Estimate& estimate : {one.n95[0], one.n95[1], ratio(one.n95[1], one.n95[0])}) {
    row.insert(row.end(),
               {figure(estimate.value), figure(estimate.low()), figure(estimate.high())});
  }
  settings.rows.push_back(std::move(row));
  for (const Tally& tally : one.curve) {
    curves.rows.push_back({scan.name, parameter, std::to_string(tally.samples)});
    for (const std::uint64_t count : tally.outcomes)
      curves.rows.back().push_back(std::to_string(count));
  }
}

}  // namespace
}  // namespace paired_figures

Exhibit paired_exhibit(const std::vector<experiments::ScanResult>& results) {
  using namespace paired_figures;
  Exhibit exhibit{"paired", "Algorithm 2 against Algorithm 1"};
  DataTable settings{"paired",
                     {{"family", "H_sigma", "informed", "informed_low", "informed_high", "agnostic",
                       "agnostic_low", "agnostic_high", "ratio", "ratio_low", "ratio_high"}},
                     true};
  DataTable curves{
      "paired-success",
      {{"family", "H_sigma", "samples", "neither", "informed_only", "agnostic_only", "both"}}};
  Plot both{"Both algorithms on the same samples",
            {"N95 of Algorithm 1 (span-informed)", true},
            {"N95 of Algorithm 2 (span-agnostic)", true}};
  Plot factor{.title = "The price of not knowing the spans",
              .x = {"Hσ", true},
              .y = {"N95, agnostic over informed", true},
              .horizontal_rules = {{1, "equal"}}};
  std::vector<double> informed;
  std::uint64_t trials = 0;
  for (const ScanResult& result : results) {
    both.series.push_back({family_name(result.scan), {}, Series::Style::dots});
    factor.series.push_back({family_name(result.scan)});
    for (const SamplesNeeded& one : result.thresholds) {
      const Estimate& agnostic = one.n95[1];
      const Estimate quotient = ratio(agnostic, one.n95[0]);
      informed.push_back(one.n95[0].value);
      both.series.back().points.push_back(
          {informed.back(), agnostic.value, agnostic.low(), agnostic.high()});
      factor.series.back().points.push_back(
          {to_double(one.setting.parameter), quotient.value, quotient.low(), quotient.high()});
      add_rows(result.scan, one, settings, curves);
    }
    exhibit.assertions.push_back(constant_factor(result));
    trials += trials_of(result.thresholds);
  }
  both.series.push_back(
      {"equal",
       {{least(informed), least(informed)}, {greatest(informed), greatest(informed)}},
       Series::Style::dashed,
       Series::kGrey});
  exhibit.paragraphs = {fmt::format(
      "In each of {} trials Algorithm 2 has two batches, and Algorithm 1 has them pooled. The "
      "bootstrap resamples their joint outcomes. The paper does not name its ten settings, and its "
      "robust-span family is reconstructed.",
      trials)};
  exhibit.panels = {{"paired", std::move(both), "Figure 2d."},
                    {"paired-ratio", std::move(factor), "The ratio, with its paired interval."}};
  exhibit.json = {{"trials", trials}, {"settings", rows_json(settings)}};
  exhibit.tables = {std::move(settings), std::move(curves)};
  return exhibit;
}

}  // namespace rmdp::report
