// Dixon's lifting. With the matrix factored modulo a prime p, each solve gives one more digit of
// the answer in base p. The system is written in that base too, so a step needs only words.
//
// Now and then a mixture of the unknowns is tested for being a short fraction. If it is, its
// denominator is nearly that of them all. An answer is returned only once it has been put into the
// system in integers, so neither the prime nor the early stop can make it wrong.
#include <algorithm>
#include <cmath>

#include "rmdp/linear/exact/blocks.hpp"
#include "rmdp/linear/exact/reconstruction.hpp"

namespace rmdp::exact_system {
namespace {

using Carry = __int128_t;

// What steps cost, in products.
constexpr double kTermWork = 2;
constexpr double kDigitWork = 40;
/// Reading off an unknown takes so many products as long as the modulus.
constexpr double kReadingProducts = 3;

/// The digits of the solution of Ax = b.
class Expansion {
 public:
  Expansion(const IntegerRows& matrix, const std::vector<Integer>& b, const Factored& factored,
            Allowance& allowance)
      : prime_(factored.prime), lu_(*factored.lu), radix_(prime_), carry_(b.size()) {
    for (Index i = 0; i < matrix.size(); ++i) {
      stop_if_expired();
      right_.push_back(radix_.digits(b[i]));
      for (Index e = matrix.first[i]; e < matrix.first[i + 1]; ++e) {
        const std::vector<std::int64_t> digits = radix_.digits(matrix.value[e]);
        terms_ += digits.size();
        if (terms_ >= kMostProducts) allowance.fail_trial();
        layers_.resize(std::max(layers_.size(), digits.size()));
        for (std::size_t k = 0; k < digits.size(); ++k) {
          layers_[k].push_back({i, matrix.column[e], digits[k]});
        }
      }
    }
  }

  [[nodiscard]] std::size_t length() const { return digits_.size(); }
  [[nodiscard]] Integer modulus() const {
    return pow(Integer(prime_), static_cast<unsigned>(length()));
  }

  void extend() {
    const std::size_t step = length();
    for (std::size_t k = 1; k < layers_.size() && k <= step; ++k) {
      take_off(layers_[k], digits_[step - k]);
    }
    std::vector<Word>& x = digits_.emplace_back(carry_.size());
    const Carry prime = prime_;
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (step < right_[i].size()) carry_[i] += right_[i][step];
      const Carry rest = carry_[i] % prime;
      x[i] = static_cast<Word>(rest < 0 ? rest + prime : rest);
    }
    lu_.solve(x);
    take_off(layers_[0], x);
    for (std::size_t i = 0; i < x.size(); ++i) {
      carry_[i] /= prime;
      mixed_carry_ += Carry{weight(i)} * x[i];
    }
    mixed_.push_back(static_cast<Word>(mixed_carry_ % prime));
    mixed_carry_ /= prime;
  }

  Integer mixture() { return radix_.number(mixed_); }

  Integer unknown(Index i) {
    std::vector<Word> own(length());
    for (std::size_t k = 0; k < own.size(); ++k) own[k] = digits_[k][i];
    return radix_.number(own);
  }

 private:
  struct Term {
    Index row;
    Index column;
    std::int64_t digit;
  };

  /// Sixteen bits that follow no pattern which a model would have.
  static Word weight(Word i) { return ((i + 1) * (i + 1) * 0x9E3779B97F4A7C15U >> 48) + 1; }

  void take_off(const std::vector<Term>& layer, const std::vector<Word>& x) {
    for (auto term = layer.begin(); term != layer.end();) {
      const Index row = term->row;
      Carry sum = 0;
      for (; term != layer.end() && term->row == row; ++term) {
        sum += Carry{term->digit} * static_cast<std::int64_t>(x[term->column]);
      }
      carry_[row] -= sum;
    }
  }

  Word prime_;
  const ModularLu& lu_;
  Radix radix_;
  std::vector<std::vector<Term>> layers_;  // for each digit of the matrix
  std::size_t terms_ = 0;
  std::vector<std::vector<std::int64_t>> right_;  // for each row
  std::vector<Carry> carry_;
  std::vector<std::vector<Word>> digits_;  // for each step
  std::vector<Word> mixed_;
  Carry mixed_carry_ = 0;
};

/// What the size of a system's numbers says about its solution.
struct Forecast {
  double determinant_bits = 0;  ///< It is at most about the product of the diagonal.
  long excess_bits = 0;         ///< By which numerators are longer than their denominator.
  double step_work = 0;         ///< Beside the solve with the factors.

