// BiCGSTAB on a system of linear/system.hpp, preconditioned by an incomplete factorisation. It
// carries news along a whole path in one step, and costs no more than a product with the matrix.
#pragma once

#include <Eigen/Core>
#include <vector>

#include "rmdp/linear/triangle.hpp"

namespace rmdp {

class Krylov {
 public:
  Krylov(const SparseRows<double>& matrix, const std::vector<Index>& border, LinearHint& hint);

  /// Replaces b by an approximate solution. It stops once the residual has fallen to `reduction`
  /// times b, or after `steps`. Gives the steps taken.
  int solve_in_place(std::vector<double>& b, double reduction, int steps) const;

 private:
  using Vector = Eigen::VectorXd;

  void renumber(const SparseRows<double>& matrix, LinearHint& hint);
  void factor(const SparseRows<double>& matrix);
  void balance_border(const SparseRows<double>& matrix, const std::vector<Index>& border);
  /// The preconditioned matrix times y.
  void apply(const Vector& y, Vector& scratch, Vector& image) const;

  /// The matrix's row at each place, and the reverse. All that follows goes by place.
  std::vector<Index> row_at_;
  std::vector<Index> place_;
  // Each row is divided by its pivot.
  Triangle lower_;
  Triangle upper_;
  Vector inverse_pivot_;
  Vector rest_;  ///< The diagonal, less 2.
  /// For each row: its column of the border and its entry there. Empty without a border.
  std::vector<Index> anchor_;
  Vector tie_;
  bool has_one_anchor_ = false;
  /// For each anchor, the multiple of its unknown that undoes the scaling of its column.
  std::vector<double> shift_;
};

}  // namespace rmdp
