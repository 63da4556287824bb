// The worst row without sorting. With z the successors' values and m the least value in reach,
//
//     min p·z = p0·min(z, α) − radius × (α − m)
//
// whenever mass(z > α) ≤ radius ≤ mass(z ≥ α). The successor that gives such an α seldom changes
// between sweeps, so it is kept, and one branch-free pass yields the sum and both masses. Where the
// test fails, α walks to the next value up or down; a row that is far off selects its α afresh.
//
// A box has the same test, with the intervals' lengths w for the masses and the spare mass for the
// radius. It is filled from the other end, so it is the greatest value that has this form:
//
//     max p·z = lower·z + spare × α + w·max(z − α, 0).
//
// Negated keys turn a least value into a greatest, for a box or for a nature that helps.
//
// KL and χ² balls run the rule of curved_rule.inl, from each row's last parameter.
//
// Highway compiles this file once for each instruction set and chooses among them at run time.
#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <limits>

#include "rmdp/ambiguity/rounding.hpp"
#include "rmdp/ambiguity/slab.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rmdp/ambiguity/sweep_slab.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// This must follow those two.
#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace rmdp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, Slab::kLanes>;
using Vector = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;

constexpr int kLongestWalk = 5;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

/// The lanes that one vector covers: entry j of the first is at `first` + j × kLanes.
struct Lanes {
  Index lane;
  Index first;
  Index end;
};

struct Inputs {
  const double* ahead;
  double lowest;
  double dust;
};

/// Plain loads beat the gather instruction, which many processors run as microcode.
template <std::size_t... kLane>
HWY_INLINE Vector gather(const double* values, const std::int32_t* at,
                         std::index_sequence<kLane...> /*lanes*/) {
  const double lanes[] = {values[at[kLane]]...};
  return hn::LoadU(Tag(), lanes);
}

/// How a successor's key is made from its value.
template <bool kWithBonus, bool kNegative>
struct KeyForm {
  static constexpr bool kBonus = kWithBonus;
  static constexpr bool kNegated = kNegative;

  /// From values to keys, or back.
  static HWY_INLINE Vector turned(Vector x) { return kNegated ? hn::Neg(x) : x; }
};

template <class Key>
HWY_INLINE Vector keys(const double* ahead, const std::vector<std::int32_t>& states,
                       const std::vector<double>& bonus, Index at) {
  const Tag d;
  const Vector values =
      gather(ahead, states.data() + at, std::make_index_sequence<hn::MaxLanes(Tag())>());
  if constexpr (Key::kBonus) return Key::turned(values + hn::LoadU(d, bonus.data() + at));
  return Key::turned(values);
}

void set_pivot(Slab& slab, Index lane, Index entry) {
  slab.pivot[lane] = slab.target[entry];
  if (!slab.bonus.empty()) slab.pivot_bonus[lane] = slab.bonus[entry];
}

/// Finds one lane's quantile from scratch, and returns its key.
HWY_NOINLINE double select_pivot(Slab& slab, const Inputs& in, Lanes one, bool bonus,
                                 bool negated) {
  thread_local std::vector<std::pair<double, Index>> heap;
  heap.clear();
  for (Index at = one.first; at < one.end; at += Slab::kLanes) {
    const double value = in.ahead[slab.target[at]] + (bonus ? slab.bonus[at] : 0);
    heap.emplace_back(negated ? -value : value, at);
  }
  const auto lower = [](const auto& a, const auto& b) { return a.first < b.first; };
  std::make_heap(heap.begin(), heap.end(), lower);
  double left = slab.budget[one.lane];
  for (auto end = heap.end(); end - heap.begin() > 1; --end) {
    left -= slab.mass[heap.front().second];
    if (left <= 0) break;
    std::pop_heap(heap.begin(), end, lower);
  }
  set_pivot(slab, one.lane, heap.front().second);
  return heap.front().first;
}

/// Moves α one value up in the lanes `up`, and one down in the lanes `down`.
template <class Key>
HWY_INLINE Vector walk(Slab& slab, const Inputs& in, Lanes lanes, Vector alpha, Mask up,
                       Mask down) {
  const Tag d;
  const Vector sign = hn::IfThenElse(up, hn::Set(d, 1), hn::Set(d, -1));
  const Vector from = hn::IfThenElse(hn::Or(up, down), sign * alpha, hn::Set(d, kInfinity));
  Vector nearest = hn::Set(d, kInfinity);
  Vector place = hn::Set(d, -1);
  for (Index at = lanes.first; at < lanes.end; at += Slab::kLanes) {
    const Vector z = sign * keys<Key>(in.ahead, slab.target, slab.bonus, at);
    const Mask nearer = hn::And(z > from, z < nearest);
    nearest = hn::IfThenElse(nearer, z, nearest);
    place = hn::IfThenElse(nearer, hn::Set(d, at), place);
  }
  double places[Slab::kLanes];
  hn::StoreU(place, d, places);
  for (Index i = 0; i < hn::Lanes(d); ++i) {
    if (places[i] >= 0) set_pivot(slab, lanes.lane + i, static_cast<Index>(places[i]) + i);
  }
  return hn::IfThenElse(place < hn::Zero(d), alpha, sign * nearest);
}

