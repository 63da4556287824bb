// What the paper says of the lower-bound instances, as formulas on rationals or intervals.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "instances/lower_bound.hpp"

namespace rmdp::properties::lower_bound {

using instances::LowerBoundCase;
using instances::LowerBoundShape;
using instances::LowerBoundTargets;
using instances::LowerBoundTemplate;

inline constexpr std::array kCases = {LowerBoundCase::min_span, LowerBoundCase::small_radius,
                                      LowerBoundCase::large_radius};
inline constexpr std::array kPhis = {2, 3};
inline constexpr Index kDelayState = 3;

/// One padding state and one further action. Larger shapes only repeat these.
inline constexpr Index kPaddedStates = 6;
inline constexpr Index kPaddedActions = 4;

/// Theorem 1 holds with C = 1 over these, in its parts (a) and (b).
inline constexpr int kDivisorOfPartA = 8'000;
inline constexpr int kDivisorOfPartB = 264'000;

inline std::string case_name(LowerBoundCase which) {
  constexpr std::array kNames = {"min-span", "small-radius", "large-radius"};
  return kNames.at(static_cast<std::size_t>(which));
}

inline Index best_action(int phi) { return static_cast<Index>(phi - 1); }

/// Of the policy that always plays one action.
template <class T>
struct ActionValues {
  T nominal_gain;
  T robust_gain;
  T return_time;  ///< To the decision state, under the delay kernel.
};

/// Lemma 4. Its twin has no `steps_of_delay` in the robust gain.
inline ActionValues<Rational> closed_forms(const LowerBoundTemplate& t, int phi, Index action,
                                           int steps_of_delay = 1) {
  if (action >= 3) return {0, 0, 1};
  const Rational p = action == 0                  ? t.p0
                     : action == best_action(phi) ? Rational(t.p1 + t.delta)
                                                  : t.p1;
  const Rational& q = action == 0 ? t.q0 : t.q1;
  const Rational& radius = action == 0 ? t.sigma0 : t.sigma1;
  const Rational& reward = action == 0 ? t.r0 : t.r1;
  return {(radius + p) / (radius + p + q) * reward,
          p / (p + q * (1 + steps_of_delay * radius)) * reward, 1 + radius + p / q};
}

/// The left side of the gap condition: what a policy loses by playing `other` half of the time.
template <class T>
T weighted_gap(const ActionValues<T>& best, const ActionValues<T>& other) {
  return other.return_time / (best.return_time + other.return_time) *
         (best.robust_gain - other.robust_gain);
}

/// P̄: at the decision state, each radius goes from the action's reward state to the delay state.
inline instances::Blueprint delay_kernel(instances::Blueprint rows) {
  for (Index a = 0; a < 3; ++a) {
    instances::PlainRow& row = rows.back()[a];
    for (auto& [next, mass] : row.next) {
      if (next == a) mass = mass - row.radius;
    }
    row.next.emplace_back(kDelayState, row.radius);
    row.radius = 0;
  }
  return rows;
}

/// The policy that stays in each reward state and plays this action at the decision state.
inline std::vector<Index> staying_policy(Index states, Index action) {
  std::vector<Index> actions = {0, 1, 2};
  actions.resize(states, action);
  return actions;
}

struct SampleBounds {
  Rational divergence;  ///< At least the KL divergence of one sample from every row.
  Rational samples;     ///< Up to this N, the paper claims an error of at least 1/4.
};

inline SampleBounds paper_bounds(LowerBoundCase which, const LowerBoundTargets& x) {
  const Rational squared = x.epsilon * x.epsilon;
  if (which == LowerBoundCase::min_span) {
    return {2'000 * squared / x.smaller_span(), x.smaller_span() / (8'000 * squared)};
  }
  const Rational scale = x.sigma * x.h_sigma * x.h_sigma;
  if (which == LowerBoundCase::small_radius) {
    return {64'000 * squared / scale, scale / (256'000 * squared)};
  }
  return {32'000 * squared / scale, scale / (128'000 * squared)};
}

/// The N of the theorem's part (a), without its C.
inline Rational rate_of_part_a(const LowerBoundTargets& x) {
  return x.smaller_span() / (x.epsilon * x.epsilon);
}

inline Rational rate_of_part_b(const LowerBoundTargets& x) {
  return (x.smaller_span() + x.sigma * x.h_sigma * x.h_sigma) / (x.epsilon * x.epsilon);
}

inline bool part_b_applies(const LowerBoundTargets& x) { return 100 * x.epsilon <= x.sigma * x.h0; }

}  // namespace rmdp::properties::lower_bound
