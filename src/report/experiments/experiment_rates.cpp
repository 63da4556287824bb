// Figure 1 and the appendix's figures: N95 against one parameter, and the success curves over the
// rate.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "report/experiments/experiment_report.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/numbers/scalar.hpp"

namespace rmdp::report {
namespace rate_figures {
namespace {

using namespace experiments;

constexpr double kSlopeTolerance = 0.25;
constexpr double kAlignedWithin = 1.5;

struct Wording {
  const char* title;
  const char* panel;
  const char* term;
  const char* family;
};

Wording wording_of(const std::string& name) {
  const char* robustness =
      "The paper gives no transition table and no ε. Our family has the four states of its lower "
      "bound, H0 = 5, and two actions whose entry probabilities barely exceed σ and whose robust "
      "gains differ by 2ε.";
  if (name == "high-tolerance") {
    return {"High tolerance", "Figure 1a", "H0", "The paper's three-state family, with H0 < Hσ."};
  }
  if (name == "minimum-span") {
    return {"Minimum span", "Figure 1b", "Hσ", "The paper's four-state family, with H0 = 80."};
  }
  if (name == "robust-span") return {"Robust span at σ = 0.1", "Figure 1d", "(σHσ²)", robustness};
  if (name == "robust-radius") return {"Radius at Hσ = 50", "Figure 1c", "(σHσ²)", robustness};
  return {"Minimum span with H0 < Hσ", "The complementary figure", "H0",
          "The paper gives the layout, the rewards and one radius, but no transition table. Our "
          "family has that radius at H0 = 32, Hσ = 50, and two actions whose gains differ by 2ε."};
}

std::string plot_title(const Scan& scan) {
  return wording_of(scan.name).title + std::string(scan.reconstructed ? " (reconstruction)" : "");
}

template <class Measure>
Rational greatest_over(const ScanResult& result, Measure measure) {
  Rational most = measure(result.thresholds.front().setting);
  for (const SamplesNeeded& one : result.thresholds)
    most = std::max<Rational>(most, measure(one.setting));
  return most;
}

template <class Predicate>
Assertion in_every_setting(const ScanResult& result, std::string paper, Predicate holds) {
  const auto count = std::ranges::count_if(result.thresholds, holds, &SamplesNeeded::setting);
  return {std::move(paper),
          fmt::format("exactly so in {} of {} settings", count, result.thresholds.size()),
          count == std::ssize(result.thresholds)};
}

Assertion at_most(const std::string& quantity, const Rational& bound, const Rational& seen) {
  return {fmt::format("{} ≤ {}", quantity, to_short(bound)),
          fmt::format("it reaches {}", to_short(seen, 3)), seen <= bound};
}

/// What the paper says of the instances themselves.
std::vector<Assertion> instance_assertions(const ScanResult& result) {
  const Scan& scan = result.scan;
  const auto second_term = [](const Setting& s) {
    const SampleRates rates = sample_rates(s.spans);
    return rates.robustness / rates.minimum_span;
  };
  std::vector<Assertion> all = {
      in_every_setting(result, "H0 and Hσ are as named", [&](const Setting& s) {
        return scan.named_spans(s.parameter) == std::pair(s.spans.h0, s.spans.h_sigma);
      })};
  if (scan.name == "high-tolerance") {
    all.push_back(at_most("7σH0/ε", Rational(7, 10), greatest_over(result, [](const Setting& s) {
                            return 7 * s.spans.sigma * s.spans.h0 / s.spans.epsilon;
                          })));
    all.push_back(in_every_setting(
        result, "One action is optimal with and without the radius",
        [](const Setting& s) { return s.nominal_policy[0] == s.robust_policy[0]; }));
  } else if (scan.name == "minimum-span") {
    all.push_back(at_most("σHσ²/Hσ", Rational(81, 1000), greatest_over(result, second_term)));
    all.push_back(in_every_setting(
        result, "The first action is optimal without the radii, and the second with them",
        [](const Setting& s) { return s.nominal_policy[0] == 0 && s.robust_policy[0] == 1; }));
  } else if (scan.term == &SampleRates::robustness) {
    all.push_back(
        at_most("min(H0, Hσ)/(σHσ²)", Rational(1, 10),
                greatest_over(result, [&](const Setting& s) { return 1 / second_term(s); })));
  }
  all.push_back(
      in_every_setting(result, "Implied, since Theorem 2 is tested: Assumption 1 (unichain) holds",
                       [](const Setting& s) { return s.unichain == Unichain::Verdict::holds; }));
  return all;
}

Panel n95_panel(const ScanResult& result, const Estimate& slope) {
  const Scan& scan = result.scan;
  const std::vector<double> x = result.parameters();
  Series seen{fmt::format("N95, fitted slope {:.2f}", slope.value), {}, Series::Style::dots};
  double level = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const Estimate& n95 = result.thresholds[i].n95[0];
    seen.points.push_back({x[i], n95.value, n95.low(), n95.high()});
    level +=
        std::log(n95.value / std::pow(x[i], scan.predicted_slope)) / static_cast<double>(x.size());
  }
  Series predicted{
      fmt::format("proportional to {}{}", scan.parameter, scan.predicted_slope == 2 ? "²" : ""),
      {},
      Series::Style::dashed,
      Series::kGrey};
  for (const double end : {x.front(), x.back()}) {
    predicted.points.push_back({end, std::exp(level) * std::pow(end, scan.predicted_slope)});
  }
  const bool log = scan.parameter != "σ";
  return {scan.name,
          {plot_title(scan),
           {scan.parameter, log},
           {"N95, samples for each pair", log},
           {predicted, seen}},
          fmt::format("{}: Algorithm 1 at ε = {}.", wording_of(scan.name).panel,
                      to_short(scan.epsilon))};
}

Series success_series(const ScanResult& result, const SamplesNeeded& threshold, std::string name) {
  Series series{std::move(name)};
  const double rate = result.rate(threshold);
  for (const Tally& tally : threshold.curve) {
    series.points.push_back(
        {static_cast<double>(tally.samples) / rate, tally.success(Method::informed)});
  }
  return series;
}

Plot success_plot(std::string title, const Scan& scan) {
  return {.title = std::move(title),
          .x = {fmt::format("Nε²/{}", wording_of(scan.name).term), true},
          .y = {.label = "share of ε-optimal policies", .most = 1.02},
          .horizontal_rules = {{kTargetSuccess, "0.95"}}};
}

Panel success_panel(const ScanResult& result) {
  Plot plot = success_plot(plot_title(result.scan), result.scan);
  for (const SamplesNeeded& one : result.thresholds) {
    plot.series.push_back(success_series(
        result, one,
        fmt::format("{} = {}", result.scan.parameter, to_short(one.setting.parameter))));
  }
  return {result.scan.name + "-success", std::move(plot),
          "The success curves, with the sample size over the predicted rate."};
}

std::vector<DataTable> tables_of(const ScanResult& result) {
  DataTable settings{result.scan.name,
                     {{"parameter", "H0", "H_sigma", "sigma", "epsilon", "reduction", "n95",
                       "n95_low", "n95_high", "n95_over_rate"}},
                     true};
  DataTable curves{result.scan.name + "-success",
                   {{"parameter", "samples", "samples_over_rate", "trials", "successes", "fit"}}};
  for (const SamplesNeeded& one : result.thresholds) {
    const SpanSetting& x = one.setting.spans;
    const Estimate& n95 = one.n95[0];
    const std::string parameter = to_short(one.setting.parameter);
    const double rate = result.rate(one);
    settings.rows.push_back({parameter, to_short(x.h0), to_short(x.h_sigma), to_short(x.sigma),
                             to_short(x.epsilon), to_string(informed_choice(x).reduction),
                             figure(n95.value), figure(n95.low()), figure(n95.high()),
                             figure(n95.value / rate)});
    const std::vector<double> fit = isotonic_fit(one.curve, Method::informed);
    for (std::size_t i = 0; i < fit.size(); ++i) {
      const Tally& tally = one.curve[i];
      curves.rows.push_back({parameter, std::to_string(tally.samples),
                             figure(static_cast<double>(tally.samples) / rate),
                             std::to_string(tally.trials()),
                             std::to_string(tally.successes(Method::informed)), figure(fit[i])});
    }
  }
  return {settings, curves};
}

/// The table of settings again, with fractions where it has rounded decimals.
JsonText settings_json(const ScanResult& result, DataTable table) {
  for (std::size_t i = 0; i < result.thresholds.size(); ++i) {
    const Setting& s = result.thresholds[i].setting;
    std::ranges::transform(
        std::vector{s.parameter, s.spans.h0, s.spans.h_sigma, s.spans.sigma, s.spans.epsilon},
        table.rows[i + 1].begin(), to_fraction);
  }
  return rows_json(table);
}

}  // namespace
}  // namespace rate_figures

