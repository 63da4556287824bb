// Nothing is rounded, so pivots are chosen for sparsity alone: each time the one that changes the
// fewest entries (Markowitz). Once what is left has filled in, it is factored as a dense matrix,
// whose inner products need one division each.
#include "rmdp/linear/exact/modular_lu.hpp"

#include <algorithm>
#include <boost/integer/mod_inverse.hpp>
#include <functional>
#include <queue>
#include <utility>

#include "rmdp/linear/exact/integers.hpp"

namespace rmdp::exact_system {
namespace {

using Wide = __uint128_t;

constexpr double kDenseShare = 0.125;
// What other steps cost, in products.
constexpr double kVisitWork = 3;
constexpr double kFillWork = 60;
constexpr double kRowWork = 40;
constexpr double kLeavingWork = 4 * kRowWork;  // for each entry of a pivot's row and column

Word subtract(Word a, Word b, Word prime) { return a >= b ? a - b : a + prime - b; }
Word multiply(Word a, Word b, Word prime) { return static_cast<Word>(Wide{a} * b % prime); }

Word invert(Word a, Word prime) {
  return boost::integer::mod_inverse(static_cast<std::int64_t>(a),
                                     static_cast<std::int64_t>(prime));
}

/// Many products with one factor, without a division each (Shoup).
class Multiplier {
 public:
  Multiplier(Word factor, Word prime)
      : factor_(factor), share_(static_cast<Word>((Wide{factor} << 64) / prime)), prime_(prime) {}

  Word operator()(Word x) const {
    const Word product = factor_ * x - static_cast<Word>(Wide{share_} * x >> 64) * prime_;
    return product >= prime_ ? product - prime_ : product;
  }

 private:
  Word factor_;
  Word share_;
  Word prime_;
};

Word dot(const Word* a, const Word* b, std::size_t count, Word prime) {
  Wide even = 0;
  Wide odd = count % 2 == 0 ? 0 : Wide{a[count - 1]} * b[count - 1];
  for (std::size_t i = 0; i + 1 < count; i += 2) {
    even += Wide{a[i]} * b[i];
    odd += Wide{a[i + 1]} * b[i + 1];
  }
  return static_cast<Word>((even + odd) % prime);
}

Word dot(const std::vector<Residue>& row, const std::vector<Word>& x, Word prime) {
  Wide sum = 0;
  for (const auto& [column, value] : row) sum += Wide{value} * x[column];
  return static_cast<Word>(sum % prime);
}

/// Removes the entry in this column.
Word take(std::vector<Residue>& row, Index column) {
  const auto entry = std::ranges::find(row, column, &Residue::column);
  const Word value = entry->value;
  *entry = row.back();
  row.pop_back();
  return value;
}

}  // namespace

Word next_prime(Word previous) {
  Integer prime = std::max(previous, (Word{1} << kPrimeBits) - (Word{1} << (kPrimeBits - 10)));
  mpz_nextprime(raw(prime), raw(prime));
  return prime.convert_to<Word>();
}

/// The sparse part. The rows that are not yet pivots hold what is left to factor.
class ModularLu::Elimination {
 public:
  explicit Elimination(ModularLu& lu)
      : lu_(lu),
        rows_(lu.upper_),
        users_(rows_.size()),
        height_(rows_.size()),
        done_(rows_.size()),
        place_(rows_.size(), kNowhere) {
    for (Index i = 0; i < rows_.size(); ++i) {
      for (const Residue& entry : rows_[i]) note(i, entry.column);
    }
    for (Index i = 0; i < rows_.size(); ++i) queue_.emplace(cost(i), i);
  }

  bool run(double solves, Allowance& allowance) {
    for (auto left = static_cast<double>(rows_.size());; --left) {
      allowance.foresee(left * left * left / 3 + solves * (lu_.work_of_solve() + left * left));
      allowance.expect(std::min(kLeavingWork * entries_left_, left * left * left / 3));
      if (entries_left_ >= kDenseShare * left * left) break;
      if (!eliminate(cheapest(), allowance)) return false;
    }
    for (Index i = 0; i < rows_.size(); ++i) {
      if (!done_[i]) lu_.tail_.push_back(i);
    }
    return true;
  }

 private:
  static constexpr Index kNowhere = ~Index{0};
  using Candidate = std::pair<Word, Index>;

  [[nodiscard]] Word cost(Index i) const { return (rows_[i].size() - 1) * Word{height_[i] - 1}; }

  void note(Index row, Index column) {
    users_[column].push_back(row);
    ++height_[column];
    ++entries_left_;
  }

  /// A row is queued anew whenever its cost changes, so candidates of another cost are stale.
  Index cheapest() {
    for (;; queue_.pop()) {
      const auto [queued, i] = queue_.top();
      if (!done_[i] && queued == cost(i)) return i;
    }
  }

