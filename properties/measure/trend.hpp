// From fitted constants to a verdict. A constant grows if its log-log slope toward the hard end of
// some series is confidently above 0.15, and is consistent if it is confidently below that in all.
// A steep last step, or a steep largest constant, can hide behind that slope, so they are looked at
// too.
#pragma once

#include "properties/measure/study.hpp"

namespace rmdp::properties::measure {

inline constexpr double kCriticalSlope = 0.15;
/// The largest constant of a problem has no confidence bounds, so its slope gets a margin for
/// chance.
inline constexpr double kCriticalSlopeOfLargest = 0.2;

/// The part that fit_sample_size() reads.
inline constexpr const char* kSampleSizePart = "the sample size";

/// A slope is fitted from the first to the last of this many problems, which end the series.
inline constexpr std::size_t kFittedPoints = 3;

/// Claim::nontrivial for a measured claim, by the two kinds of fit.
inline constexpr const char* kNontrivialRun =
    "a bound needs at least half the constant of its hardest problem or, where a sample size is "
    "fitted, the size gives both failures and successes";

/// A series, with a measurement for each of its values.
struct Course {
  Series series;
  std::vector<Measurement> points;
};

/// The slope from one problem of a series to the next.
struct Step {
  std::size_t from = 0;
  Estimate slope;
};

/// One part's constant along one course, to which it points.
struct Trend {
  const Course* course = nullptr;
  std::string part;
  std::vector<Reading> readings;
  Estimate slope;
  std::optional<Estimate> twin_slope;
  /// Over the last step alone, if that spans a factor of 100 or more.
  std::optional<Estimate> last_slope = std::nullopt;
  /// That of the least constant that worked, which is the largest seen if the claim always holds.
  double largest_slope = 0;
  /// Of the whole series, by its estimate. It is shown, and has no part in the verdict.
  Step steepest_step = {};
};

struct Trends {
  std::vector<Trend> all;
  std::size_t cases = 0;
  std::size_t nontrivial = 0;
  Verdict verdict = Verdict::undecided;
  Verdict twin = Verdict::undecided;
  std::string reason;
};

/// The claim is also undecided if a part's constant is 0 at every hard end, or if its twin is not
/// seen to grow. Throws std::logic_error for a series that is too short to give a slope.
Trends find_trends(const std::vector<Course>& courses);

Report report_on(const Trends& trends);

/// "the part, toward the hard end of the parameter (the family)".
std::string place_of(const Trend& trend);

/// "4 to 256", for the parameter in these two problems.
std::string range_text(const Series& series, std::size_t from, std::size_t to);

/// A problem and what was found there. A model with many actions would fill the report, so the
/// finding alone names it.
Example example_at(const Course& course, std::size_t point, const std::string& finding);

/// "0.02 [-0.04, 0.08]".
std::string slope_text(const Estimate& slope);

}  // namespace rmdp::properties::measure
