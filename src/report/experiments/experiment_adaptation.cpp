// Figure 2a to 2c as the text states them, and the same study under each changed choice.
#include <fmt/format.h>

#include <algorithm>

#include "report/experiments/experiment_report.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/numbers/scalar.hpp"

namespace rmdp::report {
namespace adaptation_figures {
namespace {

using namespace experiments;
using Style = Series::Style;

constexpr std::size_t kAsStated = 0;
constexpr const char* kRatioLabel = "σH0/ε";
constexpr const char* kShareLabel = "share of robust candidates selected";

/// One reading over all settings.
struct Totals {
  std::uint64_t trials = 0, optimal = 0, valid = 0;
  double slack = 0, worst_loss = 0;
  /// For each τ, at the least and at the greatest ratio.
  std::vector<double> horizons;
  /// For each τ at which the family switches.
  std::vector<double> switches;
};

Totals totals_of(const Adaptation& result, std::size_t reading) {
  Totals totals;
  for (std::size_t tau = 0; tau < result.cells.size(); ++tau) {
    const std::vector<AdaptationCell>& cells = result.cells[tau];
    for (const AdaptationCell& cell : cells) {
      const Selections& seen = cell.selections[reading];
      totals.trials += seen.trials;
      totals.optimal += seen.optimal;
      totals.valid += seen.valid;
      totals.slack += seen.mean_slack * static_cast<double>(seen.trials);
      totals.worst_loss = std::max(totals.worst_loss, seen.worst_loss);
    }
    totals.horizons.push_back(cells.front().relative_horizon(reading));
    totals.horizons.push_back(cells.back().relative_horizon(reading));
    if (const auto at = result.switch_ratio(reading, tau)) totals.switches.push_back(*at);
  }
  totals.slack /= static_cast<double>(totals.trials);
  return totals;
}

bool is_near_one(double ratio) { return ratio >= 0.7 && ratio <= 1.3; }

bool switches_as_drawn(const Adaptation& result, std::size_t reading) {
  return is_near_one(result.switch_ratio(reading).value_or(0));
}

bool horizons_as_drawn(const Totals& totals) {
  return least(totals.horizons) >= 0.5 && greatest(totals.horizons) <= 2;
}

Series by_ratio(const Adaptation& result, const std::vector<double>& values, Series series) {
  for (std::size_t k = 0; k < values.size(); ++k) {
    series.points.push_back({result.cells[0][k].ratio, values[k]});
  }
  return series;
}

Plot share_plot(std::string title) {
  return {std::move(title), {kRatioLabel}, {kShareLabel, false, -0.03, 1.03}};
}

Panel family_panel(const Adaptation& result) {
  Plot plot = share_plot("Choice of family, as stated");
  for (std::size_t tau = 0; tau < result.cells.size(); ++tau) {
    plot.series.push_back(by_ratio(result, result.robust_shares(kAsStated, tau),
                                   {tau == 0 ? "each H0" : "", {}, Style::line, Series::kGrey}));
  }
  plot.series.push_back(
      by_ratio(result, result.robust_shares(kAsStated), {"pooled", {}, Style::line_and_dots, 0}));
  return {"adaptation-family", std::move(plot), "Figure 2a."};
}

Panel horizon_panel(const Adaptation& result) {
  Series band{"within a factor of two", {}, Style::band, Series::kGrey};
  Series low{"σH0/ε = 0.2, against H0/ε", {}, Style::dots, 0};
  Series high{"σH0/ε = 2, against Hσ/ε", {}, Style::line, 1};
  for (const std::vector<AdaptationCell>& cells : result.cells) {
    const auto point = [](const AdaptationCell& cell) {
      const double horizon = cell.selections[kAsStated].median_horizon;
      return Point{horizon / cell.relative_horizon(kAsStated), horizon};
    };
    low.points.push_back(point(cells.front()));
    high.points.push_back(point(cells.back()));
    const double scale = low.points.back().x;
    band.points.push_back({scale, scale, scale / 2, 2 * scale});
  }
  return {"adaptation-horizon",
          {"Choice of horizon, as stated",
           {"span over ε", true},
           {"median selected horizon", true},
           {band, high, low}},
          "Figure 2b."};
}

/// For each ratio, the mean over τ.
template <class Measure>
std::vector<double> means(const Adaptation& result, Measure measure) {
  std::vector<double> mean(result.cells[0].size());
  for (const std::vector<AdaptationCell>& cells : result.cells) {
    for (std::size_t k = 0; k < mean.size(); ++k) {
      mean[k] += measure(cells[k]) / static_cast<double>(result.cells.size());
    }
  }
  return mean;
}

std::vector<double> nominal_losses(const Adaptation& result) {
  return means(result, [](const AdaptationCell& cell) { return cell.nominal_loss; });
}

std::vector<double> selected_losses(const Adaptation& result) {
  return means(result, [](const AdaptationCell& c) { return c.selections[kAsStated].mean_loss; });
}

Panel loss_panel(const Adaptation& result) {
  return {
      "adaptation-loss",
      {"Robust loss, as stated",
       {kRatioLabel},
       {"mean robust loss over ε"},
       {by_ratio(result, nominal_losses(result), {"nominally optimal policy", {}, Style::line, 1}),
        by_ratio(result, selected_losses(result), {"selected policy", {}, Style::dots, 0})},
       {{1, "ε"}}},
      "Figure 2c."};
}

Panel readings_panel(const Adaptation& result, bool departures) {
  Plot plot = share_plot(departures ? "Choice of family, departing from the text"
                                    : "Choice of family, within the text");
  for (std::size_t i = 0; i < result.readings.size(); ++i) {
    if (result.readings[i].departs() != departures) continue;
    plot.series.push_back(by_ratio(result, result.robust_shares(i), {result.readings[i].name}));
  }
  return {departures ? "adaptation-departures" : "adaptation-readings", std::move(plot),
          "Not in the paper: the pooled curve of Figure 2a under other readings."};
}

DataTable readings_table(const Adaptation& result) {
  DataTable table{"adaptation-readings",
                  {{"reading", "robust_at_0.2", "robust_at_2", "switch", "horizon_least",
                    "horizon_most", "optimal", "valid", "matches_figure"}},
                  true};
  const auto brief = [](double x) { return fmt::format("{:.3f}", x); };
  for (std::size_t i = 0; i < result.readings.size(); ++i) {
    const Totals totals = totals_of(result, i);
    const std::vector<double> shares = result.robust_shares(i);
    const std::optional<double> at = result.switch_ratio(i);
    table.rows.push_back(
        {result.readings[i].name, brief(shares.front()), brief(shares.back()), at ? brief(*at) : "",
         brief(least(totals.horizons)), brief(greatest(totals.horizons)),
         std::to_string(totals.optimal), std::to_string(totals.valid),
         switches_as_drawn(result, i) && horizons_as_drawn(totals) ? "yes" : "no"});
  }
  return table;
}

DataTable cells_table(const Adaptation& result, std::string file, std::size_t readings) {
  DataTable table{std::move(file),
                  {{"reading", "tau", "ratio", "H0", "H_sigma", "sigma", "samples", "trials",
                    "robust", "optimal", "valid", "median_horizon", "mean_loss_over_epsilon",
                    "nominal_loss_over_epsilon", "mean_slack_over_epsilon"}}};
  for (std::size_t i = 0; i < readings; ++i) {
    for (const std::vector<AdaptationCell>& cells : result.cells) {
      for (const AdaptationCell& cell : cells) {
        const SpanSetting& x = cell.setting.spans;
        const Selections& seen = cell.selections[i];
        table.rows.push_back(
            {result.readings[i].name, to_short(cell.setting.parameter), figure(cell.ratio),
             to_short(x.h0), to_short(x.h_sigma), to_short(x.sigma), std::to_string(seen.samples),
             std::to_string(seen.trials), std::to_string(seen.robust), std::to_string(seen.optimal),
             std::to_string(seen.valid), fmt::format("{:.0f}", seen.median_horizon),
             figure(seen.mean_loss), figure(cell.nominal_loss), figure(seen.mean_slack)});
      }
    }
  }
  return table;
}

std::vector<Assertion> assertions_of(const Adaptation& result, const Totals& totals) {
  const std::vector<double> shares = result.robust_shares(kAsStated);
  const auto near = std::ranges::count_if(totals.switches, is_near_one);
  const std::vector<double> nominal = nominal_losses(result);
  const double selected = selected_losses(result).back();
  return {
      {"Figure 2a: the selected family turns from nominal to robust, for σH0/ε from 0.7 to 1.3",
       fmt::format("robust in {:.1f}% of trials at σH0/ε = 0.2, and {:.1f}% at 2",
                   100 * shares.front(), 100 * shares.back()),
       switches_as_drawn(result, kAsStated)},
      {"Figure 2a: it turns there for every H0",
       fmt::format("it does for {} of {}", near, result.cells.size()),
       near == std::ssize(result.cells)},
      {"Figure 2b: at both ends the horizon is within a factor of two of the span over ε",
       fmt::format("the medians are {:.2f} to {:.2f} of it", least(totals.horizons),
                   greatest(totals.horizons)),
       horizons_as_drawn(totals)},
      {"Figure 2c: every selected policy is ε-optimal",
       fmt::format("{} of {}; the worst loses {:.2f} ε", totals.optimal, totals.trials,
                   totals.worst_loss),
       totals.optimal == totals.trials},
      {"Figure 2c: the nominal policy falls behind the selected one as σ grows (we ask for ε/10)",
       fmt::format("at σH0/ε = 2 it loses {:.2f} ε, and the selected one {:.2f} ε", nominal.back(),
                   selected),
       nominal.back() - selected >= 0.1},
      {"Every selected lower bound is valid",
       fmt::format("{} of {}; on average {:.1f} ε below the gain", totals.valid, totals.trials,
                   totals.slack),
       totals.valid == totals.trials}};
}

}  // namespace
}  // namespace adaptation_figures

Exhibit adaptation_exhibit(const experiments::Adaptation& result) {
  using namespace adaptation_figures;
  const Totals totals = totals_of(result, kAsStated);
  Exhibit exhibit{"adaptation", "What Algorithm 2 selects"};
  exhibit.paragraphs = {
      fmt::format("The paper's instance, budget and constants, in {} trials. It leaves three "
                  "choices open: we take δ = 0.05, ε_opt = 0, and a tie goes to the nominal "
                  "candidate.",
                  totals.trials),
      "The table repeats the study on other readings; the budget and C_pen are "
      "departures from the text. It gives the share of robust candidates at both ends, the ratio "
      "at "
      "which that share passes one half, and the range of the median horizons over the span over "
      "ε. "
      "A reading matches the figure if it switches between 0.7 and 1.3 and its horizons are within "
      "a factor of two."};
  exhibit.assertions = assertions_of(result, totals);
  exhibit.panels = {family_panel(result), horizon_panel(result), loss_panel(result),
                    readings_panel(result, false), readings_panel(result, true)};
  exhibit.tables = {cells_table(result, "adaptation", 1), readings_table(result),
                    cells_table(result, "adaptation-all-readings", result.readings.size())};
  exhibit.json = {{"trials", totals.trials},
                  {"settings", rows_json(exhibit.tables[0])},
                  {"readings", rows_json(exhibit.tables[1])}};
  return exhibit;
}

}  // namespace rmdp::report
