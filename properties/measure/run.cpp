#include "properties/measure/run.hpp"

#include <algorithm>

#include "rmdp/support/parallel.hpp"

namespace rmdp::properties::measure {

RandomStream stream_for(const std::string& id, std::size_t piece, const Settings& settings) {
  std::uint64_t hash = 0xcbf29ce484222325;  // FNV-1a
  for (const char letter : id) hash = (hash ^ static_cast<unsigned char>(letter)) * 0x100000001b3;
  return {settings.seed, (hash << 20) + piece};
}

std::vector<Course> run_courses(const std::string& id, const std::vector<Study>& studies,
                                const Settings& settings) {
  struct Job {
    const Study* study;
    std::size_t course;
    std::size_t point;
  };
  std::vector<Course> courses;
  std::vector<Job> jobs;
  for (const Study& study : studies) {
    for (Series& series : study.series_list()) {
      const std::size_t points = series.values.size();
      for (std::size_t i = 0; i < points; ++i) jobs.push_back({&study, courses.size(), i});
      courses.push_back({std::move(series), std::vector<Measurement>(points)});
    }
  }
  parallel_for(jobs.size(), [&](std::size_t i) {
    const auto [study, index, point] = jobs[i];
    Course& course = courses[index];
    Run run{stream_for(id, i, settings), settings};
    course.points[point] = study->measure(course.series.scenario(course.series.values[point]), run);
  });
  return courses;
}

Report run_studies(const std::string& id, const std::string& fixed,
                   const std::vector<Study>& studies, const Settings& settings) {
  const std::vector<Course> courses = run_courses(id, studies, settings);
  Report report = report_on(find_trends(courses));
  for (const char* size : {"S", "A"}) {
    if (std::ranges::none_of(courses,
                             [&](const Course& c) { return c.series.parameter == size; })) {
      report.details.push_back(std::string("Untested: the dependence on ")
                                   .append(size)
                                   .append(", which is never varied."));
    }
  }
  report.details.push_back("Fixed: δ = 0.05, with the factor 1 in O(δ). " + fixed);
  return report;
}

bool register_measured(Claim claim, std::string fixed, std::vector<Study> studies) {
  claim.evidence = Evidence::measured;
  claim.nontrivial = kNontrivialRun;
  claim.run = [id = claim.id, fixed = std::move(fixed), studies = std::move(studies)](
                  const Settings& settings) { return run_studies(id, fixed, studies, settings); };
  return register_claim(std::move(claim));
}

}  // namespace rmdp::properties::measure
