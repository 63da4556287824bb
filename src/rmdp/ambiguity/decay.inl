// exp(−t) and exp(−t) − 1 in doubles, each within 8 roundings, for one double or a vector of them.
// The system's exp promises no bound, so no proof may use it.
//
// Write t = n log 2 − r, with |r| < 0.35. The first product below is exact, so r is within one
// rounding. Thirteen terms of the series leave less than a fifth of a rounding of exp(r) − 1, and
// Horner's rule adds at most three. The factor 2^−n is exact. For n = 0 the second result is that
// series itself, and else it is at least 0.29 in size, so nothing cancels.
//
// Like curved_rule.inl, this is included once for each kind of number.

template <class V>
struct Decay {
  V left;    ///< exp(−t)
  V change;  ///< exp(−t) − 1
};

/// For t ≥ 0. Past 700 it gives the values at 700, which are within 1e-304.
template <class V>
inline Decay<V> decay_by_series(const V& given) {
  constexpr double kLog2High = 0x1.62e42fee00000p-1;
  constexpr double kLog2Low = 0x1.a39ef35793c76p-33;
  constexpr double kRounder = 0x1.8p52;  // Adding it leaves the nearest integer in the low bits.
  const V t = pick(given < V(700), given, V(700));
  const V shifted = t * V(0x1.71547652b82fep0) + V(kRounder);
  const V n = shifted - V(kRounder);
  const V r = (n * V(kLog2High) - t) + n * V(kLog2Low);
  V series = V(1.0 / 6227020800);
  series = fused(series, r, V(1.0 / 479001600));
  series = fused(series, r, V(1.0 / 39916800));
  series = fused(series, r, V(1.0 / 3628800));
  series = fused(series, r, V(1.0 / 362880));
  series = fused(series, r, V(1.0 / 40320));
  series = fused(series, r, V(1.0 / 5040));
  series = fused(series, r, V(1.0 / 720));
  series = fused(series, r, V(1.0 / 120));
  series = fused(series, r, V(1.0 / 24));
  series = fused(series, r, V(1.0 / 6));
  series = fused(series, r, V(0.5));
  const V rise = fused(series * r, r, r);
  const V scale = half_to_the_low_bits(shifted);
  return {fused(scale, rise, scale), fused(scale, rise, scale - V(1))};
}