template <class Key>
HWY_INLINE Vector select_where(Slab& slab, const Inputs& in, Lanes lanes, Vector alpha,
                               Mask wrong) {
  const Tag d;
  double values[Slab::kLanes];
  hn::StoreU(hn::IfThenElse(wrong, hn::Set(d, kInfinity), alpha), d, values);
  for (Index i = 0; i < hn::Lanes(d); ++i) {
    if (values[i] != kInfinity) continue;
    values[i] = select_pivot(slab, in, {lanes.lane + i, lanes.first + i, lanes.end}, Key::kBonus,
                             Key::kNegated);
  }
  return hn::LoadU(d, values);
}

enum class Set { full_ball, nominal_ball, box };

template <Set kSet, class Key>
HWY_INLINE Vector worst(Slab& slab, const Inputs& in, Lanes lanes) {
  const Tag d;
  const Vector budget = hn::LoadU(d, slab.budget.data() + lanes.lane);
  const Vector slack = budget * hn::Set(d, in.dust);
  Vector alpha = keys<Key>(in.ahead, slab.pivot, slab.pivot_bonus, lanes.lane);
  for (int step = 0;; ++step) {
    Vector sum = hn::Zero(d);
    Vector filled = sum;
    Vector above = sum;
    Vector reaching = sum;
    Vector lowest =
        kSet == Set::full_ball ? Key::turned(hn::Set(d, in.lowest)) : hn::Set(d, kInfinity);
    for (Index at = lanes.first; at < lanes.end; at += Slab::kLanes) {
      const Vector z = keys<Key>(in.ahead, slab.target, slab.bonus, at);
      const Vector p = hn::LoadU(d, slab.mass.data() + at);
      const Vector part_above = hn::IfThenElseZero(z > alpha, p);
      above += part_above;
      reaching += hn::IfThenZeroElse(z < alpha, p);
      if constexpr (kSet == Set::box) {
        sum = hn::MulAdd(hn::LoadU(d, slab.lower_end.data() + at), z, sum);
        filled = hn::MulAdd(part_above, z, filled);
      } else {
        sum = hn::MulAdd(p, hn::Min(z, alpha), sum);
      }
      if constexpr (kSet == Set::nominal_ball) lowest = hn::Min(lowest, z);
    }
    const Mask up = above > budget + slack;
    const Mask down = reaching < budget - slack;
    if (HWY_LIKELY(hn::AllFalse(d, hn::Or(up, down))) || step > kLongestWalk) {
      return Key::turned(kSet == Set::box ? hn::MulAdd(budget - above, alpha, sum + filled)
                                          : hn::NegMulAdd(budget, alpha - lowest, sum));
    }
    alpha = step < kLongestWalk ? walk<Key>(slab, in, lanes, alpha, up, down)
                                : select_where<Key>(slab, in, lanes, alpha, hn::Or(up, down));
  }
}

template <bool kBonus>
HWY_INLINE Vector expected(Slab& slab, const Inputs& in, Lanes lanes) {
  const Tag d;
  Vector sum = hn::Zero(d);
  for (Index at = lanes.first; at < lanes.end; at += Slab::kLanes) {
    sum = hn::MulAdd(hn::LoadU(d, slab.mass.data() + at),
                     keys<KeyForm<kBonus, false>>(in.ahead, slab.target, slab.bonus, at), sum);
  }
  return sum;
}

template <bool kAnywhere, class Key>
HWY_INLINE Vector contaminated(Slab& slab, const Inputs& in, Lanes lanes) {
  const Tag d;
  Vector sum = hn::Zero(d);
  Vector lowest = kAnywhere ? Key::turned(hn::Set(d, in.lowest)) : hn::Set(d, kInfinity);
  for (Index at = lanes.first; at < lanes.end; at += Slab::kLanes) {
    const Vector z = keys<Key>(in.ahead, slab.target, slab.bonus, at);
    sum = hn::MulAdd(hn::LoadU(d, slab.mass.data() + at), z, sum);
    if constexpr (!kAnywhere) lowest = hn::Min(lowest, z);
  }
  return Key::turned(hn::MulAdd(hn::LoadU(d, slab.budget.data() + lanes.lane), lowest - sum, sum));
}

