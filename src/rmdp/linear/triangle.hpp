// A triangular matrix with ones on its diagonal, for many solves.
//
// Solved row after row, each unknown would wait for the one before, and each row's length would be
// a guess for the processor. So the entries form one list, in which those of independent rows stand
// together. Only nearby rows are mixed, to keep the work within the cache.
#pragma once

#include <vector>

#include "rmdp/linear/system.hpp"

namespace rmdp {

class Triangle {
 public:
  Triangle() = default;
  /// From the entries off the diagonal, which are all above it or all below.
  Triangle(const SparseRows<double>& rows, bool upper);

  [[nodiscard]] std::size_t entries() const { return entries_.size(); }
  void solve_in_place(double* x) const {
    for (const auto& [row, column, value] : entries_) x[row] -= value * x[column];
  }
  void multiply_in_place(double* x) const {
    for (auto e = entries_.rbegin(); e != entries_.rend(); ++e)
      x[e->row] += e->value * x[e->column];
  }

 private:
  struct Entry {
    Index row = 0;
    Index column = 0;
    double value = 0;
  };

  std::vector<Entry> entries_;
};

}  // namespace rmdp
