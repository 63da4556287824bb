// Systems in doubles. A chain that mixes fast has a dense factorisation and suits Krylov iteration;
// a slow one, such as a queue or a grid, is the reverse. So BiCGSTAB goes first, and sparse LU
// takes over when that stalls and the ordering shows that the factors are affordable.
#include "rmdp/linear/krylov.hpp"
#include "rmdp/linear/sparse_lu.hpp"
#include "rmdp/linear/system.hpp"
#include "rmdp/support/deadline.hpp"

namespace rmdp {
namespace floating_system {

constexpr Index kAlwaysFactor = 100;  // rows
constexpr int kMostRounds = 200;
/// A first round of Krylov iteration takes at most this many steps, and the root of the rows more.
/// That is about the cost of factoring a grid.
constexpr int kKrylovSteps = 20;
constexpr int kMostDoublings = 6;
constexpr double kAffordableFlops = 2e10;
constexpr double kCheapFlops = 100;  // for each entry

}  // namespace floating_system

template <>
struct LinearSystem<double>::State {
  SparseRows<double> matrix;
  std::vector<Index> border;
  LinearHint& hint;
  std::optional<Krylov> krylov = std::nullopt;
  std::optional<SparseLu> factors = std::nullopt;

  /// Whether factors are at hand. They are computed if they are wanted and not known to be too
  /// dense, or if they may come cheap.
  bool factored(bool wanted) {
    using namespace floating_system;
    const bool is_large = matrix.size() > kAlwaysFactor;
    const double cheap = kCheapFlops * static_cast<double>(matrix.column.size());
    if (!factors && (wanted ? !hint.too_dense : hint.sparse_factors)) {
      factors.emplace(matrix, wanted ? kAffordableFlops : cheap);
      if (is_large) hint.sparse_factors = factors->flops() <= cheap;
      if (wanted && is_large) hint.direct = factors->affordable();
      if (wanted) hint.too_dense = !factors->affordable();
      if (!factors->affordable()) factors.reset();
    }
    return factors.has_value();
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
  std::vector<double> residual = x.empty() ? b : matrix.residual(b, x);
  if (x.empty() || !(sup_norm(residual) < sup_norm(b))) {
    x.assign(b.size(), 0);
    residual = b;
  }
  bool factor = state_->hint.direct || matrix.size() <= kAlwaysFactor;
  int steps = kKrylovSteps + static_cast<int>(std::sqrt(matrix.size()));
  const double enough = state_->hint.enough * sup_norm(residual);
  for (int round = 0, doublings = 0; round < kMostRounds && !Deadline::expired(); ++round) {
    const double size = sup_norm(residual);
    const double rounding = 4 * unit_roundoff<double>() * (sup_norm(x) + sup_norm(b));
    const double floor = std::max(enough, rounding);
    if (size <= floor) break;
    const bool direct = state_->factored(factor);
    std::vector<double> next = residual;
    int taken = 0;
    if (!direct) {
      if (!state_->krylov) state_->krylov.emplace(matrix, state_->border, state_->hint);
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