  bool eliminate(Index pivot, Allowance& allowance) {
    std::vector<Residue>& source = rows_[pivot];
    const Word diagonal = take(source, pivot);
    if (diagonal == 0) return false;
    lu_.inverse_[pivot] = invert(diagonal, lu_.prime_);
    lu_.pivots_.push_back(pivot);
    done_[pivot] = true;
    const auto leaving = static_cast<double>(source.size() + height_[pivot]);
    entries_left_ -= leaving;
    lu_.entries_ += leaving - 1;
    for (Index k = 0; k < source.size(); ++k) {
      place_[source[k].column] = k;
      --height_[source[k].column];
    }
    met_.assign(source.size(), kNowhere);
    const std::vector<Index> users = std::move(users_[pivot]);
    double work = kLeavingWork * leaving;
    for (const Index i : users) {
      if (!done_[i]) work += clear(i, pivot);
    }
    for (const Index i : users) {
      if (!done_[i] && place_[i] == kNowhere) queue_.emplace(cost(i), i);
    }
    for (const Residue& entry : source) {
      place_[entry.column] = kNowhere;
      queue_.emplace(cost(entry.column), entry.column);
    }
    allowance.spend(work);
    return true;
  }

  /// Clears the pivot's column in row i, and gives the work that took.
  double clear(Index i, Index pivot) {
    const Word prime = lu_.prime_;
    const std::vector<Residue>& source = rows_[pivot];
    std::vector<Residue>& row = rows_[i];
    const Word factor = multiply(take(row, pivot), lu_.inverse_[pivot], prime);
    lu_.lower_[i].push_back({pivot, factor});
    const Multiplier times(factor, prime);
    for (auto& [column, value] : row) {
      if (const Index k = place_[column]; k != kNowhere) {
        value = subtract(value, times(source[k].value), prime);
        met_[k] = i;
      }
    }
    const std::size_t before = row.size();
    for (Index k = 0; k < source.size(); ++k) {
      if (met_[k] == i) continue;
      row.push_back({source[k].column, subtract(0, times(source[k].value), prime)});
      note(i, source[k].column);
    }
    return kVisitWork * static_cast<double>(before + source.size()) +
           kFillWork * static_cast<double>(row.size() - before);
  }

  ModularLu& lu_;
  ResidueRows& rows_;
  std::vector<std::vector<Index>> users_;  // for each column, the rows that have had it
  std::vector<Index> height_;              // how many of those are left
  std::vector<bool> done_;
  std::vector<Index> place_;  // of each column in the pivot's row
  std::vector<Index> met_;    // for each place, the last row that had its column
  double entries_left_ = 0;
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> queue_;
};

ModularLu::ModularLu(ResidueRows rows, Word prime)
    : prime_(prime), lower_(rows.size()), upper_(std::move(rows)), inverse_(upper_.size()) {}

std::optional<ModularLu> ModularLu::factor(ResidueRows rows, Word prime, double solves,
                                           Allowance& allowance) {
  ModularLu lu(std::move(rows), prime);
  if (!Elimination(lu).run(solves, allowance)) return std::nullopt;
  if (!lu.factor_tail(allowance)) return std::nullopt;
  return lu;
}

bool ModularLu::factor_tail(Allowance& allowance) {
  const std::size_t size = tail_.size();
  const auto side = static_cast<double>(size);
  allowance.spend(side * side * side / 3);
  std::vector<Index> place(upper_.size());
  for (Index i = 0; i < size; ++i) place[tail_[i]] = i;
  dense_.resize(size * size);
  std::vector<std::vector<Word>> columns(size);  // of U
  for (std::size_t i = 0; i < size; ++i) {
    allowance.spend(0);
    Word* row = &dense_[i * size];
    for (const auto& [column, value] : std::exchange(upper_[tail_[i]], {})) {
      row[place[column]] = value;
    }
    for (std::size_t j = 0; j < size; ++j) {
      row[j] = subtract(row[j], dot(row, columns[j].data(), std::min(i, j), prime_), prime_);
      if (j < i) row[j] = multiply(row[j], inverse_[tail_[j]], prime_);
      if (j > i) columns[j].push_back(row[j]);
    }
    if (row[i] == 0) return false;
    inverse_[tail_[i]] = invert(row[i], prime_);
  }
  return true;
}

void ModularLu::solve(std::vector<Word>& b) const {
  for (const Index i : pivots_) b[i] = subtract(b[i], dot(lower_[i], b, prime_), prime_);
  const std::size_t size = tail_.size();
  std::vector<Word> x(size);
  for (std::size_t i = 0; i < size; ++i) {
    const Word known = subtract(b[tail_[i]], dot(lower_[tail_[i]], b, prime_), prime_);
    x[i] = subtract(known, dot(&dense_[i * size], x.data(), i, prime_), prime_);
  }
  for (std::size_t i = size; i-- > 0;) {
    const Word later = dot(&dense_[i * size + i] + 1, &x[i] + 1, size - i - 1, prime_);
    b[tail_[i]] = x[i] = multiply(subtract(x[i], later, prime_), inverse_[tail_[i]], prime_);
  }
  for (std::size_t k = pivots_.size(); k-- > 0;) {
    const Index i = pivots_[k];
    b[i] = multiply(subtract(b[i], dot(upper_[i], b, prime_), prime_), inverse_[i], prime_);
  }
}

double ModularLu::work_of_solve() const {
  return kVisitWork * entries_ + static_cast<double>(dense_.size()) +
         kRowWork * static_cast<double>(upper_.size());
}

}  // namespace rmdp::exact_system
