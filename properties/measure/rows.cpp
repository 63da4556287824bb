#include "properties/measure/rows.hpp"

#include <algorithm>
#include <cmath>

#include "rmdp/ambiguity/dense_row.hpp"
#include "rmdp/learn/simulation/dense_chain.hpp"

namespace rmdp::properties::measure {
namespace rows {
namespace {

/// The likeliest state's probability has the fewest digits to spare, so its value is the origin.
double likeliest_value(Distribution p, const Vector& v) {
  return v[static_cast<std::size_t>(std::ranges::max_element(p) - p.begin())];
}

}  // namespace
}  // namespace rows

double distance(const Vector& a, const Vector& b) { return sup_norm(difference(a, b)); }

double shift(Distribution p, Distribution q, const Vector& v) {
  const double origin = rows::likeliest_value(q, v);
  double sum = 0;
  for (std::size_t s = 0; s < v.size(); ++s) sum += (p[s] - q[s]) * (v[s] - origin);
  return sum;
}

double deviation(Distribution p, const Vector& v) {
  const double origin = rows::likeliest_value(p, v);
  double mean = 0;
  for (std::size_t s = 0; s < v.size(); ++s) mean += p[s] * (v[s] - origin);
  double variance = 0;
  for (std::size_t s = 0; s < v.size(); ++s) {
    const double offset = v[s] - origin - mean;
    variance += p[s] * offset * offset;
  }
  return std::sqrt(variance);
}

Vector deviations(const Kernel& kernel, const Vector& v) {
  Vector each(v.size());
  for (std::size_t s = 0; s < v.size(); ++s) each[s] = deviation(kernel[s], v);
  return each;
}

Vector worst_row(Distribution p, double radius, const Vector& v) {
  Vector worst(p.begin(), p.end());
  worsen(worst, radius, v);
  return worst;
}

double resolvent_norm(const Kernel& kernel, double leak, const Vector& f) {
  DenseChain chain(static_cast<Index>(f.size()));
  for (Index s = 0; s < chain.states(); ++s) std::ranges::copy(kernel[s], chain.row(s).begin());
  std::ranges::copy(f, chain.rewards().begin());
  chain.evaluate(leak);
  return leak * std::ranges::max(chain.values());
}

double resolvent_deviation(const Kernel& kernel, double leak, const Vector& v) {
  return resolvent_norm(kernel, leak, deviations(kernel, v)) / leak;
}

double SampledRow::nominal_error(const Vector& v) const {
  return std::abs(shift(empirical, truth, v));
}

double SampledRow::robust_error(const Vector& v) const {
  if (radius == 0) return nominal_error(v);
  return std::abs(shift(worst_row(empirical, radius, v), worst_row(truth, radius, v), v));
}

double SampledRow::deviation_error(const Vector& v) const {
  return std::abs(deviation(empirical, v) - deviation(truth, v));
}

double SampledRow::step_bound(const StepConstants& constants, double spread, double width,
                              double tolerance) const {
  return constants.spread * spread * std::sqrt(noise) + constants.width * width * noise +
         constants.tolerance * tolerance;
}

double SampledRow::step_bound(const StepConstants& constants, const Vector& v) const {
  return step_bound(constants, deviation(truth, v), span(v));
}

double SampledRow::deviation_error_bound(double width) const {
  return 2 * width * std::sqrt(2 * noise);
}

}  // namespace rmdp::properties::measure
