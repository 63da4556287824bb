// A vector of doubles as a number for curved_rule.inl. It is part of sweep_slab.cpp.

struct Many {
  Vector all;

  Many() = default;
  HWY_INLINE explicit Many(Vector lanes) : all(lanes) {}
  HWY_INLINE explicit Many(double x) : all(hn::Set(Tag(), x)) {}
};

struct Which {
  Mask all;
};

HWY_INLINE Many operator+(Many a, Many b) { return Many(a.all + b.all); }
HWY_INLINE Many operator-(Many a, Many b) { return Many(a.all - b.all); }
HWY_INLINE Many operator*(Many a, Many b) { return Many(a.all * b.all); }
HWY_INLINE Many operator/(Many a, Many b) { return Many(a.all / b.all); }
HWY_INLINE Which operator<(Many a, Many b) { return {a.all < b.all}; }
HWY_INLINE Which operator>(Many a, Many b) { return {a.all > b.all}; }
HWY_INLINE Which operator<=(Many a, Many b) { return {a.all <= b.all}; }
HWY_INLINE Which operator>=(Many a, Many b) { return {a.all >= b.all}; }
HWY_INLINE Which operator&&(Which a, Which b) { return {hn::And(a.all, b.all)}; }
HWY_INLINE Which operator||(Which a, Which b) { return {hn::Or(a.all, b.all)}; }
HWY_INLINE Which operator!(Which a) { return {hn::Not(a.all)}; }

HWY_INLINE Many pick(Which first, Many a, Many b) {
  return Many(hn::IfThenElse(first.all, a.all, b.all));
}
HWY_INLINE bool every(Which lanes) { return hn::AllTrue(Tag(), lanes.all); }
HWY_INLINE Many root(Many x) { return Many(hn::Sqrt(x.all)); }
HWY_INLINE Many rough_log1p(Many x) { return Many(hn::Log1p(Tag(), x.all)); }
HWY_INLINE Many fused(Many a, Many b, Many c) { return Many(hn::MulAdd(a.all, b.all, c.all)); }

HWY_INLINE Many half_to_the_low_bits(Many x) {
  const hn::RebindToUnsigned<Tag> whole;
  const auto exponent = hn::Set(whole, 1023) - hn::BitCast(whole, x.all);
  return Many(hn::BitCast(Tag(), hn::ShiftLeft<52>(exponent)));
}

HWY_INLINE CurvedLimits<Many> precision_of(Many /*x*/) {
  const auto [roundoff, underflow, least_mass, greatest, most_rounds] = kCurvedInDoubles;
  return {Many(roundoff), Many(underflow), Many(least_mass), Many(greatest), most_rounds};
}

#include "rmdp/ambiguity/decay.inl"

HWY_INLINE Decay<Many> decay(Many t) { return decay_by_series(t); }
