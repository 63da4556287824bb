// Sparse LU factors in doubles. KLU orders the matrix into triangular blocks with little fill. The
// numbers are then found here, a column at a time, because no library's factorisation can be told
// to stop. The method is Gilbert and Peierls's, with Eisenstat and Liu's pruning.
#pragma once

#include <vector>

#include "rmdp/linear/system.hpp"

namespace rmdp {

class SparseLu {
 public:
  SparseLu(const SparseRows<double>& matrix, double most_flops);

  /// As the ordering foresaw them.
  [[nodiscard]] double flops() const { return flops_; }

  /// False if the ordering foresaw too much work, and nothing was factored.
  [[nodiscard]] bool affordable() const { return affordable_; }
  /// False if the matrix was singular to working precision, or the time ran out.
  bool solve_in_place(std::vector<double>& b) const;

 private:
  class Elimination;

  static void subtract_column(const SparseRows<double>& part, Index k, double factor,
                              std::vector<double>& from);

  double flops_ = HUGE_VAL;
  bool affordable_ = false;
  /// The matrix's row and column at each position of the ordering, and where each block begins.
  std::vector<Index> rows_;
  std::vector<Index> columns_;
  std::vector<Index> blocks_;
  // The rest have an item for each column. Rows go by position, but in `upper_` by their column.
  std::vector<Index> pivot_row_;
  std::vector<double> pivot_;
  SparseRows<double> lower_;
  SparseRows<double> upper_;
  SparseRows<double> above_block_;
};

}  // namespace rmdp
