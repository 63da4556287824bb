#include "properties/measure/study.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "rmdp/learn/sampler.hpp"

namespace rmdp::properties::measure {
namespace study {
namespace {

double least_constant(double left, double unit) {
  if (std::isnan(left) || !(unit >= 0)) throw std::domain_error("a side of a bound is no number");
  return left <= 0 ? 0 : left / unit;
}

}  // namespace
}  // namespace study

void Tally::at_most(std::string_view part, double left, double unit,
                    std::optional<double> twin_unit) {
  stated_ = true;
  auto found = std::ranges::find(parts_, part, &Part::name);
  if (found == parts_.end()) found = parts_.insert(found, {std::string(part)});
  if (found->runs.empty() || found->runs.back() != run_) {
    found->runs.push_back(run_);
    found->constants.push_back(0);
    if (twin_unit) found->twins.push_back(0);
  }
  found->constants.back() = std::max(found->constants.back(), study::least_constant(left, unit));
  if (!twin_unit) return;
  double& twin = found->twins.at(found->constants.size() - 1);
  twin = std::max(twin, study::least_constant(left, *twin_unit));
}

Measurement Tally::fit(std::size_t runs, Holds holds, const std::function<void(Tally&)>& body) {
  Tally tally;
  Measurement found;
  for (; tally.run_ < runs; ++tally.run_) {
    tally.stated_ = false;
    body(tally);
    found.cases += tally.stated_ ? 1 : 0;
  }
  for (const Part& part : tally.parts_) {
    const Estimate constant = quantile(part.constants);
    std::vector<double> by_run(runs);
    for (std::size_t i = 0; i < part.runs.size(); ++i) by_run[part.runs[i]] = part.constants[i];
    found.readings.push_back(
        {part.name, constant,
         part.twins.empty() ? std::nullopt : std::optional(quantile(part.twins)),
         holds == Holds::always ? std::ranges::max(part.constants) : constant.value,
         std::move(by_run)});
  }
  return found;
}

double least_samples(double multiple, const std::function<double(double)>& logarithm) {
  double n = multiple;
  while (n < multiple * logarithm(n)) n = std::ceil(1.001 * multiple * logarithm(n));
  return n;
}

Measurement fit_sample_size(const SampleSize& size, const std::function<bool(std::uint64_t)>& fails,
                            const Settings& settings) {
  constexpr double kLargestConstant = 1 << 16;
  const double most = std::min(kLargestConstant * size.rate * size.logarithm(size.rate),
                               static_cast<double>(kMostSamples));
  const SamplesNeeded found = threshold(fails, size.least, most, with_effort(3000, settings));
  const auto constant = [&](double rate) {
    const auto at = [&](double n) {
      return n == 0 || n == kInfinity ? n : n / (rate * size.logarithm(n));
    };
    return Estimate{at(found.samples.lower), at(found.samples.value), at(found.samples.upper)};
  };
  const Estimate claimed = constant(size.rate);
  return {.readings = {{kSampleSizePart, claimed, constant(size.twin_rate), claimed.value}},
          .cases = found.runs,
          .close_runs = found.close_runs};
}

}  // namespace rmdp::properties::measure
