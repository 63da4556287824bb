#include "report/accuracy_report.hpp"

#include <fmt/format.h>

#include <cmath>

#include "report/layout/columns.hpp"
#include "report/layout/plot.hpp"
#include "rmdp/error.hpp"
#include "rmdp/formats/json/json_text.hpp"
#include "rmdp/formats/text/output_file.hpp"
#include "rmdp/numbers/decimal.hpp"

namespace rmdp::report {
namespace accuracy {
namespace {

using experiments::AccuracyChart;

constexpr std::string_view kIntroduction = R"(# Accuracy

`rmdp audit --builtin --out DIR` writes this page and its plots.

Each error is the largest absolute distance from an exact solve. `rmdp` is our solver in doubles alone,
asked for an absolute error of {0}; `bound` is what it proves. Where the bound is above what was asked,
`rmdp solve` carries on in MPFR.

The textbook methods start at 0, use the same Bellman operator in doubles, and return their last vector.

| Method | Stops when | Its error is that of |
|---|---|---|
| VI, residual stop | value iteration moves no value by {0} | the values |
| VI, span stop | the span of that move is below {0} | the values, to which no constant is added |
| RVI | the span of relative value iteration's move is below {0} | the gain; and the bias, up to a constant |

The residual stop leaves an error of up to γ/(1 − γ) times its threshold, so a threshold scaled by 1 − γ mends
it. The span stop is meant to find a good policy, not its values.

A dash means that the method had not stopped after {1} sweeps, on that line or an earlier one.
The plots leave out those points, and errors of 0.

The model has four states in two pairs, one rich and one poor, and two actions. Each row crosses to the other
pair with probability p and has radius p/4. Against the horizon 1/(1 − γ), p is 0.1. Against the span, p is
0.1, 0.01 and so on. It is one family of models. The same command also audits generated ones.
)";

std::string figure(double x, unsigned digits = 2, Rounding rounding = Rounding::nearest) {
  return std::isfinite(x) ? to_short(Rational(x), digits, rounding) : "none";
}

std::vector<std::vector<std::string>> table_of(const AccuracyChart& chart) {
  std::vector<std::vector<std::string>> rows = {{chart.x_name, "rmdp", "bound"}};
  rows[0].insert(rows[0].end(), chart.methods.begin(), chart.methods.end());
  for (const AccuracyChart::Sample& sample : chart.samples) {
    rows.push_back(
        {figure(sample.x), figure(sample.error),
         figure(sample.bound, 2, Rounding::up) + (sample.within_bound ? "" : " BROKEN")});
    for (const std::optional<double>& error : sample.textbook) {
      rows.back().push_back(error ? figure(*error) : "-");
    }
  }
  return rows;
}

Plot plot_of(const AccuracyChart& chart) {
  Plot plot{chart.title,
            {chart.x_name, true},
            {"absolute error", true},
            {{"rmdp, true error"}, {"rmdp, proved bound", {}, Series::Style::dashed, 0}},
            {{experiments::kChartEpsilon, "asked for"}}};
  for (std::size_t i = 0; i < chart.methods.size(); ++i) {
    plot.series.push_back({chart.methods[i], {}, Series::Style::line_and_dots, i + 1});
  }
  for (const AccuracyChart::Sample& sample : chart.samples) {
    plot.series[0].points.push_back({sample.x, sample.error});
    plot.series[1].points.push_back({sample.x, sample.bound});
    for (std::size_t i = 0; i < sample.textbook.size(); ++i) {
      plot.series[2 + i].points.push_back({sample.x, sample.textbook[i].value_or(NAN)});
    }
  }
  return plot;
}

}  // namespace
}  // namespace accuracy

std::string accuracy_report(const AccuracyCharts& charts) {
  std::string text;
  for (const experiments::AccuracyChart& chart : charts) {
    text += fmt::format("{}\n{}\n", chart.title, columns(accuracy::table_of(chart), "rrrrr", "  "));
  }
  return text + fmt::format(
                    "True absolute errors, with {} asked of each method. VI is value iteration and "
                    "RVI relative value\niteration; a dash is no stop within {} sweeps. --out DIR "
                    "draws the plots.\n",
                    accuracy::figure(experiments::kChartEpsilon), experiments::kChartSweeps);
}

JsonText accuracy_json(const AccuracyCharts& charts) {
  using experiments::AccuracyChart;
  const auto number = [](double x, Rounding rounding = Rounding::nearest) {
    return std::isfinite(x) ? accuracy::figure(x, 6, rounding) : JsonText();
  };
  return JsonText::list_of(charts, [&](const AccuracyChart& chart) -> JsonObject {
    const auto row = [&](const AccuracyChart::Sample& sample) -> JsonObject {
      JsonObject textbook;
      for (std::size_t i = 0; i < chart.methods.size(); ++i) {
        textbook.add(chart.methods[i], number(sample.textbook[i].value_or(NAN)));
      }
      return {{chart.x_name, number(sample.x)},
              {"error", number(sample.error)},
              {"error_bound", number(sample.bound, Rounding::up)},
              {"within_bound", sample.within_bound},
              {"textbook", textbook}};
    };
    return {
        {"id", chart.id}, {"title", chart.title}, {"rows", JsonText::list_of(chart.samples, row)}};
  });
}

void write_accuracy_page(const std::filesystem::path& folder, const AccuracyCharts& charts) {
  make_folder("--out", folder);
  std::string page =
      fmt::format(accuracy::kIntroduction, accuracy::figure(experiments::kChartEpsilon),
                  experiments::kChartSweeps);
  for (const experiments::AccuracyChart& chart : charts) {
    const std::string name = fmt::format("accuracy-{}.svg", chart.id);
    write_file(folder / name, to_svg(accuracy::plot_of(chart)));
    page += fmt::format("\n## {0}\n\n![{0}]({1})\n\n", chart.title, name);
    const std::vector<std::vector<std::string>> rows = accuracy::table_of(chart);
    for (const std::vector<std::string>& row : rows) {
      page += fmt::format("| {} |\n", fmt::join(row, " | "));
      if (&row != rows.data()) continue;
      page += fmt::format("|{}|\n", fmt::join(std::vector<std::string>(row.size(), "--:"), "|"));
    }
  }
  write_file(folder / "accuracy.md", page);
}

}  // namespace rmdp::report
