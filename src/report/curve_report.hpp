// The reports of rmdp curve.
#pragma once

#include "report/layout/handout.hpp"
#include "report/layout/length.hpp"
#include "rmdp/curve.hpp"
#include "rmdp/property/data.hpp"

namespace rmdp::report {

struct CurveView {
  const Model& model;                  ///< At the largest radius.
  const std::vector<Rational>& radii;  ///< Ascending.
  const RadiusCurve& curve;
  /// Those whose values are shown.
  std::vector<Index> states;
  SetNames names;
  unsigned places = 0;  ///< Of an exact number.
};

Handout curve_report(const CurveView& view, Length length);

/// The rmdp-curve/1 document.
std::string curve_json(const CurveView& view);

}  // namespace rmdp::report
