// Finds the tilt at which nature's row lies a little inside its ball: in closed form for χ², and by
// Newton's method for KL, first in doubles. A poor tilt only gives a weaker bound.
//
// The precision grows as the radius nears either end of its range, and as the cheapest successor
// gets rarer. So a chance that nature can only just not remove is still found to be positive.
#include "tilt.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "float.hpp"

namespace verify {
namespace {

constexpr std::size_t kGuardBits = 16;
constexpr int kMostSteps = 200;
constexpr double kNoiseOfDoubles = 0x1p-51;

std::size_t length_of(const mpz_class& whole) { return mpz_sizeinbase(whole.get_mpz_t(), 2); }

/// About log₂(a / b), or 0 if a is the less.
std::size_t bits_between(const mpz_class& a, const mpz_class& b) {
  return std::max(length_of(a), length_of(b)) - length_of(b);
}

std::size_t bits_below_one(const mpq_class& x) { return bits_between(x.get_den(), x.get_num()); }

/// The kept successors, with costs that rise from 0 to 1, and the divergence that is sought.
template <class Real>
struct Search {
  std::vector<Real> q, cost;
  Real target;
  Real one;
};

/// The tilts between which the root lies, and the best guess so far.
template <class Real>
struct Bracket {
  Real low, high, b;
};

/// The mass of the successors added so far, their mean cost, and its variance times the mass.
struct Moments {
  Float mass, mean, scatter;

  void add(const Float& q, const Float& cost) {
    const Float gap = cost - mean;
    const Float share = q / (mass + q);
    mean += gap * share;
    scatter += gap * gap * share * mass;
    mass += q;
  }
};

/// Nature uses the fewest cheapest successors for which 1/b does not pass the next one's cost.
Float chi2_tilt(const Search<Float>& search) {
  const Float zero = search.one - search.one;
  const Float ratio = search.one + search.target;
  Moments used{zero, zero, zero};
  for (std::size_t j = 0;; ++j) {
    used.add(search.q[j], search.cost[j]);
    const Float spare = ratio * used.mass - search.one;
    const bool last = j + 1 == search.q.size();
    if (!last && !(zero < spare)) continue;
    const Float level = used.mean + sqrt(used.scatter / (used.mass * spare));
    if (last || level < search.cost[j + 1]) return search.one / level;
  }
}

/// Moves b until the tilted row's divergence is within `tolerance` of the target. A step of
/// Newton's that leaves the bracket, or that shrinks too slowly, gives way to halving it.
template <class Real, class Count>
void narrow(const Search<Real>& search, Bracket<Real>& bracket, const Real& tolerance,
            const Real& cap, const Count& count_step) {
  using std::abs, std::exp, std::log, std::sqrt;
  auto& [low, high, b] = bracket;
  const Real& one = search.one;
  const Real zero = one - one;
  Real last_move = high / low;
  Real move_before = last_move;
  for (int step = 0; step < kMostSteps; ++step) {
    count_step();
    Real z = zero, mean = zero, square = zero;
    for (std::size_t j = 0; j < search.q.size(); ++j) {
      const Real y = b * search.cost[j];
      if (cap < y) break;
      Real term = search.q[j] * exp(-y);
      z += term;
      mean += term *= y;
      square += term *= y;
    }
    mean /= z;
    const Real missing = search.target + mean + log(z);
    if (!(tolerance < abs(missing))) return;
    const bool rises = zero < missing;
    (rises ? low : high) = b;
    // The divergence's derivative in log b is the variance of y.
    Real move = abs(missing / (square / z - mean * mean));
    b = rises ? b * (one + move) : b / (one + move);
    if (!(low < b && b < high && move + move < move_before)) {
      b = sqrt(low * high);
      move = b / low - one;
      if (!(low < b && b < high)) return;
    }
    move_before = last_move;
    last_move = move;
  }
}

/// Improves the guess cheaply, unless the numbers are beyond the range of doubles.
void narrow_in_doubles(const Search<Float>& search, Bracket<Float>& bracket, const Float& cap) {
  Search<double> rough{{}, {}, search.target.nearest_double(), 1};
  for (const Float& q : search.q) rough.q.push_back(q.nearest_double());
  for (const Float& cost : search.cost) rough.cost.push_back(cost.nearest_double());
  Bracket<double> found{bracket.low.nearest_double(), bracket.high.nearest_double(),
                        bracket.b.nearest_double()};
  narrow(rough, found, kNoiseOfDoubles * (1 + rough.target), cap.nearest_double(), [] {});
  Float b = bracket.b;
  b = found.b;
  if (bracket.low < b && b < bracket.high) bracket.b = b;
}

/// The divergence rises with b, by b² / 8 at most. At first it rises by b² / 2 times the variance.
template <class Count>
Float kl_tilt(const Search<Float>& search, const Float& spare, const Float& tolerance,
              const Float& cap, const Count& count_step) {
  const Float zero = search.one - search.one;
  Moments all{zero, zero, zero};
  for (std::size_t j = 0; j < search.q.size(); ++j) all.add(search.q[j], search.cost[j]);
  const Float& least_positive =
      *std::ranges::find_if(search.cost, [&](const Float& cost) { return zero < cost; });
  Bracket<Float> bracket{sqrt(spare), cap / least_positive,
                         sqrt((spare + spare) * all.mass / all.scatter)};
  if (!(bracket.b < bracket.high)) bracket.b = sqrt(bracket.low * bracket.high);
  narrow_in_doubles(search, bracket, cap);
  narrow(search, bracket, tolerance, cap, count_step);
  return bracket.b;
}

}  // namespace

Tilt find_tilt(const CurvedBall& ball, const Leeway& leeway, std::size_t bits, CurvedLimit& limit) {
  const std::size_t successors = ball.kept.size();
  const mpq_class& radius = *ball.radius;
  const mpq_class& range = ball.kept.back().cost;
  // The row is to lie inside by 2^−inside, which must be far more than the rounding.
  const std::size_t inside =
      bits + (leeway.spare == 0 ? bits : bits_below_one(std::min(leeway.spare, leeway.lacking)));
  const std::size_t precision = inside + kGuardBits + length_of(successors) +
                                bits_below_one(*ball.kept.front().probability) +
                                bits_between(radius.get_num(), radius.get_den());
  const auto count_step = [&] { limit.count(successors, precision); };
  count_step();
  // Only q / mass is left. The bound nears its cost as b nears 0.
  if (leeway.spare == 0) return {(1 / range) >> bits, precision};

  const mpq_class margin = kOne >> inside;
  Search<Float> search{{}, {}, Float(radius - margin, precision), Float(kOne, precision)};
  search.q.reserve(successors);
  search.cost.reserve(successors);
  const Float unit(range, precision);
  for (const auto& [probability, cost] : ball.kept) {
    search.q.emplace_back(*probability, precision);
    search.cost.emplace_back(cost, precision) /= unit;
  }
  const Float b = ball.kind == SetKind::chi2 ? chi2_tilt(search)
                                             : kl_tilt(search, Float(leeway.spare, precision),
                                                       Float(margin / 2, precision),
                                                       Float(precision, precision), count_step);
  return {(b / unit).exact(), precision};
}

}  // namespace verify