Exhibit rate_exhibit(const experiments::ScanResult& result) {
  using namespace rate_figures;
  const Scan& scan = result.scan;
  const Wording wording = wording_of(scan.name);
  std::vector<Estimate> n95;
  std::vector<double> scaled;
  for (const SamplesNeeded& one : result.thresholds) {
    n95.push_back(one.n95[0]);
    scaled.push_back(one.n95[0].value / result.rate(one));
  }
  const Estimate slope = log_log_slope(result.parameters(), n95);
  const std::uint64_t trials = trials_of(result.thresholds);

  Exhibit exhibit{scan.name, wording.title, scan.reconstructed};
  exhibit.paragraphs = {fmt::format("{} {} trials in all.", wording.family, trials)};
  exhibit.assertions = {
      {fmt::format("{}: N95 grows with {} at a log-log slope of {} (we allow ± {})", wording.panel,
                   scan.parameter, scan.predicted_slope, kSlopeTolerance),
       "slope " + with_interval(slope),
       std::abs(slope.value - scan.predicted_slope) <= kSlopeTolerance}};
  if (scan.name != "high-tolerance") {
    exhibit.assertions.push_back(
        {fmt::format("Over the rate, the success curves line up (we allow a factor of {} at 0.95)",
                     kAlignedWithin),
         fmt::format("N95 ε²/{} is from {:.3g} to {:.3g}", wording.term, least(scaled),
                     greatest(scaled)),
         greatest(scaled) <= kAlignedWithin * least(scaled)});
  }
  for (Assertion& one : instance_assertions(result)) exhibit.assertions.push_back(std::move(one));
  exhibit.panels = {n95_panel(result, slope), success_panel(result)};
  exhibit.tables = tables_of(result);
  exhibit.json = {{"slope", figure(slope.value)},
                  {"slope_low", figure(slope.low())},
                  {"slope_high", figure(slope.high())},
                  {"predicted_slope", fmt::format("{}", scan.predicted_slope)},
                  {"trials", trials},
                  {"settings", settings_json(result, exhibit.tables[0])}};
  return exhibit;
}

Panel robustness_panel(const experiments::ScanResult& span, const experiments::ScanResult& radius) {
  using namespace rate_figures;
  Plot plot = success_plot("Both scans of σHσ² (reconstruction)", span.scan);
  for (const ScanResult* result : {&span, &radius}) {
    std::string name = result->scan.parameter + " varies";
    for (const SamplesNeeded& one : result->thresholds) {
      plot.series.push_back(success_series(*result, one, std::exchange(name, "")));
      plot.series.back().style = Series::Style::line;
      plot.series.back().colour = result == &span ? 0 : 1;
    }
  }
  return {"robustness-success", std::move(plot), "The success curves of both scans together."};
}

}  // namespace rmdp::report
