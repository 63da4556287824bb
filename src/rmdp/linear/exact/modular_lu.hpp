// The LU factors of a sparse matrix modulo a prime, with every pivot on the diagonal.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "rmdp/linear/exact/allowance.hpp"

namespace rmdp::exact_system {

using Word = std::uint64_t;

/// Primes are shorter than a word, so that kMostProducts products add up in two words.
inline constexpr long kPrimeBits = 50;
inline constexpr std::size_t kMostProducts = std::size_t{1} << (127 - 2 * kPrimeBits);

/// The least prime of our range that is above `previous`.
Word next_prime(Word previous = 0);

struct Residue {
  Index column;
  Word value;
};

/// Each row has its diagonal entry, and no column twice.
using ResidueRows = std::vector<std::vector<Residue>>;

class ModularLu {
 public:
  /// Empty if the prime divides a pivot. `solves` bounds the calls of solve(), for the allowance.
  static std::optional<ModularLu> factor(ResidueRows rows, Word prime, double solves,
                                         Allowance& allowance);

  /// Replaces b by the solution.
  void solve(std::vector<Word>& b) const;
  [[nodiscard]] double work_of_solve() const;

 private:
  class Elimination;

  ModularLu(ResidueRows rows, Word prime);
  bool factor_tail(Allowance& allowance);

  Word prime_;
  std::vector<Index> pivots_;  // of the sparse part, in order
  std::vector<Index> tail_;    // the other rows
  // Both lack the diagonal, and the tail's rows have only the part in the pivots' columns.
  ResidueRows lower_;
  ResidueRows upper_;
  double entries_ = 0;         // in those two
  std::vector<Word> inverse_;  // of each diagonal entry of U
  std::vector<Word> dense_;    // L and U of the tail, row after row
};

}  // namespace rmdp::exact_system
