#include "rmdp/linear/sparse_lu.hpp"

#include <klu.h>

#include <Eigen/SparseCore>
#include <limits>
#include <memory>
#include <utility>

#include "rmdp/support/deadline.hpp"

namespace rmdp {

class SparseLu::Elimination {
 public:
  Elimination(SparseLu& lu, const Eigen::SparseMatrix<double>& matrix)
      : lu_(lu),
        matrix_(matrix),
        position_(lu.rows_.size()),
        pivoted_in_(lu.rows_.size(), kNone),
        seen_in_(lu.rows_.size(), kNone),
        pruned_end_(lu.rows_.size(), kNone),
        work_(lu.rows_.size()) {
    for (Index at = 0; at < position_.size(); ++at) position_[lu.rows_[at]] = at;
  }

  /// Stops short at a column without a pivot, or when the time is up.
  void run() && {
    constexpr std::size_t kWorkBetweenLooks = 1 << 20;
    for (std::size_t block = 0; block + 1 < lu_.blocks_.size(); ++block) {
      for (Index k = lu_.blocks_[block]; k < lu_.blocks_[block + 1]; ++k) {
        if (work_done_ > kWorkBetweenLooks) {
          if (Deadline::expired()) return;
          tick(std::exchange(work_done_, 0) / 4);
        }
        scatter(k, lu_.blocks_[block]);
        eliminate();
        if (!take_pivot(k)) return;
        prune(k);
      }
    }
  }

 private:
  static constexpr Index kNone = std::numeric_limits<Index>::max();
  /// The diagonal dominates, so pivots stay on it unless it has cancelled.
  static constexpr double kPivotShare = 1e-6;

  void scatter(Index k, Index first_of_block) {
    reached_.clear();
    candidates_.clear();
    for (Eigen::SparseMatrix<double>::InnerIterator entry(matrix_, lu_.columns_[k]); entry;
         ++entry) {
      const Index row = position_[entry.index()];
      if (row < first_of_block) {
        lu_.above_block_.add(row, entry.value());
        continue;
      }
      work_[row] = entry.value();
      search_from(row, k);
    }
    lu_.above_block_.end_row();
  }

  /// Lists the earlier columns that reach this one, each after all that it changes.
  void search_from(Index start, Index k) {
    const SparseRows<double>& lower = lu_.lower_;
    const auto enters = [&](Index row) {
      if (seen_in_[row] == k) return false;
      seen_in_[row] = k;
      if (pivoted_in_[row] == kNone) candidates_.push_back(row);
      return pivoted_in_[row] != kNone;
    };
    const auto descend = [&](Index row) {
      path_.emplace_back(pivoted_in_[row], lower.first[pivoted_in_[row]]);
    };
    if (enters(start)) descend(start);
    while (!path_.empty()) {
      auto [column, next] = path_.back();
      const Index end = std::min(pruned_end_[column], lower.first[column + 1]);
      while (next < end && !enters(lower.column[next])) ++next;
      if (next < end) {
        path_.back().second = next + 1;
        descend(lower.column[next]);
      } else {
        reached_.push_back(column);
        path_.pop_back();
      }
    }
  }

  void eliminate() {
    const SparseRows<double>& lower = lu_.lower_;
    for (auto column = reached_.rbegin(); column != reached_.rend(); ++column) {
      const double factor = std::exchange(work_[lu_.pivot_row_[*column]], 0);
      lu_.upper_.add(*column, factor);
      subtract_column(lower, *column, factor, work_);
      work_done_ += lower.first[*column + 1] - lower.first[*column];
    }
    lu_.upper_.end_row();
  }

  bool take_pivot(Index k) {
    if (candidates_.empty()) return false;
    const auto size = [&](Index row) { return std::abs(work_[row]); };
    Index chosen = std::ranges::max(candidates_, {}, size);
    if (pivoted_in_[k] == kNone && size(k) >= kPivotShare * size(chosen)) chosen = k;
    const double pivot = std::exchange(work_[chosen], 0);
    if (pivot == 0) return false;
    for (const Index row : candidates_) {
      if (row != chosen) lu_.lower_.add(row, std::exchange(work_[row], 0) / pivot);
    }
    lu_.lower_.end_row();
    pivoted_in_[chosen] = k;
    lu_.pivot_row_.push_back(chosen);
    lu_.pivot_.push_back(pivot);
    return true;
  }

