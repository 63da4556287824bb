// Bareiss's elimination. Every entry is a minor of the system, so each division is exact and no
// fraction is reduced on the way.
#include <stdexcept>

#include "rmdp/linear/exact/blocks.hpp"

namespace rmdp::exact_system {

Fractions solve_fraction_free(const IntegerRows& matrix, const Fractions& b) {
  constexpr double kEntryProducts = 4;  // two, and a division
  const Index size = matrix.size();
  std::vector<Integer> entries(std::size_t{size} * (size + 1));
  const auto at = [&](Index i, Index j) { return raw(entries[i * (size + 1) + j]); };
  for (Index i = 0; i < size; ++i) {
    for (Index e = matrix.first[i]; e < matrix.first[i + 1]; ++e) {
      mpz_set(at(i, matrix.column[e]), raw(matrix.value[e]));
    }
    mpz_set(at(i, size), raw(b.top[i]));
  }
  for (Index k = 0; k < size; ++k) {
    if (mpz_sgn(at(k, k)) <= 0) throw std::logic_error("a Markov chain's system is singular");
    for (Index i = k + 1; i < size; ++i) {
      for (Index j = k + 1; j <= size; ++j) {
        ExactBudget::spend(kEntryProducts * product_work(at(i, j), at(k, k)));
        mpz_mul(at(i, j), at(i, j), at(k, k));
        mpz_submul(at(i, j), at(i, k), at(k, j));
        if (k > 0) mpz_divexact(at(i, j), at(i, j), at(k - 1, k - 1));
      }
    }
  }
  const mpz_srcptr determinant = at(size - 1, size - 1);
  Fractions x{std::vector<Integer>(size), b.bottom};
  mpz_mul(raw(x.bottom), raw(x.bottom), determinant);
  for (Index i = size; i-- > 0;) {
    ExactBudget::spend((size - i + 2) * product_work(at(i, size), determinant));
    const mpz_ptr top = raw(x.top[i]);
    mpz_mul(top, at(i, size), determinant);
    for (Index j = i + 1; j < size; ++j) mpz_submul(top, at(i, j), raw(x.top[j]));
    mpz_divexact(top, top, at(i, i));
  }
  return x;
}

}  // namespace rmdp::exact_system