  Forecast(const IntegerRows& matrix, const std::vector<Integer>& b) {
    for (Index i = 0; i < matrix.size(); ++i) {
      step_work += kDigitWork;
      for (Index e = matrix.first[i]; e < matrix.first[i + 1]; ++e) {
        const long length = bits(matrix.value[e]);
        step_work += kTermWork * std::ceil(static_cast<double>(length) / kPrimeBits);
        if (matrix.column[e] != i) continue;
        long exponent = 0;
        const double leading = mpz_get_d_2exp(&exponent, raw(matrix.value[e]));
        determinant_bits += std::log2(leading) + static_cast<double>(exponent);
        excess_bits = std::max(excess_bits, bits(b[i]) - length);
      }
    }
  }

  [[nodiscard]] double fraction_bits() const {
    return 2 * determinant_bits + static_cast<double>(excess_bits + 4 * kSpareBits);
  }
};

ResidueRows residues(const IntegerRows& matrix, Word prime) {
  ResidueRows rows(matrix.size());
  for (Index i = 0; i < matrix.size(); ++i) {
    rows[i].reserve(matrix.first[i + 1] - matrix.first[i]);
    for (Index e = matrix.first[i]; e < matrix.first[i + 1]; ++e) {
      rows[i].push_back({matrix.column[e], mpz_fdiv_ui(raw(matrix.value[e]), prime)});
    }
  }
  return rows;
}

/// The fractions that the digits so far stand for, if they all have short ones.
std::optional<Fractions> read_off(Expansion& expansion, Index size, long excess_bits) {
  const Integer modulus = expansion.modulus();
  const long top_bits = (bits(modulus) + excess_bits) / 2;
  if (top_bits + kSpareBits >= bits(modulus)) return std::nullopt;
  const auto mixture = reconstruct(expansion.mixture(), modulus, top_bits);
  if (!mixture) return std::nullopt;
  Fractions x{{}, mixture->bottom};
  for (Index i = 0; i < size; ++i) {
    ExactBudget::spend(kFractionWork + kReadingProducts * product_work(raw(modulus), raw(modulus)));
    auto own = reconstruct(expansion.unknown(i) * x.bottom, modulus, top_bits);
    if (!own) return std::nullopt;
    if (own->bottom != 1) {
      x.bottom *= own->bottom;
      if (bits(x.bottom) > top_bits) return std::nullopt;
      for (Integer& top : x.top) top *= own->bottom;
    }
    x.top.push_back(own->top);
  }
  return x;
}

bool solves(const Fractions& x, const IntegerRows& matrix, const std::vector<Integer>& b) {
  for (Index i = 0; i < matrix.size(); ++i) {
    stop_if_expired();
    Integer rest = b[i] * x.bottom;
    for (Index e = matrix.first[i]; e < matrix.first[i + 1]; ++e) {
      mpz_submul(raw(rest), raw(matrix.value[e]), raw(x.top[matrix.column[e]]));
    }
    if (rest != 0) return false;
  }
  return true;
}

}  // namespace

Fractions solve_by_lifting(const IntegerRows& matrix, const Fractions& b, Factored& factored,
                           Allowance& allowance) {
  constexpr std::size_t kTestEvery = 8;  // An eighth more digits come between two tests.
  const Index size = matrix.size();
  const Forecast forecast(matrix, b.top);
  const double steps = forecast.fraction_bits() / kPrimeBits * (1 + 1.0 / kTestEvery);
  allowance.open_trial(size,
                       size * (forecast.fraction_bits() + static_cast<double>(bits(b.bottom))) / 8,
                       steps * forecast.step_work);
  // Only finitely many primes divide a principal minor.
  while (!factored.lu) {
    allowance.spend(forecast.step_work);
    factored.prime = next_prime(factored.prime);
    factored.lu =
        ModularLu::factor(residues(matrix, factored.prime), factored.prime, steps, allowance);
  }
  allowance.foresee(steps * factored.lu->work_of_solve());
  Expansion expansion(matrix, b.top, factored, allowance);
  while (true) {
    for (std::size_t more = 2 + expansion.length() / kTestEvery; more > 0; --more) {
      allowance.spend(forecast.step_work + factored.lu->work_of_solve());
      expansion.extend();
    }
    if (auto x = read_off(expansion, size, forecast.excess_bits); x && solves(*x, matrix, b.top)) {
      x->bottom *= b.bottom;
      return std::move(*x);
    }
  }
}

}  // namespace rmdp::exact_system
