// Exact systems, one diagonal block of the block-triangular form at a time. A single unknown takes
// a division. A larger block is scaled to integers, and solved by elimination or by lifting.
// Reducing a long fraction costs as much as twenty products, so each is reduced once, at the end.
#include <algorithm>
#include <map>

#include "rmdp/linear/exact/blocks.hpp"
#include "rmdp/linear/system.hpp"
#include "rmdp/support/components.hpp"

namespace rmdp {
namespace exact_system {
namespace {

constexpr Index kMostEliminated = 24;  // rows
constexpr double kGcdProducts = 10;

/// One right side's way through the blocks.
class Substitution {
 public:
  Substitution(const SparseRows<Rational>& matrix, const Components& blocks,
               const std::vector<Rational>& b)
      : matrix_(matrix),
        blocks_(blocks),
        b_(b),
        x_(b.size()),
        position_(b.size()),
        allowance_(matrix.size()) {}

  std::vector<Rational> run(std::map<Index, Factored>& factors) && {
    for (Index block = 0; block < blocks_.count(); ++block) {
      const std::span<const Index> members = blocks_.members_of(block);
      if (members.size() == 1) {
        solve_one(members[0]);
      } else {
        solve_block(members, factors);
      }
      for (const Index i : members) allowance_.keep(x_[i]);
    }
    return std::move(x_);
  }

 private:
  /// The row's right side, less its terms in earlier blocks. The other unknowns are still 0.
  Fraction known(Index row) {
    stop_if_expired();
    // This is also for the making of the row.
    ExactBudget::spend(2 * kFractionWork * (matrix_.first[row + 1] - matrix_.first[row]));
    Fraction sum{numerator(b_[row]), denominator(b_[row])};
    for (Index e = matrix_.first[row]; e < matrix_.first[row + 1]; ++e) {
      const Rational& x = x_[matrix_.column[e]];
      if (x.is_zero()) continue;
      mpz_mul(raw(term_.top), top_of(matrix_.value[e]), top_of(x));
      mpz_mul(raw(term_.bottom), bottom_of(matrix_.value[e]), bottom_of(x));
      ExactBudget::spend(kFractionWork + 4 * product_work(bottom_of(x), top_of(matrix_.value[e])));
      // Denominators mostly share all but a small factor, and then their gcd is quick.
      mpz_gcd(raw(shared_), raw(sum.bottom), raw(term_.bottom));
      mpz_divexact(raw(term_.bottom), raw(term_.bottom), raw(shared_));
      mpz_divexact(raw(shared_), raw(sum.bottom), raw(shared_));
      sum.top *= term_.bottom;
      sum.bottom *= term_.bottom;
      mpz_submul(raw(sum.top), raw(term_.top), raw(shared_));
    }
    return sum;
  }

  void solve_one(Index row) {
    const Fraction sum = known(row);
    if (sum.top == 0) return;
    Rational diagonal = 0;
    for (Index e = matrix_.first[row]; e < matrix_.first[row + 1]; ++e) {
      if (matrix_.column[e] == row) diagonal += matrix_.value[e];
    }
    x_[row] = Rational(sum.top, sum.bottom);
    x_[row] /= diagonal;
    ExactBudget::spend(sum_work(x_[row]));
  }

  void solve_block(std::span<const Index> members, std::map<Index, Factored>& factors) {
    std::vector<Fraction> sums;
    for (const Index row : members) sums.push_back(known(row));
    if (std::ranges::all_of(sums, [](const Fraction& sum) { return sum.top == 0; })) return;
    for (Index i = 0; i < members.size(); ++i) position_[members[i]] = i;
    IntegerRows left;
    std::vector<Index> entry_of(members.size());
    for (Index i = 0; i < members.size(); ++i) {
      const Integer scale = append_in_integers(members[i], left, entry_of);
      shared_ = gcd(scale, sums[i].bottom);
      sums[i].top *= scale / shared_;
      sums[i].bottom /= shared_;
    }
    const Fractions right = over_one_denominator(std::move(sums));
    store(left.size() <= kMostEliminated
              ? solve_fraction_free(left, right)
              : solve_by_lifting(left, right, factors[members[0]], allowance_),
          members);
  }

