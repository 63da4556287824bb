// The series of the numbers of states and of actions.
#include "properties/measure/crowd.hpp"
#include "properties/measure/families.hpp"
#include "properties/measure/series.hpp"
#include "rmdp/solve.hpp"

namespace rmdp::properties::measure {
namespace size_series {
namespace {

constexpr double kSpan = 8;
constexpr double kEpsilon = 0x1p-4;
/// A worse action loses this many times the accuracy.
constexpr double kJustOver = 17. / 16;

/// The best of A noisy actions needs about 2 log A times the samples that one does, and the
/// paper's logarithm is log A plus 15 or more. Their ratio levels only once log A is of that size.
Series crowded(const std::string& family, const Scenario& scenario) {
  return {family, "A", {2, 0x1p12, 0x1p24, 0x1p36}, [=](double actions) {
            Scenario copied = scenario;
            copied.copies = actions - 1;
            return copied;
          }};
}

Scenario in(Quadrant quadrant, double sigma) {
  return {.model = [=](double) { return crowd(kSpan, sigma, kJustOver * kEpsilon); },
          .epsilon = kEpsilon,
          .quadrant = quadrant};
}

}  // namespace
}  // namespace size_series

SeriesList state_series() {
  return {{"spread", "S", {2, 20, 200}, [](double states) {
             return Scenario{
                 .model = Spread{static_cast<Index>(states)}, .horizon = 8, .trivial_anchor = true};
           }}};
}

SeriesList high_tolerance_action_series() {
  using namespace size_series;
  return {crowded("high, H0 < Hσ: crowd", in(Quadrant::high_nominal, kEpsilon / (8 * kSpan))),
          crowded("high, Hσ ≤ H0: crowd", in(Quadrant::high_robust, 0))};
}

SeriesList action_series() {
  using namespace size_series;
  SeriesList series_list = high_tolerance_action_series();
  series_list.push_back(crowded("low, H0 < Hσ: crowd", in(Quadrant::low_nominal, 0.25)));
  return series_list;
}

Series accuracy_action_series() {
  using namespace size_series;
  constexpr double kHorizon = 8 * kSpan;
  Scenario scenario = {.model = [](double) { return crowd(kSpan, 0.25, kEpsilon); },
                       .horizon = kHorizon};
  const Model model = scenario.model(1);
  Problem problem = {.discount = 1 - 1 / Rational(kHorizon)};
  const Rational best = solve_exact(model, problem).value[0];
  problem.policy = Policy::deterministic({0, 0});
  scenario.epsilon = to_double(best - solve_exact(model, problem).value[0]) / kJustOver;
  return crowded("crowd", scenario);
}

}  // namespace rmdp::properties::measure
