#include "properties/measure/model_tail.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "properties/frame/property.hpp"
#include "properties/measure/run.hpp"
#include "rmdp/numbers/decimal.hpp"

namespace rmdp::properties::measure {
namespace model_tail {
namespace {

constexpr double kNear = 0.1;

/// Which parts of a measurement make up the claim, or one twin.
using Parts = std::function<bool(const std::string&)>;

/// What one version of the claim did in one problem.
struct Finding {
  const Course* course = nullptr;
  std::size_t point = 0;
  Estimate failure;
  /// What left/right exceeded in a share δ of the runs.
  Estimate ratio;
  std::size_t nontrivial = 0;
};

/// The largest left/right of each run. Empty if no run met the hypotheses.
std::vector<double> ratios_of(const Measurement& scenario, const Parts& parts) {
  std::vector<double> ratios;
  for (const Reading& reading : scenario.readings) {
    if (!parts(reading.part)) continue;
    ratios.resize(reading.by_run.size());
    std::ranges::transform(ratios, reading.by_run, ratios.begin(), std::ranges::max);
  }
  return ratios;
}

std::vector<Finding> findings_of(const std::vector<Course>& courses, const Parts& parts) {
  double scenarios = 0;
  for (const Course& course : courses) scenarios += static_cast<double>(course.points.size());
  std::vector<Finding> findings;
  for (const Course& course : courses) {
    for (std::size_t i = 0; i < course.points.size(); ++i) {
      const std::vector<double> ratios = ratios_of(course.points[i], parts);
      if (ratios.empty()) continue;
      const auto above = [&](double limit) {
        return static_cast<std::size_t>(
            std::ranges::count_if(ratios, [&](double ratio) { return ratio > limit; }));
      };
      findings.push_back({&course, i, proportion(above(1), ratios.size(), kBoundError / scenarios),
                          quantile(ratios), above(kNear)});
    }
  }
  return findings;
}

/// The verdict, and the problem that decides it unless it holds.
std::pair<Verdict, std::optional<Example>> verdict_on(const std::vector<Finding>& findings) {
  if (findings.empty()) return {Verdict::undecided, std::nullopt};
  const Finding& worst = *std::ranges::max_element(findings, {}, [](const Finding& found) {
    return std::pair(found.failure.lower > kDelta, found.failure.upper);
  });
  if (worst.failure.upper <= kDelta) return {Verdict::holds, std::nullopt};
  return {worst.failure.lower > kDelta ? Verdict::refuted : Verdict::undecided,
          example_at(*worst.course, worst.point,
                     fmt::format("the bound fails with probability {:.3g} to {:.3g}, and δ is {}",
                                 worst.failure.lower, worst.failure.upper, kDelta))};
}

void add_twins(const std::vector<Course>& courses, const ModelClaim& claim, Report& report) {
  Table table = {"The twins on whole models", {{"twin", "verdict", "finding"}}};
  report.twin = claim.twins.empty() ? Verdict::undecided : Verdict::refuted;
  for (const std::string& twin : claim.twins) {
    const auto [verdict, example] =
        verdict_on(findings_of(courses, [&](const std::string& part) { return part == twin; }));
    table.rows.push_back({twin, name_of(verdict), example ? example->finding : "-"});
    if (verdict != Verdict::refuted) {
      report.twin = verdict;
    } else if (!report.twin_counterexample) {
      report.twin_counterexample = example;
    }
  }
  if (report.twin != Verdict::refuted) report.twin_counterexample.reset();
  report.tables.push_back(std::move(table));
}

Table table_of(const std::vector<Course>& courses, const std::vector<Finding>& findings) {
  Table table = {
      "On whole models: the ratio that a share δ of the runs exceeded, problem by problem",
      {{"family", "parameter", "varied over", "ratios", "probability of a failure"}}};
  for (const Course& course : courses) {
    std::vector<std::string> ratios(course.points.size(), "-");
    double failure = 0;
    for (const Finding& found : findings) {
      if (found.course != &course) continue;
      ratios[found.point] = fmt::format("{:.3g}", found.ratio.value);
      failure = std::max(failure, found.failure.upper);
    }
    table.rows.push_back({course.series.family, course.series.parameter,
                          range_text(course.series, 0, ratios.size() - 1),
                          fmt::format("{}", fmt::join(ratios, " ")),
                          "≤ " + to_short(Rational(failure), 3, Rounding::up)});
  }
  return table;
}

void doubt(Report& report, const std::string& reason) {
  if (report.verdict != Verdict::holds) return;
  report.verdict = Verdict::undecided;
  report.reason = reason;
}

void watch_states(const std::vector<Course>& courses, const Parts& parts, Report& report) {
  for (const auto& [series, points] : courses) {
    if (series.parameter != "S") continue;
    const Estimate rise =
        slope(quantile(ratios_of(points.front(), parts)), quantile(ratios_of(points.back(), parts)),
              series.values.back() / series.values.front());
    const std::string text =
        fmt::format("left/right has the slope {} as S goes from {}", slope_text(rise),
                    range_text(series, 0, points.size() - 1));
    report.details.push_back(fmt::format("Many states: {}.", text));
    if (rise.lower > kCriticalSlope) doubt(report, text);
  }
}

}  // namespace
}  // namespace model_tail

Report run_model_tail(const std::string& id, const ModelClaim& claim, const Settings& settings) {
  using namespace model_tail;
  const std::vector<Course> courses = run_courses(id, claim.studies, settings);
  const Parts own = [&](const std::string& part) {
    return std::ranges::count(claim.twins, part) == 0;
  };
  const std::vector<Finding> findings = findings_of(courses, own);

  Report report{.tables = {table_of(courses, findings)}};
  std::tie(report.verdict, report.counterexample) = verdict_on(findings);
  if (report.counterexample) report.reason = report.counterexample->finding;
  if (findings.empty()) report.reason = "no run met the hypotheses";
  double sharpness = 0;
  for (const Finding& found : findings) {
    report.cases += found.course->points[found.point].cases;
    report.nontrivial += found.nontrivial;
    if (found.ratio.value <= sharpness || found.ratio.value == kInfinity) continue;
    sharpness = found.ratio.value;
    report.sharpness = from_double(sharpness);
    report.sharpest =
        example_at(*found.course, found.point,
                   fmt::format("left/right exceeds {:.3g} in a share δ of the runs", sharpness));
  }
  if (report.nontrivial < kLeastCases) {
    doubt(report, fmt::format("only {} runs came near the bound; {} are needed", report.nontrivial,
                              kLeastCases));
  }
  watch_states(courses, own, report);
  add_twins(courses, claim, report);
  report.details.push_back(fmt::format(
      "Confidence in the verdict on whole models: {:.5g}%, which the Clopper–Pearson bounds of all "
      "problems share. Fixed: δ = {}. {}",
      100 * (1 - kBoundError), kDelta, claim.fixed));
  return report;
}

Report joined(Report first, const Report& second) {
  Report report = std::move(first);
  report.cases += second.cases;
  report.nontrivial += second.nontrivial;
  if (report.verdict == Verdict::holds ||
      (report.verdict == Verdict::undecided && second.verdict == Verdict::refuted)) {
    report.verdict = second.verdict;
    report.reason = second.reason;
    report.counterexample = second.counterexample;
  }
  if (second.twin != Verdict::refuted) {
    report.twin = second.twin;
    report.twin_counterexample.reset();
  }
  if (second.sharpness > report.sharpness) {
    report.sharpness = second.sharpness;
    report.sharpest = second.sharpest;
  }
  report.details.insert(report.details.end(), second.details.begin(), second.details.end());
  report.tables.insert(report.tables.end(), second.tables.begin(), second.tables.end());
  return report;
}

}  // namespace rmdp::properties::measure