  /// Appends the row's part in its own block, and gives the factor that made it whole. `entry_of`
  /// remembers where each column was last written.
  Integer append_in_integers(Index row, IntegerRows& left, std::vector<Index>& entry_of) const {
    stop_if_expired();
    const auto inside = [&](Index e) { return blocks_.of[matrix_.column[e]] == blocks_.of[row]; };
    Integer scale = 1;
    for (Index e = matrix_.first[row]; e < matrix_.first[row + 1]; ++e) {
      if (inside(e)) include_factor(scale, bottom_of(matrix_.value[e]));
    }
    Integer multiple;
    for (Index e = matrix_.first[row]; e < matrix_.first[row + 1]; ++e) {
      if (!inside(e)) continue;
      const Index column = position_[matrix_.column[e]];
      Index& at = entry_of[column];
      if (at < left.first.back() || at >= left.column.size() || left.column[at] != column) {
        at = static_cast<Index>(left.column.size());
        left.add(column, 0);
      }
      mpz_divexact(raw(multiple), raw(scale), bottom_of(matrix_.value[e]));
      mpz_addmul(raw(left.value[at]), raw(multiple), top_of(matrix_.value[e]));
    }
    left.end_row();
    return scale;
  }

  [[nodiscard]] Fractions over_one_denominator(std::vector<Fraction> sums) const {
    Fractions common;
    for (const Fraction& sum : sums) {
      stop_if_expired();
      if (sum.top != 0) include_factor(common.bottom, raw(sum.bottom));
      allowance_.require(static_cast<double>(sums.size() * bits(common.bottom)) / 8);
    }
    for (Fraction& sum : sums) {
      ExactBudget::spend(product_work(raw(sum.top), raw(common.bottom)));
      if (sum.top != 0) sum.top *= common.bottom / sum.bottom;
      common.top.push_back(std::move(sum.top));
    }
    return common;
  }

  /// Whatever a numerator shares with the denominator, their product shares too. That is mostly
  /// little, so one long gcd serves for all.
  void store(Fractions x, std::span<const Index> members) {
    Integer product = 1;
    for (const Integer& top : x.top) {
      ExactBudget::spend(3 * product_work(raw(top), raw(product)));
      if (top != 0 && product != 0) product = product * top % x.bottom;
    }
    const Integer suspect = gcd(product, x.bottom);
    for (Index i = 0; i < members.size(); ++i) {
      const Integer top = std::move(x.top[i]);
      ExactBudget::spend(kFractionWork + kGcdProducts * product_work(raw(top), raw(suspect)));
      if (top == 0) continue;
      mpz_gcd(raw(shared_), raw(top), raw(suspect));
      const mpq_ptr own = x_[members[i]].backend().data();
      mpz_divexact(mpq_numref(own), raw(top), raw(shared_));
      mpz_divexact(mpq_denref(own), raw(x.bottom), raw(shared_));
    }
  }

  const SparseRows<Rational>& matrix_;
  const Components& blocks_;
  const std::vector<Rational>& b_;
  std::vector<Rational> x_;
  std::vector<Index> position_;  // of each unknown in its block
  Allowance allowance_;
  // Scratch space.
  Fraction term_;
  Integer shared_;
};

}  // namespace
}  // namespace exact_system

template <>
struct LinearSystem<Rational>::State {
  SparseRows<Rational> matrix;
  Components blocks;
  std::map<Index, exact_system::Factored> factors = {};  // by a block's first member
};

template <>
LinearSystem<Rational>::LinearSystem(SparseRows<Rational> matrix,
                                     const std::vector<Index>& /*border*/, LinearHint& /*hint*/) {
  Components blocks = strong_components(matrix.first, matrix.column);
  state_ = std::make_unique<State>(State{std::move(matrix), std::move(blocks)});
}

template <>
LinearSystem<Rational>::~LinearSystem() = default;

template <>
std::optional<std::vector<Rational>> LinearSystem<Rational>::solve(
    const std::vector<Rational>& b, [[maybe_unused]] const std::vector<Rational>& guess) {
  return exact_system::Substitution(state_->matrix, state_->blocks, b).run(state_->factors);
}

}  // namespace rmdp
