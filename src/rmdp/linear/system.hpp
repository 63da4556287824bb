// Square sparse linear systems in the three arithmetics. A floating-point solution is a proposal
// with a small residual; nothing that is proved rests on it.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "rmdp/model.hpp"
#include "rmdp/numbers/scalar.hpp"

namespace rmdp {

/// Compressed rows. Entries of a row that share a column add up.
template <class T>
struct SparseRows {
  std::vector<Index> first = {0};
  std::vector<Index> column;
  std::vector<T> value;

  [[nodiscard]] Index size() const { return static_cast<Index>(first.size() - 1); }
  void reserve(Index rows, std::size_t entries) {
    first.reserve(rows + 1);
    column.reserve(entries);
    value.reserve(entries);
  }
  void add(Index at, T x) {
    column.push_back(at);
    value.push_back(std::move(x));
  }
  void end_row() { first.push_back(static_cast<Index>(column.size())); }
  void copy_row(const SparseRows& from, Index row) {
    for (Index e = from.first[row]; e < from.first[row + 1]; ++e)
      add(from.column[e], from.value[e]);
    end_row();
  }
  [[nodiscard]] T row_times(Index row, const std::vector<T>& x) const {
    T sum = 0;
    for (Index e = first[row]; e < first[row + 1]; ++e) add_product(sum, value[e], x[column[e]]);
    return sum;
  }
  /// b − Ax.
  [[nodiscard]] std::vector<T> residual(std::vector<T> b, const std::vector<T>& x) const {
    for (Index row = 0; row < size(); ++row) b[row] -= row_times(row, x);
    return b;
  }
};

/// What one system has taught about the next of its kind.
struct LinearHint {
  bool direct = false;     ///< Krylov iteration stalled, and factoring was affordable.
  bool too_dense = false;  ///< Factoring was not affordable.
  /// The factors had little fill, so they are worth a look also for another kind of system.
  bool sparse_factors = false;
  bool keeps_order = false;  ///< Renumbering for Krylov iteration changed little.
  /// Set by the caller: a solve in doubles may stop once the residual has fallen by this factor.
  double enough = 0;

  /// For systems of another kind.
  [[nodiscard]] LinearHint carried_over() const { return {.sparse_factors = sparse_factors}; }
};

/// Solves with one matrix: I − Q for a substochastic Q, plus columns of ones at the `border`.
/// With a border, each row's last entry is its 1 there.
template <class T>
class LinearSystem {
 public:
  LinearSystem(SparseRows<T> matrix, const std::vector<Index>& border, LinearHint& hint);
  LinearSystem(const LinearSystem&) = delete;
  LinearSystem& operator=(const LinearSystem&) = delete;
  ~LinearSystem();

  /// Empty if floating point breaks down. The guess may be empty.
  std::optional<std::vector<T>> solve(const std::vector<T>& b, const std::vector<T>& guess = {});

 private:
  struct State;
  std::unique_ptr<State> state_;
};

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a type
#define RMDP_DECLARE(T)                                                                 \
  template <>                                                                           \
  LinearSystem<T>::LinearSystem(SparseRows<T>, const std::vector<Index>&, LinearHint&); \
  template <>                                                                           \
  LinearSystem<T>::~LinearSystem();                                                     \
  template <>                                                                           \
  std::optional<std::vector<T>> LinearSystem<T>::solve(const std::vector<T>&,           \
                                                       const std::vector<T>&);
RMDP_DECLARE(Rational)
RMDP_DECLARE(Real)
RMDP_DECLARE(double)
#undef RMDP_DECLARE
// NOLINTEND(bugprone-macro-parentheses)

}  // namespace rmdp
