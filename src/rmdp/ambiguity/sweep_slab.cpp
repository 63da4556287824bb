// The worst row without sorting. With z the successors' values and m the least value in reach,
//
//     min p·z = p0·min(z, α) − radius × (α − m)
//
// whenever mass(z > α) ≤ radius ≤ mass(z ≥ α). The successor that gives such an α seldom changes
// between sweeps, so it is kept, and one branch-free pass yields the sum and both masses. Where the
// test fails, α walks to the next value up or down; a row that is far off selects its α afresh.
//
// Highway compiles this file once for each instruction set and chooses among them at run time.
#include <algorithm>
#include <limits>

#include "rmdp/ambiguity/slab.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rmdp/ambiguity/sweep_slab.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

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

template <bool kBonus>
HWY_INLINE Vector keys(const double* ahead, const std::vector<std::int32_t>& states,
                       const std::vector<double>& bonus, Index at) {
  const Tag d;
  const Vector values =
      gather(ahead, states.data() + at, std::make_index_sequence<hn::MaxLanes(Tag())>());
  if constexpr (kBonus) return values + hn::LoadU(d, bonus.data() + at);
  return values;
}

void set_pivot(Slab& slab, Index lane, Index entry) {
  slab.pivot[lane] = slab.target[entry];
  if (!slab.bonus.empty()) slab.pivot_bonus[lane] = slab.bonus[entry];
}

/// Finds one lane's quantile from scratch, and returns its value.
HWY_NOINLINE double select_pivot(Slab& slab, const Inputs& in, Lanes one) {
  thread_local std::vector<std::pair<double, Index>> heap;
  heap.clear();
  for (Index at = one.first; at < one.end; at += Slab::kLanes) {
    heap.emplace_back(in.ahead[slab.target[at]] + (slab.bonus.empty() ? 0 : slab.bonus[at]), at);
  }
  const auto lower = [](const auto& a, const auto& b) { return a.first < b.first; };
  std::make_heap(heap.begin(), heap.end(), lower);
  double left = slab.radius[one.lane];
  for (auto end = heap.end(); end - heap.begin() > 1; --end) {
    left -= slab.probability[heap.front().second];
    if (left <= 0) break;
    std::pop_heap(heap.begin(), end, lower);
  }
  set_pivot(slab, one.lane, heap.front().second);
  return heap.front().first;
}

/// Moves α one value up in the lanes `up`, and one down in the lanes `down`.
template <bool kBonus>
HWY_INLINE Vector walk(Slab& slab, const Inputs& in, Lanes lanes, Vector alpha, Mask up,
                       Mask down) {
  const Tag d;
  const Vector sign = hn::IfThenElse(up, hn::Set(d, 1), hn::Set(d, -1));
  const Vector from = hn::IfThenElse(hn::Or(up, down), sign * alpha, hn::Set(d, kInfinity));
  Vector nearest = hn::Set(d, kInfinity);
  Vector place = hn::Set(d, -1);
  for (Index at = lanes.first; at < lanes.end; at += Slab::kLanes) {
    const Vector z = sign * keys<kBonus>(in.ahead, slab.target, slab.bonus, at);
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

HWY_INLINE Vector select_where(Slab& slab, const Inputs& in, Lanes lanes, Vector alpha,
                               Mask wrong) {
  const Tag d;
  double values[Slab::kLanes];
  hn::StoreU(hn::IfThenElse(wrong, hn::Set(d, kInfinity), alpha), d, values);
  for (Index i = 0; i < hn::Lanes(d); ++i) {
    if (values[i] != kInfinity) continue;
    values[i] = select_pivot(slab, in, {lanes.lane + i, lanes.first + i, lanes.end});
  }
  return hn::LoadU(d, values);
}

template <bool kNominal, bool kBonus>
HWY_INLINE Vector worst(Slab& slab, const Inputs& in, Lanes lanes) {
  const Tag d;
  const Vector radius = hn::LoadU(d, slab.radius.data() + lanes.lane);
  const Vector slack = radius * hn::Set(d, in.dust);
  Vector alpha = keys<kBonus>(in.ahead, slab.pivot, slab.pivot_bonus, lanes.lane);
  for (int step = 0;; ++step) {
    Vector sum = hn::Zero(d);
    Vector above = sum;
    Vector reaching = sum;
    Vector lowest = hn::Set(d, kNominal ? kInfinity : in.lowest);
    for (Index at = lanes.first; at < lanes.end; at += Slab::kLanes) {
      const Vector z = keys<kBonus>(in.ahead, slab.target, slab.bonus, at);
      const Vector p = hn::LoadU(d, slab.probability.data() + at);
      sum = hn::MulAdd(p, hn::Min(z, alpha), sum);
      above += hn::IfThenElseZero(z > alpha, p);
      reaching += hn::IfThenZeroElse(z < alpha, p);
      if constexpr (kNominal) lowest = hn::Min(lowest, z);
    }
    const Mask up = above > radius + slack;
    const Mask down = reaching < radius - slack;
    if (HWY_LIKELY(hn::AllFalse(d, hn::Or(up, down))) || step > kLongestWalk) {
      return hn::NegMulAdd(radius, alpha - lowest, sum);
    }
    alpha = step < kLongestWalk ? walk<kBonus>(slab, in, lanes, alpha, up, down)
                                : select_where(slab, in, lanes, alpha, hn::Or(up, down));
  }
}

template <bool kBonus>
HWY_INLINE Vector expected(Slab& slab, const Inputs& in, Lanes lanes) {
  const Tag d;
  Vector sum = hn::Zero(d);
  for (Index at = lanes.first; at < lanes.end; at += Slab::kLanes) {
    sum = hn::MulAdd(hn::LoadU(d, slab.probability.data() + at),
                     keys<kBonus>(in.ahead, slab.target, slab.bonus, at), sum);
  }
  return sum;
}

template <Vector (*kRule)(Slab&, const Inputs&, Lanes)>
void sweep_by(Slab& slab, const Inputs& in, double* lane_values) {
  const Tag d;
  for (Index lane = 0; lane < slab.reward.size(); lane += hn::Lanes(d)) {
    const Index block = lane / Slab::kLanes;
    const Lanes lanes{lane, slab.first_entry[block] + lane % Slab::kLanes,
                      slab.first_entry[block + 1]};
    hn::StoreU(hn::LoadU(d, slab.reward.data() + lane) + kRule(slab, in, lanes), d,
               lane_values + lane);
  }
}

void sweep_any(Slab& slab, const double* ahead, double lowest, double dust, double* lane_values) {
  const Inputs in{ahead, lowest, dust};
  const bool bonus = !slab.bonus.empty();
  if (!slab.robust) {
    (bonus ? sweep_by<expected<true>> : sweep_by<expected<false>>)(slab, in, lane_values);
  } else if (slab.support == Support::full) {
    sweep_by<worst<false, false>>(slab, in, lane_values);
  } else {
    (bonus ? sweep_by<worst<true, true>> : sweep_by<worst<true, false>>)(slab, in, lane_values);
  }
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
