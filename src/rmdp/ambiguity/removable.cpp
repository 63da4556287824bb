#include "rmdp/ambiguity/removable.hpp"

#include "rmdp/ambiguity/curved.hpp"
#include "rmdp/numbers/decimal.hpp"

namespace rmdp {

double removable_mass(SetKind kind, double radius) {
  if (kind == SetKind::kl) return -proved_decay(radius).second;
  if (kind == SetKind::chi2) return radius < 1e300 ? radius / (1 + radius) : 1;
  return kind == SetKind::tv || radius == 1 ? radius : 0;
}

Integer removable_parts(SetKind kind, const Rational& radius, const Integer& parts) {
  const auto parts_in = [&](const Rational& mass) {
    return round_to_integer(mass * parts, Rounding::down);
  };
  if (kind == SetKind::chi2) return parts_in(radius / (1 + radius));
  if (kind != SetKind::kl)
    return kind == SetKind::tv || radius == 1 ? parts_in(radius) : Integer(0);
  const Rational exponent = -radius;
  for (long bits = 64 + static_cast<long>(msb(parts));; bits *= 2) {
    const Precision precision(bits);
    const auto end = [&](mpfr_rnd_t way) {
      Real change;
      mpfr_set_q(change.get(), exponent.backend().data(), way);
      mpfr_expm1(change.get(), change.get(), way);
      tick(static_cast<std::size_t>(bits));
      return std::min<Integer>(parts_in(-convert<Rational>(change)), parts - 1);
    };
    if (Integer found = end(MPFR_RNDU); found == end(MPFR_RNDD)) return found;
  }
}

}  // namespace rmdp
