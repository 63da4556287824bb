// A KL or χ² ball in rationals. Whether a row lies in it is decided exactly for χ², and with
// directed rounding for KL.
#include <numeric>

#include "rmdp/ambiguity/curved.hpp"
#include "rmdp/ambiguity/removable.hpp"
#include "rmdp/numbers/decimal.hpp"

namespace rmdp {
namespace curved_exact {
namespace {

constexpr long kGuardBits = 64;
/// Keys that span hundreds of orders ask for no more than so many bits beyond the thread's.
constexpr long kMostExtraBits = 1 << 19;

long length_of(const Rational& x) {
  return static_cast<long>(mpz_sizeinbase(mpq_numref(x.backend().data()), 2));
}

/// Sets `log` to the logarithm of x, rounded this way.
void set_log(Real& log, const Rational& x, mpfr_rnd_t way) {
  mpfr_set_q(log.get(), x.backend().data(), way);
  mpfr_log(log.get(), log.get(), way);
  tick(static_cast<std::size_t>(Precision::bits()));
}

/// The radius that is left for rows that keep to entries of this mass, to this thread's precision.
Rational radius_within(SetKind kind, const Rational& radius, const Rational& mass) {
  if (mass == 1) return radius;
  if (kind == SetKind::chi2) return (1 + radius) * mass - 1;
  const long wanted = Precision::bits();
  for (long bits = 2 * wanted;; bits *= 2) {
    const Precision precision(bits);
    Real log;
    set_log(log, mass, MPFR_RNDD);
    Rational least = radius + convert<Rational>(log);
    set_log(log, mass, MPFR_RNDU);
    const Rational doubt = radius + convert<Rational>(log) - least;
    if (doubt * (Integer(1) << static_cast<unsigned>(wanted)) < least) return least;
  }
}

/// False also where this thread's precision cannot tell.
bool lies_within(SetKind kind, const std::vector<Rational>& row,
                 const std::vector<Rational>& centre, const Rational& radius) {
  Rational divergence = kind == SetKind::chi2 ? -1 : 0;
  Real log;
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (row[i] == 0) continue;
    if (kind == SetKind::kl) set_log(log, row[i] / centre[i], MPFR_RNDU);
    divergence += row[i] * (kind == SetKind::kl ? convert<Rational>(log) : row[i] / centre[i]);
  }
  return divergence <= radius;
}

Rational sum_of(const std::vector<Rational>& v) {
  return std::accumulate(v.begin(), v.end(), Rational(0));
}

std::vector<Rational> normalised(const std::vector<Rational>& v) {
  return scaled(v, 1 / sum_of(v));
}

/// The centre, on the entries where `row` is positive.
std::vector<Rational> on_entries_of(const std::vector<Rational>& row,
                                    std::vector<Rational> centre) {
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (row[i] == 0) centre[i] = 0;
  }
  return centre;
}

}  // namespace
}  // namespace curved_exact

void CurvedBall<Rational>::open(SetKind kind, std::span<const Rational> centre,
                                const Rational& radius) {
  kind_ = kind;
  centre_.assign(centre.begin(), centre.end());
  radius_ = radius;
  weight_ = centre_;
  gathered_ = true;
}

bool CurvedBall<Rational>::press(std::span<const Rational> keys) {
  using namespace curved_exact;
  std::vector<Index> left;
  for (Index i = 0; i < keys.size(); ++i) {
    if (weight_[i] != 0) left.push_back(i);
  }
  const Rational& least =
      keys[std::ranges::min(left, {}, [&](Index i) -> const Rational& { return keys[i]; })];
  std::vector<Rational> face(keys.size());
  long length = 0;
  for (const Index i : left) {
    if (keys[i] == least) face[i] = centre_[i];
    length = std::max(length, length_of(keys[i]));
  }
  if (can_remove(kind_, radius_, 1 - sum_of(face))) {
    weight_ = std::move(face);
    value_ = {least};
    return true;
  }
  bits_ = std::clamp(length, Precision::bits(), Precision::bits() + kMostExtraBits);
  // The error follows the keys' span. So a value very near their least takes a second, finer
  // search.
  if (!search(keys, left, least, bits_ + kGuardBits))
    search(keys, left, least, 3 * bits_ + kGuardBits);
  return gathered_ = false;
}

bool CurvedBall<Rational>::search(std::span<const Rational> keys, const std::vector<Index>& left,
                                  const Rational& least, long bits) {
  using namespace curved_exact;
  const Precision precision(bits);
  Rational mass = 0;
  for (const Index i : left) mass += centre_[i];
  std::vector<Real> masses;
  std::vector<Real> heights;
  for (const Index i : left) {
    masses.emplace_back(centre_[i] / mass);
    heights.emplace_back(keys[i] - least);
  }
  const Real highest = greatest(heights);
  CurvedBall<Real> ball;
  ball.open(kind_, masses, Real(radius_within(kind_, radius_, mass)));
  ball.press(heights);
  const auto& [height, error] = ball.value();
  value_ = {least + convert<Rational>(height),
            convert<Rational>(error + Real(4) * unit_roundoff<Real>() * highest)};
  ball.row(masses);
  for (std::size_t j = 0; j < left.size(); ++j) weight_[left[j]] = convert<Rational>(masses[j]);
  return height > Real(0x1p-32) * highest;
}

// The row is rounded to decimals, and drawn toward a point inside until it is proved to be there.
void CurvedBall<Rational>::row(std::vector<Rational>& masses) const {
  using namespace curved_exact;
  if (gathered_) {
    masses = normalised(weight_);
    return;
  }
  const std::vector<Rational> own = on_entries_of(weight_, centre_);
  const std::vector<Rational> inside =
      can_remove(kind_, radius_, 1 - sum_of(own)) ? normalised(own) : centre_;
  const auto places = static_cast<unsigned>(bits_ * 3 / 10);
  const Precision precision(2 * bits_ + kGuardBits);
  for (Rational share(Integer(1), power_of_ten(places)); share < 1; share *= 10) {
    masses.clear();
    for (std::size_t i = 0; i < inside.size(); ++i)
      masses.push_back(round_to_places((1 - share) * weight_[i] + share * inside[i], places));
    *std::ranges::max_element(masses) += 1 - sum_of(masses);
    if (lies_within(kind_, masses, centre_, radius_)) return;
  }
  masses = inside;
}

}  // namespace rmdp
