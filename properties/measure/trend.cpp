#include "properties/measure/trend.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <stdexcept>

namespace rmdp::properties::measure {
namespace trend {
namespace {

/// The parts that any point speaks of, or one unnamed part if no run met the hypotheses.
std::vector<std::string> parts_of(const Course& course) {
  std::vector<std::string> parts;
  for (const Measurement& point : course.points) {
    for (const Reading& reading : point.readings) {
      if (std::ranges::count(parts, reading.part) == 0) parts.push_back(reading.part);
    }
  }
  if (parts.empty()) parts.emplace_back("the conclusion");
  return parts;
}

double factor_between(double a, double b) { return std::max(a / b, b / a); }

Step steepest_step(const std::vector<double>& values, const std::vector<Reading>& readings) {
  Step steepest;
  for (std::size_t i = 0; i + 1 < values.size(); ++i) {
    const Estimate step = slope(readings[i].constant, readings[i + 1].constant,
                                factor_between(values[i], values[i + 1]));
    if (i == 0 || step.value > steepest.slope.value) steepest = {i, step};
  }
  return steepest;
}

Trend trend_of(const Course& course, const std::string& part) {
  const std::vector<double>& values = course.series.values;
  const std::size_t easy = values.size() - kFittedPoints;
  const double ratio =
      values.size() < kFittedPoints ? 1 : factor_between(values[easy], values.back());
  if (ratio < 100) throw std::logic_error("a series spans less than two orders of magnitude");

  std::vector<Reading> readings;
  for (const Measurement& point : course.points) {
    const auto found = std::ranges::find(point.readings, part, &Reading::part);
    readings.push_back(found == point.readings.end() ? Reading{part, {}, {}} : *found);
  }
  const Reading& from = readings[easy];
  const Reading& to = readings.back();
  Trend trend{
      &course, part, readings, slope(from.constant, to.constant, ratio),
      from.twin && to.twin ? std::optional(slope(*from.twin, *to.twin, ratio)) : std::nullopt};
  trend.largest_slope = slope({.value = from.least}, {.value = to.least}, ratio).value;
  if (const double step = factor_between(values[easy + 1], values.back()); step >= 100) {
    trend.last_slope = slope(readings[easy + 1].constant, to.constant, step);
  }
  trend.steepest_step = steepest_step(values, readings);
  return trend;
}

/// For each part, the largest finite constant of any problem.
std::map<std::string, double> hardest_constants(const std::vector<Trend>& trends) {
  std::map<std::string, double> hardest;
  for (const Trend& trend : trends) {
    double& largest = hardest[trend.part];
    for (const Reading& reading : trend.readings) {
      if (reading.constant.value < kInfinity) largest = std::max(largest, reading.constant.value);
    }
  }
  return hardest;
}

std::size_t nontrivial_runs(const Measurement& point,
                            const std::map<std::string, double>& hardest) {
  std::set<std::size_t> runs;
  for (const Reading& reading : point.readings) {
    const double half = hardest.at(reading.part) / 2;
    for (std::size_t run = 0; run < reading.by_run.size(); ++run) {
      if (reading.by_run[run] > 0 && reading.by_run[run] >= half) runs.insert(run);
    }
  }
  return runs.size() + point.close_runs;
}

/// The twin grows if each part that it changes does, in some series.
Verdict twin_verdict(const std::vector<Trend>& trends) {
  std::map<std::string, bool> grows;
  bool flat = true;
  for (const Trend& trend : trends) {
    if (!trend.twin_slope) continue;
    grows[trend.part] |= trend.twin_slope->lower > kCriticalSlope;
    flat = flat && trend.twin_slope->upper < kCriticalSlope;
  }
  if (grows.empty()) return Verdict::undecided;
  if (std::ranges::all_of(grows, [](const auto& part) { return part.second; }))
    return Verdict::grows;
  return flat ? Verdict::consistent : Verdict::undecided;
}

/// Why a claim that is not seen to grow is not consistent either, if it is not.
std::string doubt(const Trends& trends) {
  for (const Trend& trend : trends.all) {
    if (std::ranges::any_of(trend.readings, [](const Reading& reading) {
          return reading.constant.upper == kInfinity || reading.least == kInfinity;
        })) {
      return fmt::format(
          "no constant was seen to work for {}: it has none, or one beyond the search, or too few "
          "cases met the hypotheses to tell",
          place_of(trend));
    }
    if (trend.slope.upper >= kCriticalSlope) {
      return fmt::format("the slope {} is on neither side of {} for {}", slope_text(trend.slope),
                         kCriticalSlope, place_of(trend));
    }
    if (trend.last_slope && trend.last_slope->value > kCriticalSlope) {
      return fmt::format("the last step has the slope {} for {}", slope_text(*trend.last_slope),
                         place_of(trend));
    }
    if (trend.largest_slope > kCriticalSlopeOfLargest) {
      return fmt::format(
          "the largest constant has the slope {:.2f} for {}, though the 95% quantile has {}",
          trend.largest_slope, place_of(trend), slope_text(trend.slope));
    }
    if (std::ranges::none_of(trends.all, [&](const Trend& other) {
          return other.part == trend.part && other.readings.back().constant.lower > 0;
        })) {
      return fmt::format("no family stresses {}: its constant may be 0 in all", trend.part);
    }
  }
  return trends.twin == Verdict::grows ? "" : "the test cannot tell the claim from its twin";
}

}  // namespace
}  // namespace trend

Trends find_trends(const std::vector<Course>& courses) {
  Trends trends;
  for (const Course& course : courses) {
    for (const std::string& part : trend::parts_of(course)) {
      trends.all.push_back(trend::trend_of(course, part));
    }
  }
  const std::map<std::string, double> hardest = trend::hardest_constants(trends.all);
  for (const Course& course : courses) {
    for (const Measurement& point : course.points) {
      trends.cases += point.cases;
      trends.nontrivial += trend::nontrivial_runs(point, hardest);
    }
  }
  trends.twin = trend::twin_verdict(trends.all);
  for (const Trend& trend : trends.all) {
    const bool late = trend.last_slope && trend.last_slope->lower > trend.slope.lower;
    const Estimate steepest = late ? *trend.last_slope : trend.slope;
    if (steepest.lower <= kCriticalSlope) continue;
    trends.verdict = Verdict::grows;
    trends.reason = fmt::format("the constant has the slope {}{} for {}", slope_text(steepest),
                                late ? " in the last step" : "", place_of(trend));
    return trends;
  }
  trends.reason = trend::doubt(trends);
  trends.verdict = trends.reason.empty() ? Verdict::consistent : Verdict::undecided;
  return trends;
}

std::string place_of(const Trend& trend) {
  const Series& series = trend.course->series;
  return fmt::format("{}, as {} {} ({})", trend.part, series.parameter,
                     series.values.back() > series.values.front() ? "rises" : "falls",
                     series.family);
}

std::string slope_text(const Estimate& slope) {
  return fmt::format("{:.2f} [{:.2f}, {:.2f}]", slope.value, slope.lower, slope.upper);
}

}  // namespace rmdp::properties::measure
