#include "rmdp/solve/sweeps.hpp"

#include <fmt/format.h>

#include "rmdp/bellman/kernel.hpp"
#include "rmdp/objective/objective.hpp"
#include "rmdp/support/watch.hpp"

namespace rmdp {
namespace {

constexpr int kWindow = 16;  // sweeps over which the rate is judged
/// Strategy iteration takes about ten steps, each worth some hundred sweeps.
constexpr double kSweepsWorthWaiting = 1000;
constexpr double kLargestSafe = 1e300;

}  // namespace

Potential<double> Sweeps::potential() const {
  return {std::vector<double>(vector.size(), (low + high) / 2), vector};
}

Enclosure Sweeps::enclosure(const Rational& leak) const {
  return {leak, {convert_all<Rational>(vector), {}, {}}, options, Rational(low), Rational(high)};
}

std::optional<Sweeps> iterate_sweeps(const Model& model, const Problem& problem, double tolerance,
                                     std::vector<double> start) {
  Kernel kernel(model, problem);
  const Objective objective(problem);
  const double unit_gain = to_double(objective.gain_per_unit());
  const double discount = to_double(objective.discount());
  Sweeps result;
  std::vector<double>& v = result.vector = std::move(start);
  v.resize(model.states());
  std::vector<double> image;
  double v_size = sup_norm(v);
  double earlier = INFINITY;
  for (int count = 0;; ++count) {
    if (!(kernel.magnitude() + v_size < kLargestSafe)) return std::nullopt;
    const auto [low, high] = kernel.sweep(v, discount, image);
    const double error = sweep_error(kernel.width(), kernel.magnitude() + v_size);
    result.low = std::nextafter(low - error, -INFINITY);
    result.high = std::nextafter(high + error, INFINITY);
    // A little under the width that Enclosure::meets allows, which has the last word.
    const double gain = std::max(result.low, -result.high);
    const double allowed = 0.99 * tolerance * std::max(unit_gain, gain);
    const double residual = high - low;
    Watch::tell([&] { return fmt::format("sweep {}, residual {:.1e}", count + 1, residual); });
    if (std::isinf(tolerance) || result.high - result.low <= allowed) {
      result.end = Sweeps::End::met;
      break;
    }
    if (residual <= error / 8) {
      result.end = Sweeps::End::floor;
      break;
    }
    if (Watch::expired()) break;
    if (count % kWindow == 0) {
      const double to_go = std::log(residual / std::max(allowed, error / 8));
      if (kWindow * to_go >= kSweepsWorthWaiting * std::log(earlier / residual)) break;
      earlier = residual;
    }
    // Centring keeps the entries, and with them the allowance for rounding, small.
    const auto [bottom, top] = Kernel::range_of(image);
    const double centre = (bottom + top) / 2;
    for (std::size_t s = 0; s < v.size(); ++s) v[s] = image[s] - centre;
    v_size = std::max(top - centre, centre - bottom);
  }
  result.options = kernel.options();
  return result;
}

}  // namespace rmdp
