// The factors are (D + L) D⁻¹ (D + U), with L and U from the matrix itself. D gives the right
// diagonal, and takes up most of the fill that is dropped. Eisenstat's identity then yields the
// preconditioned product from the two triangular solves alone.
//
// The border is left out of the factors. A multiple of its column changes the solution only by a
// constant, so it is scaled to put its eigenvalue among the others.
#include "rmdp/linear/krylov.hpp"

#include <Eigen/Core>
#include <numeric>

#include "rmdp/support/components.hpp"
#include "rmdp/support/deadline.hpp"

namespace rmdp {
namespace krylov {
namespace {

/// Keeps the pivots of a closed class away from 0.
constexpr double kLeastPivot = 1e-10;
/// The share of the fill that goes to the diagonal. All of it would conserve probability, which
/// suits long runs, but can leave a pivot near 0.
constexpr double kLumped = 0.9;
/// A longer row returns little to any one state, and is not searched for it.
constexpr Index kShortRow = 16;
/// A move is likely if it has this share of its row's likeliest.
constexpr double kLikely = 0.15;

}  // namespace
}  // namespace krylov

Krylov::Krylov(const SparseRows<double>& matrix, const std::vector<Index>& border, LinearHint& hint)
    : inverse_pivot_(matrix.size()), rest_(matrix.size()) {
  renumber(matrix, hint);
  if (!border.empty()) {
    anchor_.resize(matrix.size());
    for (Index row = 0; row < matrix.size(); ++row)
      anchor_[place_[row]] = place_[matrix.column[matrix.first[row + 1] - 1]];
  }
  factor(matrix);
  if (!border.empty()) balance_border(matrix, border);
}

/// The factors are nearly exact if the likely moves all lead forward. States that reach each other
/// by likely moves keep their own order, which mostly has neighbours close.
void Krylov::renumber(const SparseRows<double>& matrix, LinearHint& hint) {
  const Index size = matrix.size();
  place_.resize(size);
  row_at_.resize(size);
  std::iota(place_.begin(), place_.end(), Index{0});
  if (!hint.keeps_order) {
    std::vector<Index> first(size + 1);
    std::vector<Index> likely;
    likely.reserve(matrix.column.size());
    for (Index row = 0; row < size; ++row) {
      const auto values = matrix.value.begin();
      const double edge = krylov::kLikely * *std::min_element(values + matrix.first[row],
                                                              values + matrix.first[row + 1]);
      for (Index e = matrix.first[row]; e < matrix.first[row + 1]; ++e) {
        if (matrix.value[e] < edge) likely.push_back(matrix.column[e]);
      }
      first[row + 1] = static_cast<Index>(likely.size());
    }
    const Components parts = strong_components(first, likely);
    std::vector<Index> end(parts.first.begin() + 1, parts.first.end());
    for (Index row = 0; row < size; ++row) place_[row] = size - end[parts.of[row]]--;
    hint.keeps_order = parts.count() < size / 4;
  }
  for (Index row = 0; row < size; ++row) row_at_[place_[row]] = row;
}

void Krylov::factor(const SparseRows<double>& matrix) {
  SparseRows<double> lower;
  SparseRows<double> upper;
  std::size_t below = 0;
  for (Index row = 0; row < matrix.size(); ++row) {
    for (Index e = matrix.first[row]; e < matrix.first[row + 1]; ++e)
      below += place_[matrix.column[e]] < place_[row] ? 1 : 0;
  }
  lower.reserve(matrix.size(), below);
  upper.reserve(matrix.size(), matrix.column.size() - below - matrix.size());
  std::vector<double> onward(matrix.size());
  for (Index i = 0; i < matrix.size(); ++i) {
    double diagonal = 0;
    double returns = 0;
    double passes = 0;
    const Index row = row_at_[i];
    for (Index e = matrix.first[row]; e < matrix.first[row + 1] - (anchor_.empty() ? 0 : 1); ++e) {
      const Index j = place_[matrix.column[e]];
      if (j == i) {
        diagonal += matrix.value[e];
        continue;
      }
      (j < i ? lower : upper).add(j, matrix.value[e]);
      if (j > i || upper.first[j + 1] - upper.first[j] > krylov::kShortRow) continue;
      passes += matrix.value[e] * onward[j];
      for (Index back = upper.first[j]; back < upper.first[j + 1]; ++back)
        returns += upper.column[back] == i ? matrix.value[e] * upper.value[back] : 0;
    }
    const double kept = diagonal - returns - krylov::kLumped * (passes - returns);
    const double pivot = std::max(kept, 0.0) + krylov::kLeastPivot * diagonal;
    inverse_pivot_[i] = pivot > 0 ? 1 / pivot : 1;
    rest_[i] = diagonal * inverse_pivot_[i] - 2;
    for (SparseRows<double>* part : {&lower, &upper}) {
      part->end_row();
      for (Index e = part->first[i]; e < part->first[i + 1]; ++e)
        part->value[e] *= inverse_pivot_[i];
    }
    for (Index e = upper.first[i]; e < upper.first[i + 1]; ++e) onward[i] += upper.value[e];
  }
  lower_ = Triangle(std::exchange(lower, {}), false);
  upper_ = Triangle(upper, true);
}

void Krylov::balance_border(const SparseRows<double>& matrix, const std::vector<Index>& border) {
  Vector times = inverse_pivot_;
  lower_.solve_in_place(times.data());
  upper_.solve_in_place(times.data());
  tie_ = inverse_pivot_;
  for (Index i = 0; i < matrix.size(); ++i) tie_[i] /= times[anchor_[i]];
  shift_.resize(matrix.size());
  for (const Index anchor : border) {
    double row_sum = 0;
    for (Index e = matrix.first[anchor]; e < matrix.first[anchor + 1]; ++e)
      row_sum += matrix.value[e];
    shift_[place_[anchor]] = (1 / times[place_[anchor]] - 1) / row_sum;
  }
  has_one_anchor_ = border.size() == 1;
}

void Krylov::apply(const Vector& y, Vector& scratch, Vector& image) const {
  scratch = y;
  upper_.solve_in_place(scratch.data());
  if (has_one_anchor_) {
    image = y + rest_.cwiseProduct(scratch) + scratch[anchor_.front()] * tie_;
  } else {
    image = y + rest_.cwiseProduct(scratch);
    for (Index i = 0; i < anchor_.size(); ++i) image[i] += tie_[i] * scratch[anchor_[i]];
  }
  lower_.solve_in_place(image.data());
  image += scratch;
}

int Krylov::solve_in_place(std::vector<double>& b, double reduction, int steps) const {
  const auto size = static_cast<Index>(b.size());
  Vector given(size);
  for (Index i = 0; i < size; ++i) given[i] = b[row_at_[i]];
  const double scale = given.lpNorm<Eigen::Infinity>();
  if (scale == 0) return 0;
  Vector residual = (given / scale).cwiseProduct(inverse_pivot_);
  lower_.solve_in_place(residual.data());
  Vector scratch(size);
  double rho = residual.squaredNorm();
  // The true residual is looked at only when the preconditioned one suggests that it is small.
  double goal = reduction * reduction * rho;
  const auto is_done = [&](double left) {
    if (left > goal) return false;
    scratch = residual;
    lower_.multiply_in_place(scratch.data());
    const double share =
        reduction / scratch.cwiseQuotient(inverse_pivot_).lpNorm<Eigen::Infinity>();
    goal = left * share * share;
    return share >= 1;
  };
  Vector y = Vector::Zero(size);
  Vector shadow = residual;
  double shadow_size = rho;
  Vector direction = residual;
  Vector along(size);
  Vector across(size);
  int step = 0;
  while (step++ < steps && !Deadline::expired()) {
    tick(size + (lower_.entries() + upper_.entries()) / 4);
    apply(direction, scratch, along);
    const double alpha = rho / shadow.dot(along);
    if (!is_finite(alpha)) break;
    residual -= alpha * along;
    apply(residual, scratch, across);
    double omega = across.dot(residual) / across.squaredNorm();
    if (!is_finite(omega)) omega = 0;
    y += alpha * direction + omega * residual;
    residual -= omega * across;
    const double left = residual.squaredNorm();
    if (is_done(left)) break;
    const double before = std::exchange(rho, shadow.dot(residual));
    if (omega == 0 || rho * rho < 1e-24 * left * shadow_size) {
      shadow = direction = residual;
      shadow_size = rho = left;
    } else {
      direction = residual + rho / before * (alpha / omega) * (direction - omega * along);
    }
  }
  upper_.solve_in_place(y.data());
  for (Index i = 0; i < size; ++i)
    b[row_at_[i]] = scale * (anchor_.empty() ? y[i] : y[i] + shift_[anchor_[i]] * y[anchor_[i]]);
  return step;
}

}  // namespace rmdp
