// The rule of curved_rule.inl for one double or MPFR number at a time.
#include "rmdp/ambiguity/curved.hpp"

#include <bit>
#include <numeric>
#include <utility>

namespace rmdp {
namespace curved {

template <class V>
inline V pick(bool first, const V& a, const V& b) {
  return first ? a : b;
}
inline bool every(bool one) { return one; }

inline double fused(double a, double b, double c) { return a * b + c; }
inline double half_to_the_low_bits(double x) {
  return std::bit_cast<double>((1023 - std::bit_cast<std::uint64_t>(x)) << 52U);
}

#include "rmdp/ambiguity/decay.inl"

inline Decay<double> decay(double t) { return decay_by_series(t); }
inline double root(double x) { return std::sqrt(x); }
inline double rough_log1p(double x) { return std::log1p(x); }
inline CurvedLimits<double> precision_of(double /*x*/) { return kCurvedInDoubles; }

inline Real of(int (*function)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t), Real x) {
  tick(static_cast<std::size_t>(Precision::bits()));
  function(x.get(), x.get(), MPFR_RNDN);
  return x;
}
inline Decay<Real> decay(const Real& t) {
  if (t > 1) {
    Real left = of(mpfr_exp, -t);
    return {left, left - 1};
  }
  Real change = of(mpfr_expm1, -t);
  return {change + 1, change};
}
inline Real root(const Real& x) { return of(mpfr_sqrt, x); }
inline Real rough_log1p(const Real& x) { return of(mpfr_log1p, x); }
inline CurvedLimits<Real> precision_of(const Real& /*x*/) {
  constexpr long kMostOrders = 1 << 16;  // of 2, between the differences of one row's keys
  Real greatest;
  mpfr_set_si_2exp(greatest.get(), 1, kMostOrders + Precision::bits(), MPFR_RNDN);
  return {unit_roundoff<Real>(), 0, 0, std::move(greatest), 2 * Precision::bits()};
}

#include "rmdp/ambiguity/curved_rule.inl"

/// A search in doubles leaves MPFR a few steps of Newton's method.
inline Real guess_for(const CurvedRow<Real>& row) {
  const auto [least, most] = std::minmax_element(row.key, row.key + row.size);
  if (*least == *most) return 0;
  std::vector<double> room(3 * std::size_t{row.size});
  CurvedRow<double> rough = row_in(room.data(), row.size, to_double(row.radius), 0.0);
  for (Index j = 0; j < row.size; ++j) {
    rough.mass[j] = to_double(row.mass[j]);
    rough.key[j] = to_double((row.key[j] - *least) / (*most - *least));
  }
  press(SetKind::kl, rough);
  return Real(rough.parameter) / (*most - *least);
}

}  // namespace curved

template <class T>
struct CurvedBall<T>::Work {
  SetKind kind = SetKind::kl;
  std::vector<T> room;
  curved::CurvedRow<T> row = {};
  std::vector<Index> place;  ///< For each entry that is left, its place among all.
  Index entries = 0;
  T whole_radius = 0;
  T span = 0;  ///< Of the last keys.
  bool gathered = false;

  /// Leaves only the entries that have weight, with the radius that is left for them.
  void cut_down() {
    T inside = 0;
    T outside = 0;
    Index kept = 0;
    for (Index j = 0; j < row.size; ++j) {
      (is_zero(row.weight[j]) ? outside : inside) += row.mass[j];
      if (is_zero(row.weight[j])) continue;
      row.mass[kept] = row.mass[j];
      place[kept++] = place[j];
    }
    if (std::exchange(row.size, kept) == kept) return;
    for (Index j = 0; j < kept; ++j) row.mass[j] /= inside;
    const T left = kind == SetKind::kl ? row.radius - curved::rough_log1p(outside / inside)
                                       : row.radius * inside - outside;
    const T dust = T(4) * dust_share<T>(entries) * (kind == SetKind::kl ? row.radius : outside);
    row.radius = left > dust ? left : T(0);
  }
};

template <class T>
CurvedBall<T>::CurvedBall() : work_(std::make_unique<Work>()) {}

template <class T>
CurvedBall<T>::~CurvedBall() = default;

template <class T>
void CurvedBall<T>::open(SetKind kind, std::span<const T> centre, const T& radius) {
  Work& work = *work_;
  work.kind = kind;
  work.gathered = false;
  work.whole_radius = radius;
  work.entries = static_cast<Index>(centre.size());
  if (work.room.size() < 3 * centre.size()) work.room.resize(3 * centre.size());
  work.row = curved::row_in(work.room.data(), work.entries, radius, T(0));
  std::ranges::copy(centre, work.row.mass);
  work.place.resize(centre.size());
  std::iota(work.place.begin(), work.place.end(), Index{0});
}

template <class T>
bool CurvedBall<T>::press(std::span<const T> keys) {
  Work& work = *work_;
  if (work.gathered) work.cut_down();
  for (Index j = 0; j < work.row.size; ++j) work.row.key[j] = keys[work.place[j]];
  const auto [least, most] = std::minmax_element(work.row.key, work.row.key + work.row.size);
  work.span = *most - *least;
  work.row.parameter = 0;
  if constexpr (std::is_same_v<T, Real>) {
    if (work.kind == SetKind::kl) work.row.parameter = curved::guess_for(work.row);
  }
  tick(8 * std::size_t{work.row.size});
  auto found = curved::press(work.kind, work.row);
  value_ = {std::move(found.value), std::move(found.error)};
  return work.gathered = found.gathers;
}

template <class T>
void CurvedBall<T>::row(std::vector<T>& masses) const {
  const Work& work = *work_;
  T sum = 0;
  for (Index j = 0; j < work.row.size; ++j) sum += work.row.weight[j];
  // Keys that are no numbers leave the centre.
  const bool sound = sum > 0 && is_finite(sum);
  masses.assign(work.entries, T(0));
  for (Index j = 0; j < work.row.size; ++j)
    masses[work.place[j]] = sound ? work.row.weight[j] / sum : work.row.mass[j];
}

// The value falls with the radius at the rate 1/β for KL, and half the weights' sum for χ².
template <class T>
T CurvedBall<T>::strain() const {
  const Work& work = *work_;
  if (!(work.row.parameter > 0)) return 1;
  T sum = 0;
  T used = 0;
  for (Index j = 0; j < work.row.size; ++j) {
    sum += work.row.weight[j];
    if (work.row.weight[j] > 0) used = std::max(used, work.row.key[j]);
  }
  const T rate = work.kind == SetKind::kl ? T(1) / (work.row.parameter * work.span) : sum / T(2);
  return used > 0 ? std::max<T>(1, work.whole_radius * rate / used) : T(1);
}

template class CurvedBall<double>;
template class CurvedBall<Real>;

std::pair<double, double> proved_decay(double t) {
  const auto [left, change] = curved::decay(t);
  return {left, change};
}

}  // namespace rmdp
