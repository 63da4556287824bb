// Solves for a finite horizon, by backward induction from the last step. Each step is its own
// proof: the Bellman operator keeps the order of vectors, so it takes bounds to bounds. Only the
// current vectors and the policy's changes are held.
//
// Where the steps have become alike, or the time is up, the last one bounds all that are left.
#pragma once

#include <optional>

#include "rmdp/certify/enclosure.hpp"
#include "rmdp/objective/posed_model.hpp"

namespace rmdp {

/// With a lower and an upper vector, each rounded outward; in rationals they are one. Steps are
/// skipped only if that adds less than `enough` to the width, or no more than rounding would.
/// Empty if the numbers overflow, or time runs out on a given policy that depends on the step.
template <class T>
std::optional<Enclosure<T>> step_back(const PosedModel& posed, const Rational& enough);

/// The same by the tuned kernel, with one vector and one error. Empty also for any given policy
/// that depends on the step.
std::optional<Enclosure<double>> sweep_back(const PosedModel& posed, const Rational& enough);

}  // namespace rmdp
