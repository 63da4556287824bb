#include "rmdp/certify/enclosure.hpp"

namespace rmdp {
namespace enclosure {
namespace {

/// Calls visit(size, gap) for each finite state whose ends differ. The size is the least of any
/// number between them. These only decide when to stop, so their rounding does no harm. False if
/// the ends are past the range of T.
template <class T, class Visit>
bool for_each_gap(const Enclosure<T>& found, bool gaps_alike, Visit visit) {
  const Rational down = found.offset(Side::lower);
  const Rational up = found.offset(Side::upper);
  const T below = convert<T>(down);
  const T above = convert<T>(up);
  const T apart = keeping_sign<T>(gaps_alike ? found.width() : up - down);
  if (!is_finite(T(4) * (abs(below) + abs(above)))) return false;
  found.for_each_base([&](Index, const T& lower, const T& upper) {
    const T gap = gaps_alike ? apart : upper - lower + apart;
    if (!is_zero(gap)) visit(std::max<T>({T(0), lower + below, -(upper + above)}), gap);
  });
  return true;
}

}  // namespace
}  // namespace enclosure

template <class T>
Rational Enclosure<T>::offset(Side side) const {
  return (side == Side::lower ? low : high) / objective.gain_per_unit();
}

template <class T>
std::vector<int> Enclosure<T>::infinities() const {
  std::vector<int> signs;
  if (!objective.can_be_infinite()) return signs;
  for (Index s = 0; s < lower.gain.size(); ++s) {
    if (is_zero(lower.gain[s])) continue;
    signs.resize(states());
    signs[s] = lower.gain[s] > 0 ? 1 : -1;
  }
  return signs;
}

template <class T>
Rational Enclosure<T>::width() const {
  std::optional<T> widest;
  if (upper) {
    for_each_base([&](Index, const T& below, const T& above) {
      if (T gap = above - below; !widest || gap > *widest) widest = std::move(gap);
    });
  }
  if (widest && !is_finite(*widest)) return in_rationals().width();
  const auto gap = convert<Rational>(widest.value_or(T(0)));
  return gap + 2 * convert<Rational>(unit_roundoff<T>()) * abs(gap) + offset(Side::upper) -
         offset(Side::lower);
}

template <class T>
Rational Enclosure<T>::scale() const {
  std::optional<T> top;
  std::optional<T> bottom;
  for_each_base([&](Index, const T& below, const T& above) {
    if (!top || below > *top) top = below;
    if (!bottom || above < *bottom) bottom = above;
  });
  if (!top || !bottom) return 1;
  return std::max<Rational>({1, convert<Rational>(*top) + offset(Side::lower),
                             -(convert<Rational>(*bottom) + offset(Side::upper))});
}

template <class T>
bool Enclosure<T>::meets(const Rational& tolerance, bool relative) const {
  const Rational share = tolerance * Rational(kWidthShare);
  if (!relative) {
    const Rational needed = width() / share;
    return needed <= 1 || needed <= scale();
  }
  const T allowed = convert<T>(share);
  bool within = true;
  const auto judge = [&](const T& size, const T& gap) { within = within && gap <= allowed * size; };
  return enclosure::for_each_gap(*this, false, judge) ? within
                                                      : in_rationals().meets(tolerance, true);
}

// A result keeps each state's own ends only in a witness without slack. Otherwise the widest must
// do for all.
template <class T>
std::optional<Rational> Enclosure<T>::tolerance_for_sizes(const Rational& share,
                                                          const Rational& floor) const {
  const Rational allowed = share * Rational(kWidthShare);
  if (width() <= allowed * floor) return std::nullopt;
  const T part = convert<T>(allowed);
  const T least_size = keeping_sign<T>(floor);
  std::optional<T> least_unmet;
  const auto judge = [&](const T& own, const T& gap) {
    const T& size = std::max(own, least_size);
    if (gap > part * size && (!least_unmet || size < *least_unmet)) least_unmet = size;
  };
  if (!enclosure::for_each_gap(*this, !upper || objective.has_bias(), judge) ||
      (!kIsExact<T> && floor < Rational(1e-280))) {
    return in_rationals().tolerance_for_sizes(share, floor);
  }
  if (!least_unmet) return std::nullopt;
  return share * convert<Rational>(*least_unmet) / scale();
}

template <class T>
Enclosure<Rational> Enclosure<T>::in_rationals() const {
  return {objective,
          lower.template converted<Rational>(),
          upper ? std::optional(upper->template converted<Rational>()) : std::nullopt,
          options,
          low,
          high,
          convert_all<Rational>(own_bias),
          infinite_gain,
          changes,
          bits};
}

template struct Enclosure<Rational>;
template struct Enclosure<Real>;
template struct Enclosure<double>;

}  // namespace rmdp
