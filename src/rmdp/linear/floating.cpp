// Systems in doubles. A chain that mixes fast has a dense factorisation and suits Krylov iteration;
// a slow one, such as a queue or a grid, is the reverse. So BiCGSTAB goes first, and KLU takes over
// when that stalls and the ordering shows that the factors are affordable.
#include <klu.h>

#include <Eigen/SparseCore>
#include <atomic>
#include <future>

#include "rmdp/linear/krylov.hpp"
#include "rmdp/linear/system.hpp"
#include "rmdp/numbers/ieee.hpp"
#include "rmdp/support/watch.hpp"

namespace rmdp {
namespace floating_system {

constexpr Index kAlwaysFactor = 100;       // rows
constexpr double kAffordableFlops = 2e10;  // for one factorisation
constexpr double kUnwatchedFlops = 1e8;
constexpr int kMostRounds = 200;
/// A first round of Krylov iteration takes at most this many steps, and the root of the rows more.
/// That is about the cost of factoring a grid.
constexpr int kKrylovSteps = 20;
constexpr int kMostDoublings = 6;

class SparseLu {
 public:
  explicit SparseLu(const SparseRows<double>& matrix) {
    std::vector<Eigen::Triplet<double>> entries;
    entries.reserve(matrix.column.size());
    for (Index row = 0; row < matrix.size(); ++row) {
      for (Index e = matrix.first[row]; e < matrix.first[row + 1]; ++e) {
        entries.emplace_back(row, matrix.column[e], matrix.value[e]);
      }
    }
    Eigen::SparseMatrix<double> columns(matrix.size(), matrix.size());
    columns.setFromTriplets(entries.begin(), entries.end());
    klu_defaults(&common_);
    common_.tol = 1e-6;  // The diagonal dominates, so pivots stay on it unless it has cancelled.
    symbolic_.reset(klu_analyze(static_cast<int>(matrix.size()), columns.outerIndexPtr(),
                                columns.innerIndexPtr(), &common_));
    if (affordable()) factor(columns);
  }
  SparseLu(const SparseLu&) = delete;
  SparseLu& operator=(const SparseLu&) = delete;
  ~SparseLu() = default;

  [[nodiscard]] bool affordable() const {
    return symbolic_ != nullptr && symbolic_->est_flops <= kAffordableFlops;
  }
  /// False if the matrix was singular to working precision, or the time ran out.
  bool solve_in_place(std::vector<double>& b) {
    return numeric_ != nullptr && klu_solve(symbolic_.get(), numeric_.get(),
                                            static_cast<int>(b.size()), 1, b.data(), &common_) != 0;
  }

 private:
  struct Free {
    klu_common* common;
    void operator()(klu_symbolic* symbolic) const { klu_free_symbolic(&symbolic, common); }
    void operator()(klu_numeric* numeric) const { klu_free_numeric(&numeric, common); }
  };

  /// KLU cannot be told to stop, but it reads each column only when it gets there, and halts at one
  /// of zeros. So a long factorisation runs on a thread of its own, and this one stops it by wiping
  /// the matrix. Whatever it then returns is dropped.
  void factor(Eigen::SparseMatrix<double>& columns) {
    const auto run = [&] {
      const StandardRounding rounding;
      return std::unique_ptr<klu_numeric, Free>(
          klu_factor(columns.outerIndexPtr(), columns.innerIndexPtr(), columns.valuePtr(),
                     symbolic_.get(), &common_),
          {&common_});
    };
    if (symbolic_->est_flops <= kUnwatchedFlops) {
      numeric_ = run();
      return;
    }
    // The future's destructor waits for the thread. Where none can start, get() does the work.
    auto factors = std::async(std::launch::async | std::launch::deferred, run);
    const auto wipe = [&] {
      for (double& value : columns.coeffs()) std::atomic_ref(value).store(0);
    };
    try {
      while (factors.wait_for(std::chrono::milliseconds(20)) == std::future_status::timeout) {
        if (Watch::expired()) return wipe();
      }
    } catch (...) {
      wipe();
      throw;
    }
    numeric_ = factors.get();
  }

  klu_common common_{};
  std::unique_ptr<klu_symbolic, Free> symbolic_{nullptr, {&common_}};
  std::unique_ptr<klu_numeric, Free> numeric_{nullptr, {&common_}};
};

}  // namespace floating_system

template <>
struct LinearSystem<double>::State {
  SparseRows<double> matrix;
  std::vector<Index> border;
  LinearHint& hint;
  std::optional<Krylov> krylov = std::nullopt;
  std::optional<floating_system::SparseLu> factors = std::nullopt;

  /// Whether factors are at hand, computing them if they are wanted and not known to be too dense.
  bool factored(bool wanted) {
    if (!factors && wanted && !hint.too_dense) {
      factors.emplace(matrix);
      hint.direct = factors->affordable() && matrix.size() > floating_system::kAlwaysFactor;
      hint.too_dense = !factors->affordable();
    }
    return factors && factors->affordable();
  }
};

template <>
LinearSystem<double>::LinearSystem(SparseRows<double> matrix, const std::vector<Index>& border,
                                   LinearHint& hint)
    : state_(new State{std::move(matrix), border, hint}) {}

template <>
LinearSystem<double>::~LinearSystem() = default;

template <>
std::optional<std::vector<double>> LinearSystem<double>::solve(const std::vector<double>& b,
                                                               const std::vector<double>& guess) {
  using namespace floating_system;
  const SparseRows<double>& matrix = state_->matrix;
  if (!all_finite(b) || !all_finite(matrix.value)) return std::nullopt;
  std::vector<double> x = guess;
  if (x.empty() || !(sup_norm(matrix.residual(b, x)) < sup_norm(b))) x.assign(b.size(), 0);
  std::vector<double> residual = matrix.residual(b, x);
  bool factor = state_->hint.direct || matrix.size() <= kAlwaysFactor;
  int steps = kKrylovSteps + static_cast<int>(std::sqrt(matrix.size()));
  const double enough = state_->hint.enough * sup_norm(residual);
  for (int round = 0, doublings = 0; round < kMostRounds && !Watch::expired(); ++round) {
    const double size = sup_norm(residual);
    const double rounding = 4 * unit_roundoff<double>() * (sup_norm(x) + sup_norm(b));
    const double floor = std::max(enough, rounding);
    if (size <= floor) break;
    const bool direct = state_->factored(factor);
    std::vector<double> next = residual;
    int taken = 0;
    if (!direct) {
      if (!state_->krylov) state_->krylov.emplace(matrix, state_->border);
      taken = state_->krylov->solve_in_place(next, std::max(0.9 * floor / size, 1e-12), steps);
    } else if (!state_->factors->solve_in_place(next)) {
      return std::nullopt;
    }
    for (std::size_t i = 0; i < next.size(); ++i) next[i] += x[i];
    std::vector<double> left = matrix.residual(b, next);
    const double reached = all_finite(left) ? sup_norm(left) : INFINITY;
    if (reached < size) {
      x = std::move(next);
      residual = std::move(left);
    }
    if (reached < size / (direct || taken < steps / 4 ? 4 : 100)) continue;
    if (direct || std::min(size, reached) <= std::max(4 * enough, 64 * rounding) ||
        doublings > kMostDoublings)
      break;
    if (factor) {
      steps *= 2;
      ++doublings;
    }
    factor = true;
  }
  return x;
}

}  // namespace rmdp
