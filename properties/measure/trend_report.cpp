// The trends of a measured claim as a report: a summary of its parts, and a table for each.
#include <fmt/format.h>

#include <algorithm>

#include "properties/measure/trend.hpp"
#include "rmdp/numbers/decimal.hpp"

namespace rmdp::properties::measure {
namespace trend_report {
namespace {

std::string step_text(const Trend& trend) {
  const auto& [from, slope] = trend.steepest_step;
  if (slope.value == -kInfinity) return "-";
  return fmt::format("{} over {}", slope_text(slope),
                     range_text(trend.course->series, from, from + 1));
}

std::vector<std::string> row_of(const Trend& trend) {
  const Series& series = trend.course->series;
  std::vector<std::string> constants;
  constants.reserve(trend.readings.size());
  for (const Reading& reading : trend.readings) {
    constants.push_back(fmt::format("{:.3g}", reading.constant.value));
  }
  const std::size_t last = series.values.size() - 1;
  return {series.family,
          series.parameter,
          range_text(series, 0, last),
          fmt::format("{}", fmt::join(constants, " ")),
          range_text(series, last + 1 - kFittedPoints, last),
          trend.readings.back().constant.upper == 0 ? "ends at 0" : slope_text(trend.slope),
          step_text(trend),
          trend.last_slope && trend.last_slope->upper > -kInfinity ? slope_text(*trend.last_slope)
                                                                   : "-",
          trend.twin_slope && trend.twin_slope->upper > -kInfinity ? slope_text(*trend.twin_slope)
                                                                   : "-"};
}

void add_tables(const Trends& trends, Report& report) {
  Table summary = {
      "The least constant that worked in all problems, and its steepest slope and step",
      {{"part", "constant", "slope", "steepest step"}}};
  std::vector<std::string> parts;
  for (const Trend& first : trends.all) {
    if (std::ranges::count(parts, first.part) > 0) continue;
    parts.push_back(first.part);
    Table table = {"Constants for " + first.part,
                   {{"family", "parameter", "varied over", "constants", "fitted over", "slope",
                     "steepest step", "last step", "twin's slope"}}};
    double least = 0;
    Estimate steepest = first.slope;
    Estimate step = first.steepest_step.slope;
    for (const Trend& trend : trends.all) {
      if (trend.part != first.part) continue;
      table.rows.push_back(row_of(trend));
      for (const Reading& reading : trend.readings) least = std::max(least, reading.least);
      if (trend.slope.upper > steepest.upper) steepest = trend.slope;
      if (trend.steepest_step.slope.value > step.value) step = trend.steepest_step.slope;
    }
    summary.rows.push_back(
        {first.part, fmt::format("{:.3g}", least), slope_text(steepest), slope_text(step)});
    report.tables.push_back(std::move(table));
  }
  report.tables.insert(report.tables.begin(), std::move(summary));
}

void add_examples(const Trends& trends, Report& report) {
  double largest = 0;
  double steepest = kCriticalSlope;
  for (const Trend& trend : trends.all) {
    for (std::size_t i = 0; i < trend.readings.size(); ++i) {
      const double least = trend.readings[i].least;
      if (least <= largest || least == kInfinity) continue;
      largest = least;
      report.sharpness = from_double(least);
      report.sharpest = example_at(*trend.course, i,
                                   fmt::format("{} needs the constant {:.3g}", trend.part, least));
    }
    if (!trend.twin_slope || trend.twin_slope->lower <= steepest) continue;
    steepest = trend.twin_slope->lower;
    report.twin_counterexample = example_at(*trend.course, trend.readings.size() - 1,
                                            fmt::format("the constant for {} has the slope {}",
                                                        trend.part, slope_text(*trend.twin_slope)));
  }
}

}  // namespace
}  // namespace trend_report

std::string range_text(const Series& series, std::size_t from, std::size_t to) {
  return fmt::format("{:.3g} to {:.3g}", series.values[from], series.values[to]);
}

Example example_at(const Course& course, std::size_t point, const std::string& finding) {
  const Series& series = course.series;
  Example example = {course.points[point].given,
                     fmt::format("{} ({}, with {} at {:.3g})", finding, series.family,
                                 series.parameter, series.values[point])};
  if (example.given.model && example.given.model->pairs() > 32) example.given.model.reset();
  return example;
}

Report report_on(const Trends& trends) {
  Report report{.verdict = trends.verdict,
                .reason = trends.reason,
                .cases = trends.cases,
                .nontrivial = trends.nontrivial,
                .twin = trends.twin};
  trend_report::add_tables(trends, report);
  trend_report::add_examples(trends, report);
  // To call a claim consistent wrongly takes one given wrong bound; to say that it grows, any.
  const double error = 2 * kBoundError;
  std::size_t slopes = 0;
  bool sample_size = false;
  for (const Trend& trend : trends.all) {
    slopes += trend.last_slope ? 2 : 1;
    sample_size = sample_size || trend.part.starts_with(kSampleSizePart);
  }
  report.details.push_back(fmt::format(
      "Confidence: each end of a slope's interval holds with probability {:.4g}%. So does the "
      "verdict 'consistent', which needs all {} slopes below {}, and 'grows' holds with {:.4g}%.{}",
      100 * (1 - error), trends.all.size(), kCriticalSlope,
      100 * (1 - error * static_cast<double>(slopes)),
      sample_size ? " For a sample size this assumes that the failure rate crosses δ only once."
                  : ""));
  report.details.emplace_back(
      "Left out of that confidence: it covers the noise of sampling alone. Each series of problems "
      "was extended until its constant levelled off, and a slope is fitted to its last three. So "
      "an earlier step may be steeper, and nothing is known beyond its end.");
  return report;
}

}  // namespace rmdp::properties::measure
