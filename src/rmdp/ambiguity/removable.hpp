// How much of a row's nominal mass nature can remove altogether. That is all that the shape of a
// model depends on, so for its graph every ball is one of total variation.
//
//     total variation  σ             χ²             σ / (1 + σ)
//     KL               1 − exp(−σ)   contamination  0, but everything at σ = 1
#pragma once

#include "rmdp/model.hpp"

namespace rmdp {

/// To within a few roundings.
double removable_mass(SetKind kind, double radius);

/// The most of so many equal parts of a row that nature can remove. This is exact: the bound of KL
/// is irrational, so enough digits tell it from every fraction.
Integer removable_parts(SetKind kind, const Rational& radius, const Integer& parts);

inline bool can_remove(SetKind kind, const Rational& radius, const Rational& mass) {
  return mass == 0 || numerator(mass) <= removable_parts(kind, radius, denominator(mass));
}

}  // namespace rmdp
