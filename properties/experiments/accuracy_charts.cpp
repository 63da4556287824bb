#include "properties/experiments/accuracy_charts.hpp"

#include "rmdp/audit/builtin.hpp"
#include "rmdp/audit/judges.hpp"
#include "rmdp/bellman/operators.hpp"
#include "rmdp/numbers/decimal.hpp"
#include "rmdp/objective/objective.hpp"

namespace rmdp::experiments {
namespace charts {
namespace {

using auditing::distance_up_to_constant;
using auditing::keeps_bound;
using auditing::relative_tolerance;
using auditing::true_error;
using Vector = std::vector<double>;

/// A rich and a poor pair of states. Each row crosses to the other pair with probability `leak`,
/// and its radius is a quarter of that, so the span of the bias grows as 1 / leak.
Model two_rooms(const Rational& leak) {
  ModelBuilder builder(4);
  for (Index s = 0; s < 4; ++s) {
    for (Index a = 0; a < 2; ++a) {
      const Rational stay = (1 - leak) * Rational(3 + 4 * a, 10);
      builder.add(s, {Rational((s < 2 ? 70 : 10) + 20 * (s % 2) + 3 * a, 100),
                      {{s, stay}, {s ^ 1U, 1 - leak - stay}, {s ^ 2U, leak}},
                      leak / 4});
    }
  }
  return builder.build();
}

enum class Stop { residual, span };

/// From 0, until successive vectors are within ε. Without a discount, it is relative to state 0.
std::optional<DoubleResult> textbook_iteration(const Model& model, const Problem& problem,
                                               Stop stop) {
  const Mdp<double> mdp = lower<double>(model, problem);
  const Objective objective(problem);
  const double discount = to_double(objective.discount());
  Vector v(model.states());
  for (long sweep = 0; sweep < kChartSweeps; ++sweep) {
    Vector next = bellman(mdp, v, discount);
    const Vector step = difference(next, v);
    const double offset = objective.has_bias() ? next[0] : 0;
    v = shifted(std::move(next), -offset);
    if ((stop == Stop::span ? span(step) : sup_norm(step)) >= kChartEpsilon) continue;
    if (!objective.has_bias()) return DoubleResult{v, {}, {}};
    return DoubleResult{Vector(v.size(), offset), v, {}};
  }
  return std::nullopt;
}

/// Samples come in order of difficulty, so a method that did not stop on one is not run again.
AccuracyChart::Sample& add_sample(AccuracyChart& chart, const Model& model,
                                  const Problem& problem) {
  const Result truth = solve_exact(model, problem);
  const DoubleResult ours =
      solve_double(model, problem, to_double(relative_tolerance(Rational(kChartEpsilon), truth)));
  const auto error = [&](const DoubleResult& found) {
    return to_double(true_error(found.value, truth.value));
  };
  const auto run = [&](std::size_t method, Stop stop) -> std::optional<DoubleResult> {
    if (!chart.samples.empty() && !chart.samples.back().textbook[method]) return std::nullopt;
    return textbook_iteration(model, problem, stop);
  };
  AccuracyChart::Sample sample{to_double(truth.span), error(ours), ours.error_bound,
                               keeps_bound(ours, truth)};
  sample.textbook.resize(chart.methods.size());
  if (!Objective(problem).has_bias()) {
    if (const auto found = run(0, Stop::residual)) sample.textbook[0] = error(*found);
    if (const auto found = run(1, Stop::span)) sample.textbook[1] = error(*found);
  } else if (const auto found = run(0, Stop::span)) {
    sample.textbook = {
        error(*found),
        to_double(distance_up_to_constant(convert_all<Rational>(found->bias), truth.bias).upper)};
  }
  return chart.samples.emplace_back(std::move(sample));
}

}  // namespace
}  // namespace charts

std::vector<AccuracyChart> accuracy_charts() {
  using namespace charts;
  const std::vector<std::string> iterations = {"VI, residual stop", "VI, span stop"};
  AccuracyChart horizon{"discounted-horizon", "Discounted value against the horizon", "horizon",
                        iterations};
  AccuracyChart discounted{"discounted-span",
                           "Discounted value against its span, at horizon 10,000", "span",
                           iterations};
  AccuracyChart average{
      "average-span", "Gain against the span of the bias", "span", {"RVI, gain", "RVI, bias"}};
  for (unsigned digits = 1; digits <= 12; ++digits) {
    const Rational power(power_of_ten(digits));
    add_sample(horizon, two_rooms(Rational(1, 10)), {1 - 1 / power}).x = to_double(power);
    add_sample(average, two_rooms(1 / power), {});
    if (digits <= 5) add_sample(discounted, two_rooms(1 / power), {Rational(9999, 10000)});
  }
  return {horizon, discounted, average};
}

}  // namespace rmdp::experiments
