// Systems in MPFR, by refinement: solve in doubles, take the residual in MPFR, correct, repeat.
// Where the system is too ill-conditioned for that, or so small that it is cheaper, by sparse
// elimination. Diagonal pivots are positive until the border is reached, so that goes last.
#include <map>
#include <queue>
#include <set>

#include "rmdp/linear/system.hpp"
#include "rmdp/support/deadline.hpp"

namespace rmdp {
namespace {

constexpr std::size_t kEliminationBudget = 50'000'000;  // multiplications

class Elimination {
 public:
  Elimination(const SparseRows<Real>& matrix, const std::vector<Index>& border, std::vector<Real> b)
      : rows_(matrix.size()), users_(matrix.size()), last_(matrix.size()), b_(std::move(b)) {
    for (Index row = 0; row < matrix.size(); ++row) {
      for (Index e = matrix.first[row]; e < matrix.first[row + 1]; ++e) {
        rows_[row][matrix.column[e]] += matrix.value[e];
        if (matrix.column[e] != row) users_[matrix.column[e]].insert(row);
      }
    }
    for (const Index column : border) last_[column] = true;
  }

  std::optional<std::vector<Real>> run() && {
    std::priority_queue<Key, std::vector<Key>, std::greater<>> queue;
    for (Index i = 0; i < rows_.size(); ++i) queue.push(key(i));
    std::vector<Index> order;
    for (std::size_t work = 0; !queue.empty();) {
      const Key oldest = queue.top();
      queue.pop();
      const auto [waits, cost, pivot] = key(std::get<2>(oldest));
      if (cost > std::get<1>(oldest)) {
        queue.emplace(waits, cost, pivot);
        continue;
      }
      work += cost;
      if (work > kEliminationBudget || Deadline::expired() || !eliminate(pivot))
        return std::nullopt;
      order.push_back(pivot);
    }
    for (auto i = order.rbegin(); i != order.rend(); ++i) {
      for (const auto& [column, entry] : rows_[*i]) b_[*i] -= entry * b_[column];
    }
    return std::move(b_);
  }

 private:
  using Key = std::tuple<bool, std::size_t, Index>;  // on the border, Markowitz cost, row

  [[nodiscard]] Key key(Index i) const { return {last_[i], rows_[i].size() * users_[i].size(), i}; }

  /// Leaves the pivot's row divided through, without its diagonal.
  bool eliminate(Index pivot) {
    std::map<Index, Real>& row = rows_[pivot];
    const Real diagonal = row[pivot];
    if (diagonal == 0) return false;
    row.erase(pivot);
    b_[pivot] /= diagonal;
    for (auto& [column, entry] : row) {
      entry /= diagonal;
      users_[column].erase(pivot);
    }
    for (const Index user : users_[pivot]) {
      const Real factor = -rows_[user].extract(pivot).mapped();
      add_product(b_[user], factor, b_[pivot]);
      for (const auto& [column, entry] : row) {
        add_product(rows_[user][column], factor, entry);
        if (column != user) users_[column].insert(user);
      }
    }
    return true;
  }

  std::vector<std::map<Index, Real>> rows_;
  std::vector<std::set<Index>> users_;  // for each column, the other open rows that hold it
  std::vector<bool> last_;
  std::vector<Real> b_;
};

std::optional<std::vector<Real>> refine(const SparseRows<Real>& matrix, LinearSystem<double>& rough,
                                        const std::vector<Real>& b, std::vector<Real> x) {
  // The floor follows x, so a guess that only shrinks toward a solution of 0 would never reach it.
  if (x.empty() || !(sup_norm(matrix.residual(b, x)) < sup_norm(b))) x.assign(b.size(), Real(0));
  const Real unit = unit_roundoff<Real>() * Real(16);
  const Real b_size = sup_norm(b);
  std::vector<double> scaled_residual(b.size());
  for (std::optional<Real> before;;) {
    const std::vector<Real> residual = matrix.residual(b, x);
    const Real size = sup_norm(residual);
    const Real floor = unit * (sup_norm(x) + b_size);
    if (size <= floor) return x;
    if (Deadline::expired()) return std::nullopt;
    if (before && size * Real(8) > *before) {
      return size <= floor * Real(1024) ? std::optional(std::move(x)) : std::nullopt;
    }
    before = size;
    const long exponent = mpfr_get_exp(size.get());
    Real part;
    for (std::size_t i = 0; i < b.size(); ++i) {
      mpfr_div_2si(part.get(), residual[i].get(), exponent, MPFR_RNDN);
      scaled_residual[i] = to_double(part);
    }
    const auto correction = rough.solve(scaled_residual);
    if (!correction) return std::nullopt;
    for (std::size_t i = 0; i < b.size(); ++i) {
      mpfr_set_d(part.get(), (*correction)[i], MPFR_RNDN);
      mpfr_mul_2si(part.get(), part.get(), exponent, MPFR_RNDN);
      x[i] += part;
    }
  }
}

}  // namespace

template <>
struct LinearSystem<Real>::State {
  State(SparseRows<Real> rows, std::vector<Index> columns, LinearHint& hint)
      : matrix(std::move(rows)),
        border(std::move(columns)),
        rough({matrix.first, matrix.column, convert_all<double>(matrix.value)}, border, hint) {}

  SparseRows<Real> matrix;
  std::vector<Index> border;
  LinearSystem<double> rough;
};

template <>
LinearSystem<Real>::LinearSystem(SparseRows<Real> matrix, const std::vector<Index>& border,
                                 LinearHint& hint)
    : state_(std::make_unique<State>(std::move(matrix), border, hint)) {}

template <>
LinearSystem<Real>::~LinearSystem() = default;

template <>
std::optional<std::vector<Real>> LinearSystem<Real>::solve(const std::vector<Real>& b,
                                                           const std::vector<Real>& guess) {
  const SparseRows<Real>& matrix = state_->matrix;
  const double dense_work = std::pow(matrix.size(), 3) / 3;
  const double rounds = static_cast<double>(Precision::bits()) / 40;
  if (dense_work > rounds * static_cast<double>(matrix.column.size())) {
    if (auto x = refine(matrix, state_->rough, b, guess)) return x;
  }
  return Elimination(matrix, state_->border, b).run();
}

}  // namespace rmdp
