// What the checker proves of one KL or χ² ball must hold for any tilt, however poor, and at any
// precision, however low. At a few bits, a rounding to the wrong side shows in plain long doubles.
#include <gtest/gtest.h>

#include <cmath>
#include <functional>

#include "verify/checker/curved.hpp"

namespace verify::checker_ball_test {

constexpr long double kNoise = 1e-13L;

mpq_class fraction(int top, int bottom) { return mpq_class(top) / bottom; }

/// Of the row (p₀, p₁, 0) from the ball's centre.
long double divergence(const CurvedBall& ball, long double p1) {
  long double sum = ball.kind == SetKind::kl ? 0 : -1;
  for (const int j : {0, 1}) {
    const long double p = j == 0 ? 1 - p1 : p1;
    const long double ratio = p / ball.kept[j].probability->get_d();
    if (p > 0) sum += p * (ball.kind == SetKind::kl ? std::log(ratio) : ratio);
  }
  return sum;
}

/// Balls of two kept successors, which cost 0 and 1. Some have a third that is not kept.
void each_ball(const std::function<void(CurvedBall, const Tilt&)>& test) {
  for (const SetKind kind : {SetKind::kl, SetKind::chi2}) {
    for (const mpq_class& mass : {fraction(1, 1), fraction(5, 7)}) {
      for (int share = 1; share < 16; ++share) {
        const mpq_class dear = mass * fraction(share, 16);
        const mpq_class cheap = mass - dear;
        for (int b = 1; b < 40; ++b) {
          for (const std::size_t bits : {2, 3, 5, 8})
            test({kind, &kOne, {{&cheap, 0}, {&dear, 1}}, mass}, {fraction(b, 13), bits});
        }
      }
    }
  }
}

TEST(CheckerBall, NeverVouchesForARowOutsideTheBall) {
  each_ball([](CurvedBall ball, const Tilt& tilt) {
    mpq_class radius = 1000;
    ball.radius = &radius;
    const Vector row = tilted_row(ball, tilt).value();
    ASSERT_EQ(row[0] + row[1], 1);
    ASSERT_GE(row[1], 0);
    radius = static_cast<double>(divergence(ball, row[1].get_d()) - kNoise);
    ASSERT_FALSE(tilted_row(ball, tilt)) << "b = " << tilt.b << ", bits = " << tilt.bits;
  });
}

TEST(CheckerBall, NeverBoundsTheCostAboveThatOfARowInTheBall) {
  each_ball([](CurvedBall ball, const Tilt& tilt) {
    // The row for which this tilt gives the best bound, on the edge of its ball.
    const long double b = tilt.b.get_d();
    const long double dear = ball.kept[1].probability->get_d() *
                             (ball.kind == SetKind::kl ? std::exp(-b) : std::max(1 - b, 0.0L));
    const long double cost = dear / (dear + ball.kept[0].probability->get_d());
    const mpq_class radius = static_cast<double>(divergence(ball, cost) + kNoise);
    ball.radius = &radius;
    ASSERT_LE(least_cost(ball, tilt).get_d(), cost) << "b = " << tilt.b << ", bits = " << tilt.bits;
    ASSERT_NEAR(least_cost(ball, {tilt.b, 64}).get_d(), cost, 1e-10);
    ASSERT_LE(least_cost(ball, {-tilt.b, tilt.bits}).get_d(), cost);
  });
}

}  // namespace verify::checker_ball_test