#include "rmdp/ambiguity/lane_numbers.inl"
// This needs that.
#include "rmdp/ambiguity/curved_rule.inl"

HWY_NOINLINE Vector press_lanes(Slab& slab, CurvedRow<Many>& row, Index lane) {
  const Tag d;
  const auto found = press(slab.kind, row);
  hn::StoreU(row.parameter.all, d, slab.parameter.data() + lane);
  slab.search_error = std::max(slab.search_error, hn::GetLane(hn::MaxOfLanes(d, found.error.all)));
  return found.value.all;
}

template <class Key>
HWY_INLINE Vector curved(Slab& slab, const Inputs& in, Lanes lanes) {
  const Tag d;
  const Index size = (lanes.end - lanes.first + Slab::kLanes - 1) / Slab::kLanes;
  thread_local std::pair<hwy::AlignedFreeUniquePtr<Many[]>, Index> room;
  if (room.first == nullptr || room.second < size)
    room = {hwy::AllocateAligned<Many>(3 * std::size_t{size}), size};
  if (room.first == nullptr) throw std::bad_alloc();
  CurvedRow<Many> row =
      row_in(room.first.get(), size, Many(hn::LoadU(d, slab.budget.data() + lanes.lane)),
             Many(hn::LoadU(d, slab.parameter.data() + lanes.lane)));
  for (Index j = 0, at = lanes.first; j < size; ++j, at += Slab::kLanes) {
    row.mass[j] = Many(hn::LoadU(d, slab.mass.data() + at));
    row.key[j] = Many(keys<Key>(in.ahead, slab.target, slab.bonus, at));
  }
  return Key::turned(press_lanes(slab, row, lanes.lane));
}

/// Sweeps the boxes, or the other lanes.
using PartSweep = void (*)(Slab&, const Inputs&, bool boxes, double* lane_values);

template <Vector (*kRule)(Slab&, const Inputs&, Lanes)>
void sweep_by(Slab& slab, const Inputs& in, bool boxes, double* lane_values) {
  const Tag d;
  const std::size_t end = boxes ? slab.box_lanes : slab.reward.size();
  for (Index lane = boxes ? 0 : slab.box_lanes; lane < end; lane += hn::Lanes(d)) {
    const Index block = lane / Slab::kLanes;
    const Lanes lanes{lane, slab.first_entry[block] + lane % Slab::kLanes,
                      slab.first_entry[block + 1]};
    hn::StoreU(hn::LoadU(d, slab.reward.data() + lane) + kRule(slab, in, lanes), d,
               lane_values + lane);
  }
}

/// Under full support only boxes have bonuses.
template <bool kBonus, bool kHelps>
PartSweep sweep_of_balls(const Slab& slab) {
  using Key = KeyForm<kBonus, kHelps>;
  using Plain = KeyForm<false, kHelps>;
  const bool anywhere = slab.support == Support::full;
  if (!slab.has_radius) return sweep_by<expected<kBonus>>;
  if (is_curved(slab.kind)) return sweep_by<curved<Key>>;
  if (slab.kind == SetKind::contamination)
    return anywhere ? sweep_by<contaminated<true, Plain>> : sweep_by<contaminated<false, Key>>;
  return anywhere ? sweep_by<worst<Set::full_ball, Plain>>
                  : sweep_by<worst<Set::nominal_ball, Key>>;
}

template <bool kBonus, bool kHelps>
void sweep_parts(Slab& slab, const Inputs& in, double* lane_values) {
  slab.search_error = 0;
  sweep_by<worst<Set::box, KeyForm<kBonus, !kHelps>>>(slab, in, true, lane_values);
  sweep_of_balls<kBonus, kHelps>(slab)(slab, in, false, lane_values);
}

void sweep_any(Slab& slab, const double* ahead, double lowest, double dust, double* lane_values) {
  const auto plain = slab.helps ? sweep_parts<false, true> : sweep_parts<false, false>;
  const auto paid = slab.helps ? sweep_parts<true, true> : sweep_parts<true, false>;
  (slab.bonus.empty() ? plain : paid)(slab, {ahead, lowest, dust}, lane_values);
}

}  // namespace
}  // namespace rmdp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rmdp {

HWY_EXPORT(sweep_any);

const std::vector<std::pair<std::string, SlabSweep>>& slab_sweeps() {
  static const auto sweeps = [] {
    std::vector<std::pair<std::string, SlabSweep>> found;
    for (const auto target : hwy::SupportedAndGeneratedTargets()) {
      hwy::GetChosenTarget().Update(target);
      found.emplace_back(hwy::TargetName(target), &HWY_DYNAMIC_DISPATCH(sweep_any));
    }
    hwy::GetChosenTarget().DeInit();
    return found;
  }();
  return sweeps;
}

}  // namespace rmdp
#endif
