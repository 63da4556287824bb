// The series for Algorithms 1 and 2. Theorem 1 only bounds the spans of its instances, while the
// regimes go by their true spans, so some instances get a slow state that sets the two apart.
//
// At high tolerance with H0 < Hσ, Algorithm 1 uses neither the radii nor Hσ. There the series of
// Hσ/H0 change little but the gains by which its policy is judged, and only its twin is put to the
// test.
#include "instances/band.hpp"
#include "instances/lower_bound.hpp"
#include "properties/measure/families.hpp"
#include "properties/measure/series.hpp"
#include "rmdp/solve.hpp"

namespace rmdp::properties::measure {
namespace regime {
namespace {

using instances::LowerBoundCase;

constexpr double kUsual = 0x1p-7;
constexpr double kCoarse = 0x1p-4;
constexpr double kWide = 0.125;
constexpr Index kDecision = 4;

std::vector<double> rising(double first) { return {first, first * 0x1p7, first * 0x1p14}; }
std::vector<double> falling(double first) { return {first, first * 0x1p-6, first * 0x1p-12}; }

/// The last action is the best, so that a tie goes wrong.
Model hard(LowerBoundCase which, double span, double sigma, double epsilon) {
  const Rational h(span);
  return instances::lower_bound(which, {h, h, Rational(sigma), Rational(epsilon)}, {.phi = 3});
}

Model min_span(double span, double epsilon) {
  return hard(LowerBoundCase::min_span, span, kWide, epsilon);
}

Scenario in(Quadrant quadrant, const Model& model, double epsilon) {
  return {.model = [=](double) { return model; }, .epsilon = epsilon, .quadrant = quadrant};
}

Scenario high_nominal(double span, double ratio, double epsilon) {
  return in(Quadrant::high_nominal,
            sticky(min_span(span, epsilon), kDecision, epsilon / (4 * span), span / 4, ratio),
            epsilon);
}

/// Two actions lose about 1.25ε: one climbs too seldom, and one is the best at short horizons.
Model baited(double span, double sigma) {
  return Seesaw{span, sigma, 2, 0.5 - 1.25 * kCoarse}.with_gap(2.25 * kCoarse / span);
}

Scenario tempting(Quadrant quadrant, double span, double sigma) {
  return in(quadrant, baited(span, sigma), kCoarse);
}

/// H0 carries the rate of low tolerance, and Hσ is far larger. The seesaw's worse action
/// loses about 1.3ε.
Scenario anchored(double sigma) {
  return in(Quadrant::low_nominal, anchorable(Seesaw{4, 0, 2}.with_gap(0.75 * sigma), sigma),
            sigma);
}

Scenario high_robust(double span, double epsilon) {
  return in(Quadrant::high_robust, min_span(span, epsilon), epsilon);
}

Scenario low_nominal(double span, double sigma, double epsilon) {
  return in(Quadrant::low_nominal, hard(LowerBoundCase::large_radius, span, sigma, epsilon),
            epsilon);
}

/// The added state earns a little more than the robust gain, and far less than the nominal one.
Scenario low_robust(double span, double sigma) {
  const Model model = hard(LowerBoundCase::large_radius, span, sigma, kUsual);
  return in(Quadrant::low_robust,
            with_slow_state(model, kDecision, solve_exact(model).value[0] + Rational(1, 64),
                            1 / Rational(8 * span), 0, 0),
            kUsual);
}

}  // namespace
}  // namespace regime

SeriesList high_tolerance_series() {
  using namespace regime;
  const std::string nominal = "high, H0 < Hσ: ";
  const std::string robust = "high, Hσ ≤ H0: ";
  return {
      {nominal + "min-span", "H0", rising(8), [](double h) { return high_nominal(h, 64, kUsual); }},
      {nominal + "min-span",
       "Hσ/H0",
       {2, 0x1p5, 0x1p12, 0x1p19},
       [](double ratio) { return high_nominal(8, ratio, kUsual); }},
      {nominal + "min-span", "ε", falling(kUsual),
       [](double epsilon) { return high_nominal(8, 64, epsilon); }},
      {nominal + "seesaw",
       "H0",
       {8, 0x1p9, 0x1p16, 0x1p23},
       [](double h) { return tempting(Quadrant::high_nominal, h, kCoarse / (8 * h)); }},
      {nominal + "easy", "ε", falling(0.25),
       [](double epsilon) {
         return in(Quadrant::high_nominal, sticky(slowed_random(1, 0), 0, epsilon / 16, 0.25, 64),
                   epsilon);
       }},
      {robust + "min-span", "Hσ", rising(8), [](double h) { return high_robust(h, kUsual); }},
      {robust + "seesaw", "H0/Hσ", rising(32),
       [](double ratio) {
         return in(Quadrant::high_robust,
                   slippery(baited(8, 0), 0, kCoarse / (16 * ratio), 2, ratio), kCoarse);
       }},
      {robust + "easy", "ε", falling(0.25), [](double epsilon) {
         return in(Quadrant::high_robust, slowed_random(1, epsilon / 16), epsilon);
       }}};
}

SeriesList band_series() {
  const auto scenario = [](double ratio) {
    constexpr double kSigma = 0x1p-10;
    constexpr double kEpsilon = 7 * kSigma * 8;
    const Model model =
        instances::band({8, Rational(8 * ratio), Rational(kSigma), Rational(kEpsilon)});
    return regime::in(Quadrant::high_nominal, model, kEpsilon);
  };
  return {{"high, H0 < Hσ: band", "Hσ/H0", {0x1p7, 0x1p11, 0x1p15}, scenario}};
}

namespace {

SeriesList regime_series_with(std::vector<double> anchored_radii) {
  using namespace regime;
  const std::string nominal = "low, H0 < Hσ: ";
  const std::string robust = "low, Hσ ≤ H0: ";
  const SeriesList low = {
      {nominal + "large-radius", "Hσ", rising(32),
       [](double h) { return low_nominal(h, kWide, kUsual); }},
      {nominal + "large-radius", "σ", rising(0x1p-16),
       [](double sigma) { return low_nominal(0x1p18, sigma, kUsual); }},
      {nominal + "large-radius", "ε", falling(kUsual),
       [](double epsilon) { return low_nominal(32, kWide, epsilon); }},
      {nominal + "seesaw", "Hσ", rising(32),
       [](double h) { return tempting(Quadrant::low_nominal, h, kWide); }},
      {nominal + "Hσ ≈ 1/√σ, ε = σ, seesaw", "σ", std::move(anchored_radii), anchored},
      {nominal + "easy", "ε", falling(0.25),
       [](double epsilon) {
         return in(Quadrant::low_nominal, sticky(slowed_random(1, 0), 0, 0.25, 0.25, 64), epsilon);
       }},
      {robust + "large-radius", "Hσ", rising(32), [](double h) { return low_robust(h, kWide); }},
      {robust + "seesaw", "H0/Hσ", rising(32),
       [](double ratio) {
         return in(Quadrant::low_robust, slippery(baited(8, kWide), 0, kWide, 1, ratio), kCoarse);
       }},
      {"low: small-radius", "H0 and Hσ", rising(8),
       [](double h) {
         const auto model = [=](double) {
           return hard(LowerBoundCase::small_radius, h, 2 / h, kUsual);
         };
         return Scenario{.model = model, .epsilon = kUsual};
       }},
      {robust + "easy", "ε", falling(0.125),
       [](double epsilon) { return in(Quadrant::low_robust, slowed_random(1, 0x1p-5), epsilon); }}};
  SeriesList series_list = high_tolerance_series();
  series_list.insert(series_list.end(), low.begin(), low.end());
  return series_list;
}

}  // namespace

SeriesList regime_series() { return regime_series_with({0x1p-8, 0x1p-14, 0x1p-21}); }

// Without an anchor the constant is still climbing to its limit where 10^18 samples end the series.
SeriesList unanchored_series() { return regime_series_with({0x1p-8, 0x1p-12, 0x1p-16, 0x1p-20}); }

}  // namespace rmdp::properties::measure
