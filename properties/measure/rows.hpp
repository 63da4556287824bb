// The paper's operations on rows, kernels and vectors, in doubles. None subtracts two large sums:
// a value near gain/(1 − γ) enters only by its differences.
#pragma once

#include <numbers>
#include <span>
#include <vector>

#include "rmdp/numbers/scalar.hpp"

namespace rmdp::properties::measure {

using Vector = std::vector<double>;
using Distribution = std::span<const double>;
/// A distribution for each state.
using Kernel = std::vector<Vector>;

/// ‖a − b‖∞.
double distance(const Vector& a, const Vector& b);

/// (p − q)·v.
double shift(Distribution p, Distribution q, const Vector& v);
/// √Var_p(v).
double deviation(Distribution p, const Vector& v);
/// √Var_L(v), for each state.
Vector deviations(const Kernel& kernel, const Vector& v);

/// The row within this radius of p, in total variation, that minimises the expectation of v.
Vector worst_row(Distribution p, double radius, const Vector& v);

/// ‖G_L f‖∞ for f ≥ 0, where G_L = (1 − γ)(I − γL)⁻¹.
double resolvent_norm(const Kernel& kernel, double leak, const Vector& f);
/// ‖(I − γL)⁻¹ √Var_L(v)‖∞.
double resolvent_deviation(const Kernel& kernel, double leak, const Vector& v);

/// The factors of √(Var ι/N), of a span times ι/N, and of ε_opt in a bound on one step.
struct StepConstants {
  double spread = 0;
  double width = 0;
  double tolerance = 0;
};

/// Those of Lemmas 15, 16 and 22, which their claims' files derive.
inline constexpr StepConstants kRobustStep = {std::numbers::sqrt2, 1};
inline constexpr StepConstants kNominalStep = {std::numbers::sqrt2, 2. / 3};
inline constexpr StepConstants kLearnedStep = {std::numbers::sqrt2 * std::numbers::sqrt3, 4.2, 4};

/// One pair's nominal row p and empirical row p̂, and what the one-step lemmas say of them.
struct SampledRow {
  Distribution truth;
  Distribution empirical;
  double radius = 0;
  double noise = 0;  ///< ι/N.

  /// |(p̂ − p)·v|.
  [[nodiscard]] double nominal_error(const Vector& v) const;
  /// |p̂^v·v − p^v·v|, for the worst rows around each.
  [[nodiscard]] double robust_error(const Vector& v) const;
  /// |√Var_p̂(v) − √Var_p(v)|.
  [[nodiscard]] double deviation_error(const Vector& v) const;

  /// The right side of Lemma 15, 16 or 22, given a standard deviation, a span and ε_opt.
  [[nodiscard]] double step_bound(const StepConstants& constants, double spread, double width,
                                  double tolerance = 0) const;
  /// The same with those of v under p.
  [[nodiscard]] double step_bound(const StepConstants& constants, const Vector& v) const;
  /// The right side of Lemma 21, for a vector of this span.
  [[nodiscard]] double deviation_error_bound(double width) const;
};

}  // namespace rmdp::properties::measure
