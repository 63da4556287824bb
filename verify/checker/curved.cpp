// The three facts about a KL or χ² ball on which a backup rests: that nature can gather a row on
// some successors, that one row lies in the ball, and that no row of the ball costs less than a
// bound. Each holds for any tilt. All arithmetic is exact, but for exp, log and the square root,
// which are rounded to the safe side.
//
// Read it beside "Curved balls" in docs/reference/certificate.md. Here q is a nominal probability,
// σ the radius, and y a successor's cost times the tilt b.
#include "curved.hpp"

#include <algorithm>

#include "float.hpp"

namespace verify {
namespace {

constexpr std::size_t kFirstBitsOfALogarithm = 64;

void add_term(mpq_class& sum, const mpq_class& term, const CurvedBall& ball) {
  sum += term;
  limit_denominator(sum, ball.kept.size());
}

}  // namespace

// The nearest row on those successors is q / mass. Its divergence is −log mass, or 1 / mass − 1.
mpq_class radius_left(SetKind kind, const mpq_class& radius, const mpq_class& mass,
                      CurvedLimit& limit) {
  if (kind == SetKind::chi2) return (1 + radius) * mass - 1;
  // The logarithm of a fraction is 0 or irrational, so some precision decides.
  for (std::size_t bits = kFirstBitsOfALogarithm;; bits *= 2) {
    limit.count(2, bits);
    mpq_class least = radius + below(mpfr_log, mass, bits);
    const mpq_class most = radius + above(mpfr_log, mass, bits);
    if (least > 0 ? most <= 2 * least : 2 * most <= least) return least;
  }
}

// The row is q g / Z, where Z is the sum of q g.
//   KL: g ≤ exp(−y), so the divergence, Σ q g log g / Z − log Z, is at most −Σ q g y / Z − log Z.
//   χ²: g = max(1 − y, 0), and the divergence is Σ q g² / Z² − 1.
std::optional<Vector> tilted_row(const CurvedBall& ball, const Tilt& tilt) {
  const bool kl = ball.kind == SetKind::kl;
  Vector row(ball.kept.size());
  mpq_class z, moment, y, g;
  for (std::size_t j = 0; j < row.size(); ++j) {
    y = tilt.b * ball.kept[j].cost;
    if (y >= (kl ? tilt.bits : 1)) continue;  // g = 0.
    g = kl ? below(mpfr_exp, -y, tilt.bits) : 1 - y;
    row[j] = *ball.kept[j].probability * g;
    add_term(z, row[j], ball);
    add_term(moment, row[j] * (kl ? y : g), ball);
  }
  const bool within = kl ? -moment / z - below(mpfr_log, z, tilt.bits) <= *ball.radius
                         : moment <= (1 + *ball.radius) * z * z;
  if (!within) return std::nullopt;
  for (mpq_class& probability : row) probability /= z;
  return row;
}

// Every p in the ball has these bounds on −p·y. Both still hold if y is lowered.
//   KL: σ + log Σ q exp(−y), by Jensen's inequality.
//   χ²: √((1 + σ) Σ q max(1 − y, 0)²) − 1, by the Cauchy–Schwarz inequality.
// A successor that is not kept has y = `cap`.
mpq_class least_cost(const CurvedBall& ball, const Tilt& tilt) {
  if (tilt.b <= 0) return 0;
  const bool kl = ball.kind == SetKind::kl;
  const mpq_class cap = kl ? tilt.bits : 1;
  const auto term = [&](const mpq_class& y) -> mpq_class {
    return kl ? above(mpfr_exp, -y, tilt.bits) : (1 - y) * (1 - y);
  };
  mpq_class sum = 0;
  if (ball.mass != 1) sum = (1 - ball.mass) * term(cap);
  for (const auto& [probability, cost] : ball.kept) {
    add_term(sum, *probability * term(std::min<mpq_class>(tilt.b * cost, cap)), ball);
  }
  const mpq_class most = kl ? mpq_class(*ball.radius + above(mpfr_log, sum, tilt.bits))
                            : above(mpfr_sqrt, (1 + *ball.radius) * sum, tilt.bits) - 1;
  return std::max<mpq_class>(-most / tilt.b, 0);  // No cost is negative.
}

}  // namespace verify