  /// A column that reached this one and has its pivot's row leads through it to all its rows that
  /// have no pivot yet. So later searches need only its other rows, which are put first.
  void prune(Index k) {
    SparseRows<double>& lower = lu_.lower_;
    for (const Index column : reached_) {
      if (pruned_end_[column] != kNone) continue;
      Index kept = lower.first[column];
      const Index end = lower.first[column + 1];
      const auto last = lower.column.begin() + end;
      if (std::find(lower.column.begin() + kept, last, lu_.pivot_row_[k]) == last) continue;
      for (Index e = kept; e < end; ++e) {
        if (pivoted_in_[lower.column[e]] == kNone) continue;
        std::swap(lower.column[e], lower.column[kept]);
        std::swap(lower.value[e], lower.value[kept++]);
      }
      pruned_end_[column] = kept;
    }
  }

  SparseLu& lu_;
  const Eigen::SparseMatrix<double>& matrix_;
  std::vector<Index> position_;    ///< Of each of the matrix's rows.
  std::vector<Index> pivoted_in_;  ///< For each row, the column whose pivot it holds.
  std::vector<Index> seen_in_;     ///< For each row, the last column whose search met it.
  std::vector<Index> pruned_end_;  ///< For each column of `lower_`, where searches may stop.
  std::vector<double> work_;       ///< The column at hand. It is all 0 between columns.
  std::vector<Index> reached_;
  std::vector<Index> candidates_;
  std::vector<std::pair<Index, Index>> path_;  ///< Columns, each with its next entry.
  std::size_t work_done_ = 0;
};

void SparseLu::subtract_column(const SparseRows<double>& part, Index k, double factor,
                               std::vector<double>& from) {
  for (Index e = part.first[k], end = part.first[k + 1]; e < end; ++e)
    from[part.column[e]] -= factor * part.value[e];
}

SparseLu::SparseLu(const SparseRows<double>& matrix, double most_flops) {
  tick(8 * matrix.column.size());
  std::vector<Eigen::Triplet<double>> entries;
  entries.reserve(matrix.column.size());
  for (Index row = 0; row < matrix.size(); ++row) {
    for (Index e = matrix.first[row]; e < matrix.first[row + 1]; ++e)
      entries.emplace_back(row, matrix.column[e], matrix.value[e]);
  }
  Eigen::SparseMatrix<double> by_column(matrix.size(), matrix.size());
  by_column.setFromTriplets(entries.begin(), entries.end());

  klu_common common{};
  klu_defaults(&common);
  const auto release = [&](klu_symbolic* done) { klu_free_symbolic(&done, &common); };
  const std::unique_ptr<klu_symbolic, decltype(release)> order(
      klu_analyze(static_cast<int>(matrix.size()), by_column.outerIndexPtr(),
                  by_column.innerIndexPtr(), &common),
      release);
  if (order != nullptr) flops_ = order->est_flops;
  affordable_ = flops_ <= most_flops;
  if (!affordable_) return;
  rows_.assign(order->P, order->P + order->n);
  columns_.assign(order->Q, order->Q + order->n);
  blocks_.assign(order->R, order->R + order->nblocks + 1);
  lower_.reserve(matrix.size(), static_cast<std::size_t>(order->lnz));
  upper_.reserve(matrix.size(), static_cast<std::size_t>(order->unz));
  Elimination(*this, by_column).run();
}

bool SparseLu::solve_in_place(std::vector<double>& b) const {
  if (pivot_.size() != b.size()) return false;
  std::vector<double> left(b.size());
  std::vector<double> x(b.size());
  for (Index at = 0; at < b.size(); ++at) left[at] = b[rows_[at]];
  for (std::size_t block = blocks_.size() - 1; block-- > 0;) {
    for (Index k = blocks_[block]; k < blocks_[block + 1]; ++k) {
      x[k] = left[pivot_row_[k]];
      subtract_column(lower_, k, x[k], left);
    }
    for (Index k = blocks_[block + 1]; k-- > blocks_[block];) {
      const double found = b[columns_[k]] = x[k] / pivot_[k];
      subtract_column(upper_, k, found, x);
      subtract_column(above_block_, k, found, left);
    }
  }
  return true;
}

}  // namespace rmdp
