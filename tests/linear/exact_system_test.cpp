// Exact linear systems. Each solution is chosen first, and the right side is made from it.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "rmdp/error.hpp"
#include "rmdp/linear/exact/blocks.hpp"
#include "rmdp/linear/exact/forecast.hpp"
#include "rmdp/linear/exact/reconstruction.hpp"
#include "rmdp/random/stream.hpp"
#include "rmdp/support/deadline.hpp"
#include "rmdp/support/limits.hpp"

namespace rmdp::test::exact_systems {
namespace {

using namespace exact_system;
using testing::AllOf;
using testing::HasSubstr;
using testing::ThrowsMessage;

/// Positive, with exactly so many bits.
Integer draw(RandomStream& stream, unsigned length) {
  Integer x = 1;
  for (unsigned have = 1; have < length; have += 30) x = (x << 30) + stream.below(1 << 30);
  return x >> static_cast<unsigned>(bits(x) - length);
}

/// Each row has its next one round a ring, and `others` more columns, which may repeat.
SparseRows<Rational> ring(RandomStream& stream, Index size, Index others, unsigned length) {
  SparseRows<Rational> matrix;
  for (Index i = 0; i < size; ++i) {
    Rational diagonal(1, 100);
    for (Index k = 0; k <= others; ++k) {
      const Rational entry(draw(stream, length), draw(stream, length));
      matrix.add(k == 0 ? (i + 1) % size : stream.below(size), -entry);
      diagonal += entry;
    }
    matrix.add(i, diagonal);
    matrix.end_row();
  }
  return matrix;
}

std::vector<Rational> times(const SparseRows<Rational>& matrix, const std::vector<Rational>& x) {
  std::vector<Rational> b;
  for (Index i = 0; i < matrix.size(); ++i) b.push_back(matrix.row_times(i, x));
  return b;
}

TEST(ExactSystem, FindsTheSolutionInLowestTerms) {
  RandomStream stream(1, 0);
  for (const Index size : {1, 2, 24, 25, 150}) {
    for (const auto& [others, length] : {std::pair{0, 3}, {2, 70}, {12, 4}}) {
      const SparseRows<Rational> matrix = ring(stream, size, others, length);
      LinearHint hint;
      LinearSystem<Rational> system(matrix, {}, hint);
      for (const unsigned top_bits : {2, 900}) {
        std::vector<Rational> x;
        for (Index i = 0; i < size; ++i) {
          x.emplace_back(draw(stream, top_bits) * (static_cast<int>(stream.below(3)) - 1),
                         draw(stream, 6));
        }
        EXPECT_EQ(system.solve(times(matrix, x)).value(), x) << size << " " << others;
      }
    }
  }
}

TEST(ExactSystem, SolvesWhereTheAnswerIsFarLongerThanTheSystem) {
  RandomStream stream(2, 0);
  for (const Index others : {0, 1, 6}) {
    const SparseRows<Rational> matrix = ring(stream, 80, others, 8);
    std::vector<Rational> b(80);
    b[7] = -1;
    LinearHint hint;
    EXPECT_EQ(times(matrix, LinearSystem<Rational>(matrix, {}, hint).solve(b).value()), b);
  }
}

TEST(ExactSystem, TakesAnotherPrimeIfOneDividesAPivot) {
  // p x(i) − x(i + 1) = p − 1 round a ring, so every x is 1.
  const Integer p = Integer(next_prime()) * next_prime(next_prime());
  SparseRows<Rational> matrix;
  for (Index i = 0; i < 40; ++i) {
    matrix.add(i, Rational(p));
    matrix.add((i + 1) % 40, -1);
    matrix.end_row();
  }
  LinearHint hint;
  LinearSystem<Rational> system(matrix, {}, hint);
  EXPECT_EQ(system.solve(std::vector(40, Rational(p - 1))).value(), std::vector(40, Rational(1)));
}

TEST(ExactSystem, IsNotFooledByDigitsThatLookFinished) {
  // In base p these begin 1, 0, 0, …, as the number 1 does.
  const Integer power = pow(Integer(next_prime()), 40);
  IntegerRows whole;
  Fractions b;
  for (Index i = 0; i < 30; ++i) {
    whole.add(i, power + 2);
    whole.add((i + 1) % 30, -1);
    whole.end_row();
    b.top.emplace_back(1);
  }
  Factored factored;
  Allowance allowance(30);
  const Fractions x = solve_by_lifting(whole, b, factored, allowance);
  for (const Integer& top : x.top) EXPECT_EQ(top * (power + 1), x.bottom);
}

TEST(ExactSystem, PutsItsAnswerIntoEveryEquation) {
  // Ones solve every equation but one, and that one too as far as 40 digits show.
  constexpr Index kSize = 30;
  const Rational power(pow(Integer(next_prime()), 40));
  const std::vector<Rational> b(kSize, 1);
  for (Index odd = 0; odd < kSize; ++odd) {
    SparseRows<Rational> matrix;
    for (Index i = 0; i < kSize; ++i) {
      matrix.add(i, i == odd ? power + 2 : 2);
      matrix.add((i + 1) % kSize, -1);
      matrix.end_row();
    }
    LinearHint hint;
    EXPECT_TRUE(times(matrix, LinearSystem<Rational>(matrix, {}, hint).solve(b).value()) == b)
        << odd;
  }
}

TEST(ExactSystem, StopsAtTheTimeLimit) {
  RandomStream stream(4, 0);
  const Deadline deadline(Deadline::Clock::now(), {});
  LinearHint hint;
  LinearSystem<Rational> system(ring(stream, 30, 1, 4), {}, hint);
  EXPECT_THAT([&] { system.solve(std::vector(30, Rational(1))); },
              ThrowsMessage<LimitError>(HasSubstr("time limit")));
}

TEST(Reconstruction, FindsEveryFractionThatIsShortEnough) {
  RandomStream stream(5, 0);
  for (const unsigned digits : {2, 13, 40, 333}) {
    const Integer modulus = pow(Integer(next_prime()), digits);
    const auto room = static_cast<unsigned>(bits(modulus) - kSpareBits);
    for (int round = 0; round < 30; ++round) {
      const auto top_bits = static_cast<unsigned>(1 + stream.below(room - 1));
      const auto up_to = [&](unsigned most) {
        return draw(stream, round % 3 == 0 ? most : 1 + stream.below(most));
      };
      const Rational x(up_to(top_bits) * (round % 2 == 0 ? 1 : -1), up_to(room - top_bits));
      Integer inverse;
      mpz_invert(raw(inverse), bottom_of(x), raw(modulus));
      const auto found = reconstruct(numerator(x) * inverse, modulus, top_bits);
      ASSERT_TRUE(found) << digits << " " << round;
      EXPECT_EQ(Rational(found->top, found->bottom), x);
    }
    EXPECT_FALSE(reconstruct(draw(stream, room + kSpareBits - 1), modulus, room / 2));
  }
}

TEST(ExactBudget, IsSharedByAllTheSystemsOfASolve) {
  RandomStream stream(6, 0);
  const SparseRows<Rational> matrix = ring(stream, 60, 2, 8);
  const auto solve = [&] {
    LinearHint hint;
    LinearSystem<Rational>(matrix, {}, hint).solve(std::vector(60, Rational(1, 3)));
  };
  double once = 0;
  {
    const ExactBudget ample({limits::kExactWork, limits::kExactBytes});
    solve();
    once = ExactBudget::spent();
  }
  const ExactBudget budget({2.5 * once, limits::kExactBytes});
  solve();
  solve();
  EXPECT_EQ(ExactBudget::spent(), 2 * once);
  EXPECT_THAT(solve,
              ThrowsMessage<LimitError>(AllOf(HasSubstr("operations"), HasSubstr("--arith mpfr"))));
}

TEST(ExactBudget, DoublesRefuseOnlyABlockThatCannotBeFactored) {
  constexpr Index kSize = 5000;
  RandomStream stream(7, 0);
  SparseRows<double> tangle;
  SparseRows<double> circle;
  std::vector<double> values;
  for (Index i = 0; i < kSize; ++i) {
    for (int k = 0; k < 8; ++k) tangle.add(stream.below(kSize), 0.125);
    tangle.end_row();
    circle.add((i + 1) % kSize, 0.5);
    circle.add((i + kSize - 1) % kSize, 0.5);
    circle.end_row();
    values.push_back(i);
  }
  EXPECT_NO_THROW(refuse_if_hopeless(tangle, values));
  const ExactBudget budget({limits::kExactWork, 1e6});
  EXPECT_NO_THROW(refuse_if_hopeless(circle, values));
  EXPECT_NO_THROW(refuse_if_hopeless(tangle, std::vector<double>(kSize)));
  EXPECT_THAT([&] { refuse_if_hopeless(tangle, values); },
              ThrowsMessage<LimitError>(HasSubstr("depend on each other")));
}

TEST(Allowance, LetsWorkPastTheTrialOnlyIfItSurelyFits) {
  const auto spend = [](double bytes, double work) {
    Allowance allowance(100);
    allowance.open_trial(100, bytes, 0);
    allowance.foresee(work);
    allowance.spend(limits::kExactTrial / 2);
    allowance.spend(limits::kExactTrial);
  };
  EXPECT_NO_THROW(spend(limits::kExactBytes / 2, limits::kExactWork / 2));
  EXPECT_THAT([&] { spend(2 * limits::kExactBytes, 1); },
              ThrowsMessage<LimitError>(AllOf(HasSubstr("2.0 GB"), HasSubstr("--arith mpfr"))));
  EXPECT_THAT([&] { spend(1, 2 * limits::kExactWork); },
              ThrowsMessage<LimitError>(AllOf(HasSubstr("operations"), HasSubstr("--arith mpfr"))));
}

}  // namespace
}  // namespace rmdp::test::exact_systems
